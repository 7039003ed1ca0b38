package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;

/**
 * Calls small kernels through handles that are no constants to C2, so that it never inlines them. Once a caller gets
 * hot, C2 may compile it and all that it calls as one huge method, and vector code in such a method can allocate for good.
 */
abstract class Outlined implements Kernels {
    private static final Handles HANDLES = new Handles();

    /** C2 trusts static final fields to be constant, but not these. */
    private static final class Handles {
        final MethodHandle apply = find(RowKernel.class, "apply");
        final MethodHandle add = find(VectorRows.class, "add");
        final MethodHandle scale = find(VectorRows.class, "scale");
        final MethodHandle blend = find(VectorRows.class, "blend");
        final MethodHandle rotate = find(VectorRows.class, "rotate");
        final MethodHandle dot = find(VectorRows.class, "dot");
        final MethodHandle power = find(VectorRows.class, "power");
        final MethodHandle haveSmallSum = find(VectorRows.class, "haveSmallSum");
    }

    @Override
    public final void add(float[] from, int fromAt, float[] to, int toAt, int length) {
        try {
            HANDLES.add.invokeExact(from, fromAt, to, toAt, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void scale(float[] gains, float[] rows, int at, int end, int stride) {
        try {
            HANDLES.scale.invokeExact(gains, rows, at, end, stride);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void blend(float[] kept, float[] rows, int at, int end, int stride, float[] other, int otherAt) {
        try {
            HANDLES.blend.invokeExact(kept, rows, at, end, stride, other, otherAt);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt) {
        try {
            HANDLES.rotate.invokeExact(real, imag, row, realAt, imagAt);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        try {
            HANDLES.dot.invokeExact(tapsReal, tapsImag, real, imag, at, sums);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final void power(float[] in, int first, int second, float gain, float[] out) {
        try {
            HANDLES.power.invokeExact(in, first, second, gain, out);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    @Override
    public final boolean isSound(float[] values, int at, int length) {
        int whole = length & -(2 * Lanes.LANES);
        try {
            // A small sum vouches for all its terms.
            boolean small = (boolean) HANDLES.haveSmallSum.invokeExact(values, at, whole);
            return ScalarKernels.isSoundFrom(small ? whole : 0, values, at, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** Does the same for a kernel whose methods are small enough to be inlined. */
    static RowKernel outlined(RowKernel kernel) {
        return (in, inAt, out, outAt, frames) -> {
            try {
                HANDLES.apply.invokeExact(kernel, in, inAt, out, outAt, frames);
            } catch (Throwable e) {
                throw unchecked(e);
            }
        };
    }

    static MethodHandle find(Class<?> owner, String name) {
        try {
            for (Method method : owner.getDeclaredMethods()) {
                if (method.getName().equals(name)) {
                    return MethodHandles.lookup().unreflect(method);
                }
            }
            throw new NoSuchMethodException(name);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }

    static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }
}
