package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.REVERSE;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import org.jspecify.annotations.Nullable;

/** {@link Kernels#fold} on vectors. A template for {@link Specializer}. */
final class VectorFold implements RowKernel {
    record Shape(Fold fold, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final Fold FOLD = SHAPE.fold();
    private static final @Nullable Fold PLUS = FOLD.plus();
    private static final int WHOLE = SPECIES.loopBound(FOLD.count());

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int f = 0; f < frames; f++) {
            row(
                    in,
                    inAt + f * SHAPE.strides().in(),
                    out,
                    outAt + f * SHAPE.strides().out());
        }
    }

    private static void row(float[] in, int inAt, float[] out, int outAt) {
        for (int i = 0; i < WHOLE; i += LANES) {
            FloatVector sum = fromArray(SPECIES, in, inAt + FOLD.down() - i - (LANES - 1))
                    .rearrange(REVERSE)
                    .mul((float) FOLD.downGain());
            if (FOLD.upGain() != 0) {
                sum = sum.add(fromArray(SPECIES, in, inAt + FOLD.up() + i));
            }
            if (PLUS != null) {
                sum = sum.add(fromArray(SPECIES, in, inAt + PLUS.down() - i - (LANES - 1))
                        .rearrange(REVERSE)
                        .mul((float) PLUS.downGain())
                        .add(fromArray(SPECIES, in, inAt + PLUS.up() + i)));
            }
            sum.intoArray(out, outAt + i);
        }
        FOLD.applyFrom(WHOLE, in, inAt, out, outAt);
    }
}
