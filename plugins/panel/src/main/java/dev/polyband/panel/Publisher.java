package dev.polyband.panel;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.polyband.SubbandLayout;
import dev.polyband.live.LiveSession;
import dev.polyband.live.SpectrumMeter;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads the chain and the meters 30 times a second while a page is open, and puts what it finds in the feed. Since it looks at
 * the chain itself, it sees the changes of every control alike.
 *
 * <p>A garbage collection stops the audio thread too, so the frequent messages are written into one reused buffer, and an
 * effect is described anew only when its settings have changed.
 */
final class Publisher {
    private static final long TICK_MILLIS = 30;
    private static final int TICKS_A_STATUS = 8;
    private static final int CELLS = 240;
    private static final int CURVE_STEPS = 360;

    private record Shown(EffectGains gains, String json) {}

    private final EffectChain chain;
    private final RemoteChain remote;
    private final KeptChains kept;
    private final SpectrumMeter spectrum;
    private final BandEnergies bands;
    private final OutputLoudness loudness;
    private final Feed feed;
    private final StringBuilder text = new StringBuilder();
    private final double[] cells = new double[CELLS];

    private @Nullable Plugins offered;
    private String setup = "";
    private List<Shown> shown = List.of();
    private long revision = -1;
    private double mix;
    private boolean bypassed;

    Publisher(
            EffectChain chain,
            RemoteChain remote,
            KeptChains kept,
            SpectrumMeter spectrum,
            BandEnergies bands,
            OutputLoudness loudness,
            Feed feed) {
        this.remote = remote;
        this.kept = kept;
        this.chain = chain;
        this.spectrum = spectrum;
        this.bands = bands;
        this.loudness = loudness;
        this.feed = feed;
    }

    /** Loads the code that describes effects, for the same reasons as {@link Primer}. */
    void prime() {
        chain.plugins().all().forEach(plugin -> RemoteChain.starter(chain.plugins(), plugin));
        chain.slots().forEach(slot -> text.append(Messages.effect(slot)));
    }

    void start(LiveSession session) {
        SubbandLayout layout = Objects.requireNonNull(bands.layout());
        Daemons.named("panel", () -> run(session, layout)).start();
    }

    private void run(LiveSession session, SubbandLayout layout) {
        try {
            publishSetup(layout);
            RunWarnings warnings = new RunWarnings(session, chain, layout, kept);
            String seen = "";
            for (long tick = 0; feed.awaitViewer(); tick++) {
                publishSetup(layout);
                boolean thorough = tick % TICKS_A_STATUS == 0;
                // The chain's text is cheaper to get than its slots, and shows nearly every change.
                String now = chain.toString();
                if (thorough || !now.equals(seen) || feed.revision() != revision) {
                    seen = now;
                    publishChain(layout);
                }
                if (thorough) {
                    feed.put(
                            Feed.Kind.STATUS,
                            Messages.status(session, loudness.meter(), warnings.now())
                                    .toString());
                }
                if (session.isRunning()) {
                    publishFrame(layout);
                }
                Thread.sleep(TICK_MILLIS);
            }
        } catch (InterruptedException e) {
            feed.close();
        }
    }

    /** Sends it again when saved code has changed the effects on offer. */
    private void publishSetup(SubbandLayout layout) {
        Plugins plugins = chain.plugins();
        if (!plugins.equals(offered)) {
            offered = plugins;
            String now = Messages.setup(plugins, layout, kept.earlier(), remote.hearsMidi)
                    .toString();
            if (!now.equals(setup)) {
                setup = now;
                feed.put(Feed.Kind.SETUP, now);
            }
        }
    }

