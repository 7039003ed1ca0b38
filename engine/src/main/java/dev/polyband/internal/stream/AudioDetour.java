package dev.polyband.internal.stream;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;

/** The far end of a {@link Detour} that leads to the audio itself. */
public final class AudioDetour implements SubbandProcessor {
    private final Host host;

    private AudioDetour(Host host) {
        this.host = host;
    }

    /** Prepares a stage, and returns a hook that runs it. */
    public static SubbandProcessor around(SubbandProcessor stage, SubbandLayout layout) {
        if (!layout.isOversampled()) {
            throw new IllegalArgumentException("it needs an oversampled bank, such as live");
        }
        Detour.Entry entry = new Detour.Entry(Layout.of(layout), NoBank.INSTANCE);
        stage.prepare(entry.layout());
        return new Detour(entry, new AudioDetour(new Host(stage, entry.layout())));
    }

    @Override
    public void process(Subbands audio) {
        host.process(Block.of(audio));
    }

    @Override
    public int latencySamples() {
        return host.latency;
    }

    @Override
    public void reset() {
        host.reset();
    }
}
