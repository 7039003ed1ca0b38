package dev.polyband.internal.kernel;

/**
 * Loops over complex numbers that lie in <em>cells</em>: the real parts of {@link #lanes} numbers, and then their imaginary parts.
 * None allocates.
 */
public interface CellLoops {
    /** The poles of each filter that {@link #resonate} runs. */
    int POLES = 5;

    /**
     * Filters, each of which is one lane of a <em>row</em> of {@code 1 + POLES} cells. The first cell has no pole.
     *
     * @param feedEnds for each row, the index after its last feed
     * @param feedBands for each feed, the band that it carries
     * @param feedLanes for each feed and lane, 1 if that filter takes the band and otherwise 0
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Filters(float[] poles, int[] feedEnds, int[] feedBands, float[] feedLanes) {}

    /** Returns the loops that suit a stream's kernels. */
    static CellLoops of(Kernels kernels) {
        if (!kernels.isVector()) {
            return new ScalarCellLoops();
        }
        try {
            return Class.forName(CellLoops.class.getPackageName() + ".VectorCellLoops")
                    .asSubclass(CellLoops.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a part of the vector kernel is missing", e);
        }
    }

    int lanes();

    /** Returns the floats that a count of numbers takes in whole cells. */
    default int floats(int numbers) {
        return (numbers + lanes() - 1) / lanes() * 2 * lanes();
    }

    /** Returns where a number's real part lies. */
    default int place(int number) {
        return number / lanes() * 2 * lanes() + number % lanes();
    }

    /**
     * Runs filters for one frame. With the input {@code x}, a filter's first state becomes its output, {@code weights[0]·x + Σ
     * weights[i]·states[i]}, and each other state then becomes {@code poles[i]·states[i] + x}.
     */
    void resonate(Filters filters, float[] real, float[] imag, float[] weights, float[] states);

    /**
     * Fills whole cells from the start of {@code out} with the product of a matrix and an even count of floats. For each cell in
     * turn, the matrix holds what each float adds to it.
     */
    void multiply(float[] matrix, float[] in, int at, int count, float[] out);

    /** Replaces each number by its exponential, which is that of a 64th of it, by seven terms, squared six times. */
    void exponentiate(float[] cells);

    /** The portable loops, whose cells hold one number. */
    final class ScalarCellLoops implements CellLoops {
        private ScalarCellLoops() {}

        @Override
        public int lanes() {
            return 1;
        }

        @Override
        public void resonate(Filters filters, float[] real, float[] imag, float[] weights, float[] states) {
            float[] poles = filters.poles;
            for (int row = 0; row < filters.feedEnds.length; row++) {
                int at = row * 2 * (1 + POLES);
                float inRe = real[filters.feedBands[row]];
                float inIm = imag[filters.feedBands[row]];
                float outRe = weights[at] * inRe - weights[at + 1] * inIm;
                float outIm = weights[at] * inIm + weights[at + 1] * inRe;
                for (int pole = 1; pole <= POLES; pole++) {
                    int i = at + 2 * pole;
                    float re = states[i];
                    float im = states[i + 1];
                    outRe += weights[i] * re - weights[i + 1] * im;
                    outIm += weights[i] * im + weights[i + 1] * re;
                    states[i] = poles[i] * re - poles[i + 1] * im + inRe;
                    states[i + 1] = poles[i] * im + poles[i + 1] * re + inIm;
                }
                states[at] = outRe;
                states[at + 1] = outIm;
            }
        }

        @Override
        public void multiply(float[] matrix, float[] in, int at, int count, float[] out) {
            for (int cell = 0; cell * count < matrix.length; cell += 2) {
                float re = 0;
                float im = 0;
                for (int i = 0; i < count; i += 2) {
                    int m = cell * count + 2 * i;
                    re += matrix[m] * in[at + i] + matrix[m + 2] * in[at + i + 1];
                    im += matrix[m + 1] * in[at + i] + matrix[m + 3] * in[at + i + 1];
                }
                out[cell] = re;
                out[cell + 1] = im;
            }
        }

        @Override
        public void exponentiate(float[] cells) {
            for (int at = 0; at < cells.length; at += 2) {
                float re = 1;
                float im = 0;
                for (int term = 6; term > 0; term--) {
                    float factor = 1f / (64 * term);
                    float next = (cells[at] * re - cells[at + 1] * im) * factor + 1;
                    im = (cells[at] * im + cells[at + 1] * re) * factor;
                    re = next;
                }
                for (int i = 0; i < 6; i++) {
                    float next = re * re - im * im;
                    im *= 2 * re;
                    re = next;
                }
                cells[at] = re;
                cells[at + 1] = im;
            }
        }
    }
}
