package dev.polyband;

/** A hook that only delays, by some of the bank's latency steps, and says so. */
public class Late implements SubbandProcessor {
    private final int steps;
    private InBandFilter delay;

    public Late(int steps) {
        this.steps = steps;
    }

    @Override
    public void prepare(SubbandLayout layout) {
        delay = new InBandFilter(layout, steps * layout.latencyStep());
    }

    @Override
    public void process(Subbands block) {
        delay.process(block);
    }

    @Override
    public void reset() {
        delay.reset();
    }

    @Override
    public int latencySamples() {
        return delay.latencySamples();
    }
}
