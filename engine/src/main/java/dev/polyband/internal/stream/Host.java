package dev.polyband.internal.stream;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import java.util.Arrays;

/** Runs a prepared processor. It keeps the processor's faults from spreading, and the side input in step with it. */
public final class Host {
    public final SubbandProcessor processor;
    /** As the processor stated it when it was prepared, in audio samples. */
    public final int latency;

    private final float[][] heldPowers;
    private final Delay sideDelay;

    public Host(SubbandProcessor processor, SubbandLayout layout) {
        this(processor, layout, 0);
    }

    /** Runs the part of a processor that comes before its stages, whose latency is given. */
    public Host(SubbandProcessor processor, SubbandLayout layout, int stagesLatency) {
        this.processor = processor;
        Layout stream = Layout.of(layout);
        stream.noteHook(processor.getClass());
        latency = stream.checkLatency(processor.latencySamples() - stagesLatency);
        sideDelay = stream.sideChannels() > 0 ? new Delay(stream.side(), latency) : new Delay(stream, 0);
        heldPowers = new float[layout.channels()][layout.bands().size()];
    }

    /** Runs the processor. One that fails is reset, since its state may be as bad as its output. */
    public void process(Block block) {
        FaultLog faults = block.layout().hookFaults();
        boolean failed = false;
        block.holdPowersIn(heldPowers);
        int sideDelays = block.hosting.sideDelays();
        block.hosting.noteScrubbedBy(null);
        try {
            processor.process(block);
        } catch (Throwable e) {
            faults.thrown(e);
            failed = true;
        }
        Block side = block.sideOrNull();
        if (side != null && block.hosting.sideDelays() == sideDelays) {
            sideDelay.process(side);
        }
        block.hosting.noteSideDelay();
        if (!block.hosting.wasScrubbedBy(processor) && block.scrub()) {
            faults.badBlock();
            failed = true;
        }
        if (failed) {
            try {
                reset();
            } catch (Throwable e) {
                faults.thrown(e);
            }
        }
    }

    /** Lets the processor go on from its twin's state, and tells whether it could. */
    public boolean takeOver(Host previous) {
        if (!processor.takeOver(previous.processor) || latency != previous.latency) {
            return false;
        }
        sideDelay.copy(previous.sideDelay);
        return true;
    }

    public void reset() {
        clear();
        processor.reset();
    }

    public void rewind() {
        clear();
        processor.rewind();
    }

    private void clear() {
        sideDelay.reset();
        for (float[] channel : heldPowers) {
            Arrays.fill(channel, 0);
        }
    }
}