    private void publishChain(SubbandLayout layout) {
        // Read first, so that the message never claims a change that it lacks.
        long revised = feed.revision();
        boolean same = revised == revision;
        List<Slot> slots;
        JsonObject history;
        String file;
        synchronized (chain) {
            slots = chain.slots();
            same &= mix == chain.mix() && bypassed == chain.isBypassed() && slots.size() == shown.size();
            for (int i = 0; same && i < slots.size(); i++) {
                same = isSame(slots.get(i), shown.get(i));
            }
            if (same) {
                return;
            }
            mix = chain.mix();
            bypassed = chain.isBypassed();
            history = remote.history.describe();
            file = remote.save().toString();
        }
        revision = revised;
        List<Shown> now = new ArrayList<>();
        for (Slot slot : slots) {
            now.add(shown.stream().filter(old -> isSame(slot, old)).findAny().orElseGet(() -> describe(slot, layout)));
        }
        shown = now;
        text.setLength(0);
        text.append("{\"type\":\"chain\",\"revision\":").append(revision);
        text.append(",\"mix\":").append(mix).append(",\"bypass\":").append(bypassed);
        text.append(",\"history\":").append(history);
        text.append(",\"file\":").append(new JsonPrimitive(file));
        text.append(",\"effects\":[");
        for (int i = 0; i < shown.size(); i++) {
            text.append(i == 0 ? "" : ",").append(shown.get(i).json());
        }
        feed.put(Feed.Kind.CHAIN, text.append("]}"));
    }

    /** Settings are immutable, and each change makes new ones. The whole chain's mix may bring a warning too. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(Slot slot, Shown old) {
        return slot.id() == old.gains().slot.id()
                && slot.settings() == old.gains().slot.settings()
                && slot.warnings().equals(old.gains().slot.warnings());
    }

    private Shown describe(Slot slot, SubbandLayout layout) {
        EffectGains gains = new EffectGains(slot, layout);
        String settings = Messages.effect(slot).toString();
        text.setLength(0);
        text.append(settings, 0, settings.length() - 1).append(",\"groupsHz\":[");
        for (int g = 0; g < gains.groups.size(); g++) {
            EffectGains.Group group = gains.groups.get(g);
            text.append(g == 0 ? "[" : ",[").append(Math.round(group.lowHz()));
            text.append(',').append(Math.round(group.highHz())).append(']');
        }
        text.append("],\"response\":");
        numbers(RemoteRules.hasCurve(slot.plugin()) ? CURVE_STEPS + 1 : 0, step -> {
            double hz = SpectrumMeter.LOW_HZ
                    * Math.pow(SpectrumMeter.HIGH_HZ / SpectrumMeter.LOW_HZ, (double) step / CURVE_STEPS);
            return hz < layout.sampleRateHz() / 2 ? gains.gainDb(hz) : Double.NaN;
        });
        return new Shown(gains, text.append('}').toString());
    }

    private void publishFrame(SubbandLayout layout) {
        text.setLength(0);
        text.append("{\"type\":\"frame\",\"input\":");
        spectrum.inputDb(cells);
        numbers(CELLS, cell -> cells[cell]);
        text.append(",\"output\":");
        spectrum.outputDb(cells);
        numbers(CELLS, cell -> cells[cell]);
        text.append(",\"bands\":");
        numbers(layout.bands().size(), bands::levelDb);
        text.append(",\"gains\":{");
        for (int i = 0; i < shown.size(); i++) {
            EffectGains gains = shown.get(i).gains();
            text.append(i == 0 ? "\"" : ",\"").append(gains.slot.id()).append("\":");
            numbers(gains.groups.size(), g -> gains.changeDb(gains.groups.get(g)));
        }
        feed.put(Feed.Kind.FRAME, text.append("}}"));
    }

    /** Writes decibels to two decimals, within ±200, and NaN as null. */
    private void numbers(int count, IntToDoubleFunction db) {
        text.append('[');
        for (int i = 0; i < count; i++) {
            double value = db.applyAsDouble(i);
            long hundredths = Math.round(100 * Math.max(-200, Math.min(200, value)));
            text.append(i == 0 ? "" : ",");
            if (Double.isNaN(value)) {
                text.append("null");
            } else {
                long size = Math.abs(hundredths);
                text.append(hundredths < 0 ? "-" : "").append(size / 100);
                text.append('.').append(size / 10 % 10).append(size % 10);
            }
        }
        text.append(']');
    }
}
