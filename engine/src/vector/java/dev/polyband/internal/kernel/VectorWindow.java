package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.REVERSE;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** {@link Kernels#window} on vectors. A template for {@link Specializer}. */
final class VectorWindow implements RowKernel {
    record Shape(
            int vectors,
            int steps,
            int stepsAComb,
            int backwardSteps,
            boolean alternates,
            int spacing,
            Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    /** Frames worked together are half a tooth apart. */
    private static final int APART = SHAPE.spacing() / 2;

    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    private static final int IN_STEP = APART * IN;
    private static final int OUT_STEP = APART * OUT;

    private static final int STEPS = SHAPE.steps();
    private static final int ENTRIES = SHAPE.vectors() * (1 + STEPS);
    private static final int BACKWARD = SHAPE.backwardSteps();

    private static final int STEPS_AT_ONCE = SHAPE.stepsAComb() % 2 == 0 ? 2 : 1;
    private static final int TOOTH = 2 * IN_STEP;

    private final AlignedFloats taps;
    private final float[] h;
    private final int[] offsets;

    VectorWindow(CombTables tables) {
        taps = tables.taps;
        h = taps.data;
        offsets = tables.offsets;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        taps.align();
        int group = 0;
        for (; group + 8 * APART <= frames; group += 8 * APART) {
            for (int f = group; f < group + APART; f++) {
                eight(in, inAt + f * IN, out, outAt + f * OUT);
            }
        }
        if (group + 4 * APART <= frames) {
            for (int f = group; f < group + APART; f++) {
                four(in, inAt + f * IN, out, outAt + f * OUT);
            }
            group += 4 * APART;
        }
        for (int f = group; f < frames; f++) {
            one(in, inAt + f * IN, out, outAt + f * OUT, f % 2 == 0 ? 1f : -1f);
        }
    }

    /** Eight frames at once. A step's 32 products need only 14 inputs, each used as soon as it is loaded. */
    private void eight(float[] x, int inAt, float[] out, int outAt) {
        int t = taps.origin();
        for (int entry = 0; entry < ENTRIES; entry += 1 + STEPS) {
            FloatVector s0 = FloatVector.zero(SPECIES);
            FloatVector s1 = s0;
            FloatVector s2 = s0;
            FloatVector s3 = s0;
            FloatVector s4 = s0;
            FloatVector s5 = s0;
            FloatVector s6 = s0;
            FloatVector s7 = s0;
            for (int step = 0; step < STEPS; step++) {
                if (BACKWARD > 0 && step == BACKWARD) {
                    s0 = EXACT.cast(s0).rearrange(REVERSE);
                    s1 = EXACT.cast(s1).rearrange(REVERSE);
                    s2 = EXACT.cast(s2).rearrange(REVERSE);
                    s3 = EXACT.cast(s3).rearrange(REVERSE);
                    s4 = EXACT.cast(s4).rearrange(REVERSE);
                    s5 = EXACT.cast(s5).rearrange(REVERSE);
                    s6 = EXACT.cast(s6).rearrange(REVERSE);
                    s7 = EXACT.cast(s7).rearrange(REVERSE);
                    if (SHAPE.alternates()) {
                        s1 = EXACT.cast(s1).neg();
                        s3 = EXACT.cast(s3).neg();
                        s5 = EXACT.cast(s5).neg();
                        s7 = EXACT.cast(s7).neg();
                    }
                }
                FloatVector a = fromArray(SPECIES, h, t);
                FloatVector b = fromArray(SPECIES, h, t + LANES);
                FloatVector c = fromArray(SPECIES, h, t + 2 * LANES);
                FloatVector d = fromArray(SPECIES, h, t + 3 * LANES);
                int i = inAt + offsets[entry + 1 + step];
                FloatVector v = fromArray(SPECIES, x, i);
                s0 = v.fma(a, s0);
                v = fromArray(SPECIES, x, i + IN_STEP);
                s1 = v.fma(a, s1);
                v = fromArray(SPECIES, x, i + 2 * IN_STEP);
                s2 = v.fma(a, s2);
                s0 = v.fma(b, s0);
                v = fromArray(SPECIES, x, i + 3 * IN_STEP);
                s3 = v.fma(a, s3);
                s1 = v.fma(b, s1);
                v = fromArray(SPECIES, x, i + 4 * IN_STEP);
                s4 = v.fma(a, s4);
                s2 = v.fma(b, s2);
                s0 = v.fma(c, s0);
                v = fromArray(SPECIES, x, i + 5 * IN_STEP);
                s5 = v.fma(a, s5);
                s3 = v.fma(b, s3);
                s1 = v.fma(c, s1);
                v = fromArray(SPECIES, x, i + 6 * IN_STEP);
                s6 = v.fma(a, s6);
                s4 = v.fma(b, s4);
                s2 = v.fma(c, s2);
                s0 = v.fma(d, s0);
                v = fromArray(SPECIES, x, i + 7 * IN_STEP);
                s7 = v.fma(a, s7);
                s5 = v.fma(b, s5);
                s3 = v.fma(c, s3);
                s1 = v.fma(d, s1);
                v = fromArray(SPECIES, x, i + 8 * IN_STEP);
                s6 = v.fma(b, s6);
                s4 = v.fma(c, s4);
                s2 = v.fma(d, s2);
                v = fromArray(SPECIES, x, i + 9 * IN_STEP);
                s7 = v.fma(b, s7);
                s5 = v.fma(c, s5);
                s3 = v.fma(d, s3);
                v = fromArray(SPECIES, x, i + 10 * IN_STEP);
                s6 = v.fma(c, s6);
                s4 = v.fma(d, s4);
                v = fromArray(SPECIES, x, i + 11 * IN_STEP);
                s7 = v.fma(c, s7);
                s5 = v.fma(d, s5);
                v = fromArray(SPECIES, x, i + 12 * IN_STEP);
                s6 = v.fma(d, s6);
                v = fromArray(SPECIES, x, i + 13 * IN_STEP);
                s7 = v.fma(d, s7);
                t += Combs.TEETH_AT_ONCE * LANES;
            }
            int o = outAt + offsets[entry];
            EXACT.cast(s0).intoArray(out, o);
            EXACT.cast(s1).intoArray(out, o + OUT_STEP);
            EXACT.cast(s2).intoArray(out, o + 2 * OUT_STEP);
            EXACT.cast(s3).intoArray(out, o + 3 * OUT_STEP);
            EXACT.cast(s4).intoArray(out, o + 4 * OUT_STEP);
            EXACT.cast(s5).intoArray(out, o + 5 * OUT_STEP);
            EXACT.cast(s6).intoArray(out, o + 6 * OUT_STEP);
            EXACT.cast(s7).intoArray(out, o + 7 * OUT_STEP);
        }
    }

    /** Four frames at once, which is all that a block of a large bank may hold. */
    private void four(float[] x, int inAt, float[] out, int outAt) {
        int t = taps.origin();
        for (int entry = 0; entry < ENTRIES; entry += 1 + STEPS) {
            FloatVector s0 = FloatVector.zero(SPECIES);
            FloatVector s1 = s0;
            FloatVector s2 = s0;
            FloatVector s3 = s0;
            for (int step = 0; step < STEPS; step++) {
                if (BACKWARD > 0 && step == BACKWARD) {
                    s0 = EXACT.cast(s0).rearrange(REVERSE);
                    s1 = EXACT.cast(s1).rearrange(REVERSE);
                    s2 = EXACT.cast(s2).rearrange(REVERSE);
                    s3 = EXACT.cast(s3).rearrange(REVERSE);
                    if (SHAPE.alternates()) {
                        s1 = EXACT.cast(s1).neg();
                        s3 = EXACT.cast(s3).neg();
                    }
                }
                FloatVector a = fromArray(SPECIES, h, t);
                FloatVector b = fromArray(SPECIES, h, t + LANES);
                FloatVector c = fromArray(SPECIES, h, t + 2 * LANES);
                FloatVector d = fromArray(SPECIES, h, t + 3 * LANES);
                int i = inAt + offsets[entry + 1 + step];
                FloatVector v = fromArray(SPECIES, x, i);
                s0 = v.fma(a, s0);
                v = fromArray(SPECIES, x, i + IN_STEP);
                s1 = v.fma(a, s1);
                v = fromArray(SPECIES, x, i + 2 * IN_STEP);
                s2 = v.fma(a, s2);
                s0 = v.fma(b, s0);
                v = fromArray(SPECIES, x, i + 3 * IN_STEP);
                s3 = v.fma(a, s3);
                s1 = v.fma(b, s1);
                v = fromArray(SPECIES, x, i + 4 * IN_STEP);
                s2 = v.fma(b, s2);
                s0 = v.fma(c, s0);
                v = fromArray(SPECIES, x, i + 5 * IN_STEP);
                s3 = v.fma(b, s3);
                s1 = v.fma(c, s1);
                v = fromArray(SPECIES, x, i + 6 * IN_STEP);
                s2 = v.fma(c, s2);
                s0 = v.fma(d, s0);
                v = fromArray(SPECIES, x, i + 7 * IN_STEP);
                s3 = v.fma(c, s3);
                s1 = v.fma(d, s1);
                v = fromArray(SPECIES, x, i + 8 * IN_STEP);
                s2 = v.fma(d, s2);
                v = fromArray(SPECIES, x, i + 9 * IN_STEP);
                s3 = v.fma(d, s3);
                t += Combs.TEETH_AT_ONCE * LANES;
            }
            int o = outAt + offsets[entry];
            EXACT.cast(s0).intoArray(out, o);
            EXACT.cast(s1).intoArray(out, o + OUT_STEP);
            EXACT.cast(s2).intoArray(out, o + 2 * OUT_STEP);
            EXACT.cast(s3).intoArray(out, o + 3 * OUT_STEP);
        }
    }

    /** One frame. Most of its work would be bounds checks, so it takes two steps of a comb at once where it can. */
    private void one(float[] x, int inAt, float[] out, int outAt, float sign) {
        int t = taps.origin();
        for (int entry = 0; entry < ENTRIES; entry += 1 + STEPS) {
            FloatVector sum = FloatVector.zero(SPECIES);
            for (int step = 0; step < BACKWARD; step += STEPS_AT_ONCE) {
                int i = inAt + offsets[entry + 1 + step];
                sum = fromArray(SPECIES, x, i).fma(fromArray(SPECIES, h, t), sum);
                sum = fromArray(SPECIES, x, i + TOOTH).fma(fromArray(SPECIES, h, t + LANES), sum);
                sum = fromArray(SPECIES, x, i + 2 * TOOTH).fma(fromArray(SPECIES, h, t + 2 * LANES), sum);
                sum = fromArray(SPECIES, x, i + 3 * TOOTH).fma(fromArray(SPECIES, h, t + 3 * LANES), sum);
                if (STEPS_AT_ONCE > 1) {
                    sum = fromArray(SPECIES, x, i + 4 * TOOTH).fma(fromArray(SPECIES, h, t + 4 * LANES), sum);
                    sum = fromArray(SPECIES, x, i + 5 * TOOTH).fma(fromArray(SPECIES, h, t + 5 * LANES), sum);
                    sum = fromArray(SPECIES, x, i + 6 * TOOTH).fma(fromArray(SPECIES, h, t + 6 * LANES), sum);
                    sum = fromArray(SPECIES, x, i + 7 * TOOTH).fma(fromArray(SPECIES, h, t + 7 * LANES), sum);
                }
                t += STEPS_AT_ONCE * Combs.TEETH_AT_ONCE * LANES;
            }
            if (BACKWARD > 0) {
                sum = EXACT.cast(sum).rearrange(REVERSE);
                if (SHAPE.alternates()) {
                    sum = EXACT.cast(sum).mul(sign);
                }
            }
            for (int step = BACKWARD; step < STEPS; step += STEPS_AT_ONCE) {
                int i = inAt + offsets[entry + 1 + step];
                sum = fromArray(SPECIES, x, i).fma(fromArray(SPECIES, h, t), sum);
                sum = fromArray(SPECIES, x, i + TOOTH).fma(fromArray(SPECIES, h, t + LANES), sum);
                sum = fromArray(SPECIES, x, i + 2 * TOOTH).fma(fromArray(SPECIES, h, t + 2 * LANES), sum);
                sum = fromArray(SPECIES, x, i + 3 * TOOTH).fma(fromArray(SPECIES, h, t + 3 * LANES), sum);
                if (STEPS_AT_ONCE > 1) {
                    sum = fromArray(SPECIES, x, i + 4 * TOOTH).fma(fromArray(SPECIES, h, t + 4 * LANES), sum);
                    sum = fromArray(SPECIES, x, i + 5 * TOOTH).fma(fromArray(SPECIES, h, t + 5 * LANES), sum);
                    sum = fromArray(SPECIES, x, i + 6 * TOOTH).fma(fromArray(SPECIES, h, t + 6 * LANES), sum);
                    sum = fromArray(SPECIES, x, i + 7 * TOOTH).fma(fromArray(SPECIES, h, t + 7 * LANES), sum);
                }
                t += STEPS_AT_ONCE * Combs.TEETH_AT_ONCE * LANES;
            }
            EXACT.cast(sum).intoArray(out, outAt + offsets[entry]);
        }
    }
}
