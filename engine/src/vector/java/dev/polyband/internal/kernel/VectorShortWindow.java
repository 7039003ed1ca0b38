package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/**
 * {@link Kernels#window} for the combs of up to three teeth that oversampled banks have. Their frames have few inputs in
 * common, so neighbouring frames share only the taps. A template for {@link Specializer}.
 */
final class VectorShortWindow implements RowKernel {
    /** A term covers {@code width} columns: one vector, or two, which share its bounds checks. */
    record Shape(int width, int vectors, int terms, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    private static final int WIDTH = SHAPE.width();
    private static final boolean PAIRS = WIDTH > LANES;
    private static final int TERMS = SHAPE.terms();
    private static final int ENTRIES = SHAPE.vectors() * (1 + TERMS);

    private final AlignedFloats taps;
    private final float[] h;
    private final int[] offsets;

    VectorShortWindow(CombTables tables) {
        taps = tables.taps;
        h = taps.data;
        offsets = tables.offsets;
    }

    /** One method, so that it is too long to be inlined, and is compiled only once. */
    @Override
    public void apply(float[] x, int inAt, float[] out, int outAt, int frames) {
        int origin = taps.align();
        int f = 0;
        for (; f + 4 <= frames; f += 4) {
            int t = origin;
            for (int entry = 0; entry < ENTRIES; entry += 1 + TERMS) {
                FloatVector s0 = FloatVector.zero(SPECIES);
                FloatVector s1 = s0;
                FloatVector s2 = s0;
                FloatVector s3 = s0;
                FloatVector s4 = s0;
                FloatVector s5 = s0;
                FloatVector s6 = s0;
                FloatVector s7 = s0;
                for (int term = 0; term < TERMS; term++) {
                    FloatVector tap = fromArray(SPECIES, h, t + term * WIDTH);
                    int i = inAt + f * IN + offsets[entry + 1 + term];
                    s0 = fromArray(SPECIES, x, i).fma(tap, s0);
                    s3 = fromArray(SPECIES, x, i + 3 * IN).fma(tap, s3);
                    s1 = fromArray(SPECIES, x, i + IN).fma(tap, s1);
                    s2 = fromArray(SPECIES, x, i + 2 * IN).fma(tap, s2);
                    if (PAIRS) {
                        tap = fromArray(SPECIES, h, t + term * WIDTH + LANES);
                        s7 = fromArray(SPECIES, x, i + 3 * IN + LANES).fma(tap, s7);
                        s4 = fromArray(SPECIES, x, i + LANES).fma(tap, s4);
                        s5 = fromArray(SPECIES, x, i + IN + LANES).fma(tap, s5);
                        s6 = fromArray(SPECIES, x, i + 2 * IN + LANES).fma(tap, s6);
                    }
                }
                t += TERMS * WIDTH;
                int o = outAt + f * OUT + offsets[entry];
                EXACT.cast(s0).intoArray(out, o);
                EXACT.cast(s1).intoArray(out, o + OUT);
                EXACT.cast(s2).intoArray(out, o + 2 * OUT);
                EXACT.cast(s3).intoArray(out, o + 3 * OUT);
                if (PAIRS) {
                    EXACT.cast(s7).intoArray(out, o + 3 * OUT + LANES);
                    EXACT.cast(s4).intoArray(out, o + LANES);
                    EXACT.cast(s5).intoArray(out, o + OUT + LANES);
                    EXACT.cast(s6).intoArray(out, o + 2 * OUT + LANES);
                }
            }
        }
        for (; f < frames; f++) {
            int t = origin;
            for (int entry = 0; entry < ENTRIES; entry += 1 + TERMS) {
                FloatVector s0 = FloatVector.zero(SPECIES);
                FloatVector s1 = s0;
                for (int term = 0; term < TERMS; term++) {
                    int i = inAt + f * IN + offsets[entry + 1 + term];
                    s0 = fromArray(SPECIES, x, i).fma(fromArray(SPECIES, h, t + term * WIDTH), s0);
                    if (PAIRS) {
                        s1 = fromArray(SPECIES, x, i + LANES).fma(fromArray(SPECIES, h, t + term * WIDTH + LANES), s1);
                    }
                }
                t += TERMS * WIDTH;
                int o = outAt + f * OUT + offsets[entry];
                EXACT.cast(s0).intoArray(out, o);
                if (PAIRS) {
                    EXACT.cast(s1).intoArray(out, o + LANES);
                }
            }
        }
    }
}
