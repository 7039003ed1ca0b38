package dev.polyband.internal.stream;

import dev.polyband.ProcessorTraits;
import org.jspecify.annotations.Nullable;

/** What the hosts of one block tell each other, so that a host around another does not do the same work again. */
public final class Hosting {
    private int sideDelays;
    private @Nullable ProcessorTraits scrubber;

    /** Notes that a host keeps the side input in step with the processors inside it. */
    public void noteSideDelay() {
        sideDelays++;
    }

    int sideDelays() {
        return sideDelays;
    }

    /** Notes, as a host's last step, that it has scrubbed all that it put into the block. Null withdraws that. */
    public void noteScrubbedBy(@Nullable ProcessorTraits host) {
        scrubber = host;
    }

    boolean wasScrubbedBy(ProcessorTraits host) {
        return scrubber == host;
    }
}
