package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * Calls {@link VectorRows} through handles that are no constants to C2, so that it never inlines them. Once a caller gets
 * hot, C2 may compile it and all that it calls as one huge method, and vector code in such a method can allocate for good.
 */
abstract class Outlined implements Kernels {
    private static final Handles ROWS = new Handles();

    /** C2 trusts static final fields to be constant, but not these. */
    private static final class Handles {
        final MethodHandle add = find("add");
        final MethodHandle scale = find("scale");
        final MethodHandle rotate = find("rotate");
        final MethodHandle dot = find("dot");
        final MethodHandle power = find("power");
        final MethodHandle isSound = find("isSound");
    }

    @Override
    public final void add(float[] from, int fromAt, float[] to, int toAt, int length) {
        try {
            ROWS.add.invokeExact(from, fromAt, to, toAt, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void scale(float[] gains, float[] row, int at) {
        try {
            ROWS.scale.invokeExact(gains, row, at);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt) {
        try {
            ROWS.rotate.invokeExact(real, imag, row, realAt, imagAt);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        try {
            ROWS.dot.invokeExact(tapsReal, tapsImag, real, imag, at, sums);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void power(float[] in, int first, int second, float gain, float[] out) {
        try {
            ROWS.power.invokeExact(in, first, second, gain, out);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final boolean isSound(float[] values, int at, int length) {
        try {
            return (boolean) ROWS.isSound.invokeExact(values, at, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static MethodHandle find(String name) {
        try {
            for (Method method : VectorRows.class.getDeclaredMethods()) {
                if (method.getName().equals(name)) {
                    return MethodHandles.lookup().unreflect(method);
                }
            }
            throw new NoSuchMethodException(name);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }
}
