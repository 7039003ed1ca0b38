package dev.polyband.internal.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;

/** What this JVM remembers of warming up one shape of stream. */
public final class WarmShape {
    private static final int MOST_SHAPES = 1024;

    /** The least recently used comes first. */
    private static final Map<String, WarmShape> KNOWN = new LinkedHashMap<>(16, 0.75f, /* accessOrder= */ true);

    /** Not a monitor, on which a waiting virtual thread would block its carrier. */
    private final ReentrantLock turn = new ReentrantLock();

    private OptionalLong garbage = OptionalLong.empty();

    private WarmShape() {}

    public static synchronized WarmShape named(String shape) {
        WarmShape found = KNOWN.computeIfAbsent(shape, key -> new WarmShape());
        if (KNOWN.size() > MOST_SHAPES) {
            KNOWN.remove(KNOWN.keySet().iterator().next());
        }
        return found;
    }

    /**
     * Runs one warm-up at a time, so that streams which start together wait for the first.
     *
     * @param warmUp takes the bytes that a round allocated when the last warm-up ended, which are empty if the shape is
     *     cold, and returns the same for itself
     */
    void update(Function<OptionalLong, OptionalLong> warmUp) {
        turn.lock();
        try {
            garbage = warmUp.apply(garbage);
        } finally {
            turn.unlock();
        }
    }

    /** Runs a warm-up unless one has run to its end before. */
    public void once(Runnable warmUp) {
        update(known -> {
            if (known.isEmpty()) {
                warmUp.run();
            }
            return OptionalLong.of(0);
        });
    }
}
