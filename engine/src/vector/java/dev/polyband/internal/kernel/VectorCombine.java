package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.ODD;
import static dev.polyband.internal.kernel.Lanes.REVERSE;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * Makes one {@link DftPlan.Output} of {@link LaneDft}'s cells, or two of the same length. A template for {@link Specializer}.
 *
 * <p>For zipping, a cell's even lanes hold its lower bins upward, and its odd lanes the upper bins downward. Two vectors of the
 * output are then the two blends of a cell with its mirror cell, of which the second is reversed.
 */
final class VectorCombine implements RowKernel {
    record Shape(int size, List<Integer> starts, int vectors, boolean zipped, int stride) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int CELL = 2 * LANES;
    private static final int ROW = 2 * SHAPE.size();
    private static final int OUTPUTS = SHAPE.starts().size();
    private static final int FIRST = SHAPE.starts().get(0);
    private static final int SECOND = SHAPE.starts().get(OUTPUTS - 1);

    private final AlignedFloats table;
    private final float[] weights;

    /** For each vector of the output, the table has a cell of weights for each output. */
    VectorCombine(AlignedFloats table) {
        this.table = table;
        weights = table.data;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        for (int f = 0; f < frames; f++) {
            if (SHAPE.zipped()) {
                zip(in, inAt + f * ROW, out, outAt + f * SHAPE.stride(), origin);
            } else {
                plain(in, inAt + f * ROW, out, outAt + f * SHAPE.stride(), origin);
            }
        }
    }

    private void plain(float[] z, int inAt, float[] out, int outAt, int origin) {
        for (int i = 0; i < SHAPE.vectors() * LANES; i += LANES) {
            int t = origin + 2 * OUTPUTS * i;
            FloatVector re = fromArray(SPECIES, z, inAt + 2 * i);
            FloatVector im = fromArray(SPECIES, z, inAt + 2 * i + LANES);
            EXACT.cast(re.fma(fromArray(SPECIES, weights, t), im.mul(fromArray(SPECIES, weights, t + LANES))))
                    .intoArray(out, outAt + FIRST + i);
            if (OUTPUTS == 2) {
                t += CELL;
                EXACT.cast(re.fma(fromArray(SPECIES, weights, t), im.mul(fromArray(SPECIES, weights, t + LANES))))
                        .intoArray(out, outAt + SECOND + i);
            }
        }
    }

    private void zip(float[] z, int inAt, float[] out, int outAt, int origin) {
        for (int i = 0; i < SHAPE.vectors() * LANES; i += CELL) {
            int mirror = inAt + ROW - CELL - i;
            FloatVector up = fromArray(SPECIES, z, inAt + i);
            FloatVector down = fromArray(SPECIES, z, mirror);
            FloatVector lowerRe = EXACT.cast(up.blend(down, ODD));
            FloatVector upperRe = EXACT.cast(EXACT.cast(down.blend(up, ODD)).rearrange(REVERSE));
            up = fromArray(SPECIES, z, inAt + i + LANES);
            down = fromArray(SPECIES, z, mirror + LANES);
            FloatVector lowerIm = EXACT.cast(up.blend(down, ODD));
            FloatVector upperIm = EXACT.cast(EXACT.cast(down.blend(up, ODD)).rearrange(REVERSE));
            for (int output = 0; output < OUTPUTS; output++) {
                int t = origin + 2 * OUTPUTS * i + CELL * output;
                int at = outAt + FIRST + (SECOND - FIRST) * output + i;
                FloatVector imag = lowerIm.mul(fromArray(SPECIES, weights, t + LANES));
                EXACT.cast(lowerRe.fma(fromArray(SPECIES, weights, t), imag)).intoArray(out, at);
                t += OUTPUTS * CELL;
                imag = upperIm.mul(fromArray(SPECIES, weights, t + LANES));
                EXACT.cast(upperRe.fma(fromArray(SPECIES, weights, t), imag)).intoArray(out, at + LANES);
            }
        }
    }
}
