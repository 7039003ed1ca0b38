package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.HeapAddresses.LINE_FLOATS;

import java.util.ArrayList;
import java.util.List;

/** The {@link ScalarWindow} for short rows: a batch of frames a loop, beside taps that repeat for each frame. */
final class NarrowWindow extends ScalarWindow {
    private static final float[] ZEROS = new float[MOST_FLOATS];

    private final int batch;

    private final Part[] parts;

    /** Some teeth of a group, with the array that {@link ScalarTeeth} works in. */
    private record Part(int group, int firstTooth, ScalarTeeth.Shape shape, AlignedFloats floats, RowKernel sum) {}

    NarrowWindow(Combs combs, Strides strides, Kernels kernels, Specializer specializer) {
        super(combs, strides, kernels);
        batch = MOST_FLOATS / pitch;
        List<Part> all = new ArrayList<>();
        for (int group = 0; group < groups; group++) {
            for (int tooth = 0; tooth < combs.teeth(); tooth += ScalarTeeth.Shape.MOST_TEETH) {
                all.add(part(group, tooth, specializer));
            }
        }
        parts = all.toArray(new Part[0]);
    }

    private Part part(int group, int firstTooth, Specializer specializer) {
        ScalarTeeth.Shape shape = new ScalarTeeth.Shape(
                Math.min(ScalarTeeth.Shape.MOST_TEETH, combs.teeth() - firstTooth), combs.spacing() * pitch, pitch);
        AlignedFloats floats = new AlignedFloats(shape.row(shape.teeth()) + MOST_FLOATS + LINE_FLOATS);
        for (int t = 0; t < shape.teeth(); t++) {
            for (int f = 0; f < batch; f++) {
                taps(group, firstTooth + t, floats.data, floats.origin() + shape.taps(t) + f * pitch);
            }
        }
        return new Part(group, firstTooth, shape, floats, specializer.create(ScalarTeeth.class, shape));
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int first = 0; first < frames; first += batch) {
            int count = Math.min(batch, frames - first);
            float[] sums = ZEROS;
            int sumsAt = 0;
            for (Part part : parts) {
                float[] floats = part.floats.data;
                int origin = part.floats.align();
                System.arraycopy(sums, sumsAt, floats, origin + ScalarTeeth.Shape.SUMS, count * pitch);
                gather(
                        part.group,
                        in,
                        inAt + (first + part.firstTooth * combs.spacing()) * strides.in(),
                        floats,
                        origin + part.shape.row(0),
                        count + (part.shape.teeth() - 1) * combs.spacing());
                part.sum.apply(floats, origin, floats, origin, count);
                sums = floats;
                sumsAt = origin + ScalarTeeth.Shape.SUMS;
            }
            emit(sums, sumsAt, out, outAt, first, count);
        }
    }
}
