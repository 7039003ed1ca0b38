package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Tells where in an array a cache line starts, for which Java has no API. It reads the bits of a reference through
 * {@code sun.misc.Unsafe}, and never writes. The answer is only a hint: a stale or wrong one costs speed, nothing else.
 */
final class HeapAddresses {
    static final int LINE_FLOATS = 16;

    private static final int PROBE_BYTES = 256;
    private static final int PROBE_ATTEMPTS = 8;
    /** From this version on, the JVM warns of Unsafe unless it is told to allow it. */
    private static final int WARNING_VERSION = 24;

    /** {@code shift} turns a reference's bits into bytes, and an array's floats start {@code header} bytes in. */
    private record Reader(MethodHandle getInt, long firstReference, int header, int shift) {
        int bits(Object[] holder) {
            try {
                return (int) getInt.invokeExact((Object) holder, firstReference);
            } catch (Throwable e) {
                throw new LinkageError("cannot read a reference", e);
            }
        }
    }

    private static final @Nullable Reader READER = open();

    private HeapAddresses() {}

    /** Returns the first index on a cache line of the float array in {@code holder[0]}, or 0 if that is unknown. */
    static int firstOnLine(Object[] holder) {
        return READER == null
                ? 0
                : -((READER.bits(holder) << READER.shift) + READER.header) / Float.BYTES & (LINE_FLOATS - 1);
    }

    /** Returns the least length from {@code floats} up at which an array, with its header, fills whole lines. */
    static int wholeLines(int floats) {
        return floats + Math.floorMod(-floats - (READER == null ? 0 : READER.header / Float.BYTES), LINE_FLOATS);
    }

    private static @Nullable Reader open() {
        String access = System.getProperty("sun.misc.unsafe.memory.access");
        if (access == null ? Runtime.version().feature() >= WARNING_VERSION : !access.equals("allow")) {
            return null;
        }
        try {
            Class<?> type = Class.forName("sun.misc.Unsafe");
            Field instance = type.getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            return calibrate(new Reader(
                    MethodHandles.lookup()
                            .findVirtual(type, "getInt", MethodType.methodType(int.class, Object.class, long.class))
                            .bindTo(instance.get(null)),
                    type.getField("ARRAY_OBJECT_BASE_OFFSET").getInt(null),
                    type.getField("ARRAY_FLOAT_BASE_OFFSET").getInt(null),
                    0));
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return null;
        }
    }

    /** Two arrays made in a row lie a known distance apart, which shows the unit that references count in. */
    private static @Nullable Reader calibrate(Reader raw) {
        int floats = (PROBE_BYTES - raw.header) / Float.BYTES;
        Object[] first = new Object[1];
        Object[] second = new Object[1];
        for (int attempt = 0; attempt < PROBE_ATTEMPTS; attempt++) {
            first[0] = new float[floats];
            second[0] = new float[floats];
            int apart = raw.bits(second) - raw.bits(first);
            if (apart > 0 && PROBE_BYTES % apart == 0) {
                return new Reader(
                        raw.getInt, raw.firstReference, raw.header, Integer.numberOfTrailingZeros(PROBE_BYTES / apart));
            }
        }
        return null;
    }
}
