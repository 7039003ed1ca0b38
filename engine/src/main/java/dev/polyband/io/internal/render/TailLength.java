package dev.polyband.io.internal.render;

/** How long an output goes on after its input has ended. */
public sealed interface TailLength {
    int MOST_SECONDS = 600;

    /** Until the sound has died away. */
    enum Open implements TailLength {
        /** Only if a processor says that it echoes, since the ring of a filter is no reason to change a file's length. */
        OF_ECHOES,
        OF_ANY_SOUND
    }

    record Fixed(double seconds) implements TailLength {
        public Fixed {
            if (!(seconds >= 0 && seconds <= MOST_SECONDS)) {
                throw new IllegalArgumentException("the tail must be from 0 to " + MOST_SECONDS + " s, not " + seconds);
            }
        }
    }
}
