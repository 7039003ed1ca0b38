package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandles;

/** {@link Kernels#fold} in plain Java. A template for {@link Specializer}. */
final class ScalarFold implements RowKernel {
    record Shape(Fold fold, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final Fold FOLD = SHAPE.fold();

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int f = 0; f < frames; f++) {
            int from = inAt + f * SHAPE.strides().in();
            int to = outAt + f * SHAPE.strides().out();
            if (FOLD.upGain() == 1 && FOLD.downGain() == 1 && FOLD.plus() == null) {
                add(in, from + FOLD.up(), from + FOLD.down(), out, to);
            } else {
                FOLD.applyFrom(0, in, from, out, to);
            }
        }
    }

    private static void add(float[] in, int up, int down, float[] out, int to) {
        for (int i = 0; i < FOLD.count(); i++) {
            out[to + i] = in[up + i] + in[down - i];
        }
    }
}
