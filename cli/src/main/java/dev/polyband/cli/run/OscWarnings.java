package dev.polyband.cli.run;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Explains the first message that OSC drops for each address, so that every control can be set up and none fills the terminal. */
final class OscWarnings implements Consumer<String> {
    private static final int MOST = 20;

    private final Set<String> told = new HashSet<>();
    private final Consumer<String> warn;

    OscWarnings(Consumer<String> warn) {
        this.warn = warn;
    }

    /** A reason starts with the address and a colon, unless the packet had none. */
    @Override
    public synchronized void accept(String reason) {
        if (told.size() < MOST && told.add(reason.split(": ", 2)[0])) {
            warn.accept("OSC dropped " + reason + (told.size() < MOST ? "; more of these" : "; any more")
                    + " are only counted");
        }
    }
}
