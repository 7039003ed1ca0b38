package dev.polyband.internal.kernel;

/**
 * One step of a stream, applied to one row a frame. Row {@code f} starts at {@code inAt + f·strides.in()}, and likewise
 * in the output. It allocates nothing.
 */
@FunctionalInterface
public interface RowKernel {
    void apply(float[] in, int inAt, float[] out, int outAt, int frames);

    /** The work on a single row. */
    @FunctionalInterface
    interface Row {
        void apply(float[] in, int inAt, float[] out, int outAt);
    }

    /** Returns a kernel that takes the rows one by one. */
    static RowKernel eachRow(Strides strides, Row row) {
        return (in, inAt, out, outAt, frames) -> {
            for (int f = 0; f < frames; f++) {
                row.apply(in, inAt + f * strides.in(), out, outAt + f * strides.out());
            }
        };
    }
}
