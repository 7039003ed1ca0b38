package dev.polyband.plugin;

import dev.polyband.Band;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How much of a processor's output each band takes, by the {@code from}, {@code to}, {@code mix} and {@code bypass} that are left to the chain. */
final class Shares {
    final Moving mix;

    private final Moving from;
    private final Moving to;
    private final Layout layout;
    private final boolean bypass;

    // The audio thread's shares, and what they were worked out for.
    private final float[] shares;
    private double sharesFrom = Double.NaN;
    private double sharesTo;
    private double sharesMix;

    Shares(Settings settings, boolean blendsItself, Layout layout, Clock clock) {
        this.layout = layout;
        double any = Double.POSITIVE_INFINITY;
        from = new Moving(Unit.HZ, blendsItself ? Timeline.level(0) : settings.timeline("from"), clock);
        to = new Moving(Unit.HZ, blendsItself ? Timeline.level(any) : settings.timeline("to"), clock);
        mix = new Moving(Unit.NUMBER, blendsItself ? Timeline.level(1) : settings.timeline("mix"), clock);
        bypass = settings.isOn("bypass");
        shares = new float[layout.bands().size()];
    }

    /** Returns the share of a band that lies within a range. */
    static double inside(Band band, double fromHz, double toHz) {
        return Math.max(0, Math.min(toHz, band.highHz()) - Math.max(fromHz, band.lowHz())) / band.widthHz();
    }

    /** Tells whether any of the processor's output is ever heard. */
    boolean isHeard() {
        return !bypass
                && mix.most() > 0
                && layout.bands().stream().anyMatch(b -> inside(b, from.least(), to.most()) > 0);
    }

    /** Tells whether the dry sound is never heard, as things are set. */
    boolean isAlwaysWet() {
        return isWet(from.most(), to.least(), mix.least());
    }

    private boolean isWet(double fromHz, double toHz, double share) {
        return !bypass && share == 1 && fromHz == 0 && toHz >= layout.sampleRateHz() / 2;
    }

    /** Returns the processor's present share of a tone, for a display. */
    double of(double hz) {
        if (bypass || isWet(from.now(), to.now(), mix.now())) {
            return bypass ? 0 : 1;
        }
        return IntStream.range(0, shares.length)
                .mapToDouble(k -> {
                    double share = mix.now() * inside(layout.bands().get(k), from.now(), to.now());
                    return share == 0 ? 0 : share * layout.share(k, hz);
                })
                .sum();
    }

    void begin(Block block) {
        from.begin(block);
        to.begin(block);
        mix.begin(block);
    }

    /** Tells whether a block takes nothing of the dry sound. */
    boolean isWet(Block block) {
        return isStill(block) && isWet(from.now(), to.now(), mix.now());
    }

    private boolean isStill(Block block) {
        return from.isStill(block) && to.isStill(block) && mix.isStill(block);
    }

    /** Mixes the dry sound into the processor's output. */
    void blend(Block wet, Block dry) {
        int frames = isWet(wet) ? 0 : wet.frames();
        int run = isStill(wet) ? frames : 1;
        for (int frame = 0; frame < frames; frame += run) {
            double fromHz = from.at(wet, frame);
            double toHz = to.at(wet, frame);
            double share = bypass ? 0 : mix.at(wet, frame);
            if (!isWet(fromHz, toHz, share)) {
                wet.blend(dry, frame, frame + run, shares(fromHz, toHz, share));
            }
        }
    }

    private float[] shares(double fromHz, double toHz, double share) {
        if (fromHz != sharesFrom || toHz != sharesTo || share != sharesMix) {
            sharesFrom = fromHz;
            sharesTo = toHz;
            sharesMix = share;
            Arrays.fill(shares, (float) share);
            for (int k = 0; (fromHz > 0 || Double.isFinite(toHz)) && k < shares.length; k++) {
                shares[k] = (float) (share * inside(layout.bands().get(k), fromHz, toHz));
            }
        }
        return shares;
    }

    void reset() {
        from.reset();
        to.reset();
        mix.reset();
    }
}
