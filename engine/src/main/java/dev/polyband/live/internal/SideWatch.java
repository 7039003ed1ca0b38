package dev.polyband.live.internal;

import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.WarningRelay;

/** Keeps a warning standing for as long as a run has a side input that no effect listens to. */
public final class SideWatch {
    private static final String UNHEARD = "no effect listens to the side input; compress and gate do so with side=on";
    private static final double SPAN_SECONDS = 0.25;

    private final WarningRelay relay;
    private final Warnings warnings;
    private final long spanFrames;
    private long nextFrame;
    private boolean unheard;

    public SideWatch(WarningRelay relay, Warnings warnings) {
        this.relay = relay;
        this.warnings = warnings;
        Layout layout = relay.layout();
        // A span holds some of the bank's frames, however slow those are.
        spanFrames = Math.round(layout.sampleRateHz() * Math.max(SPAN_SECONDS, 4 / layout.frameRateHz()));
    }

    /** Looks at what the effects did up to this frame of audio. The warm-up counts as coming before frame 0. */
    public void observe(long frames) {
        if (frames < nextFrame || relay.layout().sideChannels() == 0) {
            return;
        }
        nextFrame = frames + spanFrames;
        boolean heard = relay.sideWasRead();
        relay.layout().side().forgetRead();
        if (heard) {
            warnings.withdraw(UNHEARD);
        } else if (!unheard) {
            warnings.accept(UNHEARD);
        }
        unheard = !heard;
    }
}
