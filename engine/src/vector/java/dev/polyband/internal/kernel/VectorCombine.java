package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.ODD;
import static dev.polyband.internal.kernel.Lanes.REVERSE;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** Makes one {@link DftPlan.Output} of {@link LaneDft}'s cells. A template for {@link Specializer}. */
final class VectorCombine implements RowKernel {
    record Shape(int size, int at, int vectors, boolean zipped, int stride) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int ROW = 2 * SHAPE.size();

    private final AlignedFloats table;
    private final float[] weights;

    VectorCombine(AlignedFloats table) {
        this.table = table;
        weights = table.data;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        for (int f = 0; f < frames; f++) {
            if (SHAPE.zipped()) {
                zip(in, inAt + f * ROW, out, outAt + f * SHAPE.stride() + SHAPE.at(), origin);
            } else {
                plain(in, inAt + f * ROW, out, outAt + f * SHAPE.stride() + SHAPE.at(), origin);
            }
        }
    }

    private void plain(float[] z, int inAt, float[] out, int outAt, int origin) {
        for (int i = 0; i < SHAPE.vectors() * LANES; i += LANES) {
            FloatVector imag = fromArray(SPECIES, z, inAt + 2 * i + LANES)
                    .mul(fromArray(SPECIES, weights, origin + 2 * i + LANES));
            FloatVector sum =
                    fromArray(SPECIES, z, inAt + 2 * i).fma(fromArray(SPECIES, weights, origin + 2 * i), imag);
            EXACT.cast(sum).intoArray(out, outAt + i);
        }
    }

    private void zip(float[] z, int inAt, float[] out, int outAt, int origin) {
        for (int i = 0; i < SHAPE.vectors() * LANES; i += 2 * LANES) {
            int mirror = inAt + ROW - 2 * LANES - i;
            FloatVector imag =
                    fromArray(SPECIES, z, inAt + i + LANES).mul(fromArray(SPECIES, weights, origin + 2 * i + LANES));
            FloatVector up = fromArray(SPECIES, z, inAt + i).fma(fromArray(SPECIES, weights, origin + 2 * i), imag);
            imag = fromArray(SPECIES, z, mirror + LANES).mul(fromArray(SPECIES, weights, origin + 2 * i + 3 * LANES));
            FloatVector down =
                    fromArray(SPECIES, z, mirror).fma(fromArray(SPECIES, weights, origin + 2 * i + 2 * LANES), imag);
            FloatVector upper = EXACT.cast(up).rearrange(Lanes.SWAP);
            upper = EXACT.cast(upper).blend(EXACT.cast(down).rearrange(REVERSE), ODD);
            FloatVector lower = EXACT.cast(up).blend(EXACT.cast(down).rearrange(Lanes.REVERSE_PAIRS), ODD);
            EXACT.cast(lower).intoArray(out, outAt + i);
            EXACT.cast(upper).intoArray(out, outAt + i + LANES);
        }
    }
}
