package dev.polyband.internal.stream;

import java.util.concurrent.atomic.AtomicReference;

/**
 * A stream's hold on processors that can serve only one stream. Another stream may take them once this one has ended,
 * and this one then cannot go on. Any thread may call; nothing locks or allocates, except to throw.
 */
public final class Lease {
    private enum State {
        ENDED,
        RUNNING,
        REVOKED
    }

    private final AtomicReference<State> state = new AtomicReference<>(State.ENDED);

    /** Marks the stream as running, or throws if it has lost a processor. */
    public void hold() {
        if (state.get() != State.RUNNING && state.compareAndExchange(State.ENDED, State.RUNNING) == State.REVOKED) {
            throw new IllegalStateException(
                    "this engine's effect chain now serves another engine; give each engine a chain of its own");
        }
    }

    public boolean isHeld() {
        return state.get() == State.RUNNING;
    }

    public void end() {
        state.compareAndSet(State.RUNNING, State.ENDED);
    }

    /** Takes a processor from the stream, or returns false if that is running. */
    public boolean revoke() {
        return state.compareAndExchange(State.ENDED, State.REVOKED) != State.RUNNING;
    }
}
