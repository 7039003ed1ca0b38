package dev.polyband.effects.internal.hum;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Knobs;
import dev.polyband.effects.internal.common.Knobs.Knob;
import dev.polyband.plugin.Settings;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * The processor of {@code dehum}: a {@link MainsTracker} that tunes {@link DehumNotches}.
 *
 * <p>It keeps the frames of a preview, and then hears them backwards. That leaves it with the hum's frequency and phases as they
 * are at the first sample.
 */
final class Dehummer implements SubbandProcessor {
    static final double LEAST_RATE_HZ = 14;

    private static final double PREVIEW_SECONDS = 10;

    /** The share of the hum's power under which a frame holds none of it. */
    private static final double FAINT = 1e-3;

    private final MainsTracker tracker;
    private final DehumNotches notches;
    private final double toldHz;
    private final double fromHz;
    private final double toHz;
    private final int harmonics;
    private final Knobs knobs;
    private final Knob width;
    private final Knob mix;
    private final double widestHz;
    private final int risingFrames;
    private final float[] real;
    private final float[] imag;

    /** By channel: the first frames of an offline stream, each as the real parts of its lowest bands and then the others. */
    private final float[][] start;

    private final int startBands;
    private final int startFrames;
    private long frames;

    /** Where the hum starts, which is later after silence or an effect with latency. */
    private int firstFrame;

    /** Up to this frame the bank's filters are still filling, which would lead settled notches astray. */
    private int heldFrames;

    /** 0 while there are no notches. */
    private volatile double tunedHz;

    Dehummer(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        toldHz = settings.number("hz");
        fromHz = settings.number("from");
        toHz = Math.min(settings.number("to"), layout.sampleRateHz() / 2 * 0.96);
        harmonics = (int) Math.rint(settings.number("harmonics"));
        knobs = new Knobs(settings);
        width = knobs.add("width");
        mix = knobs.add("mix");
        widestHz = layout.frameRateHz() / 8;
        if (first(50) > last(50) && first(60) > last(60)) {
            warn.accept("it does nothing, since none of its harmonics lies between from and to");
        }
        risingFrames = MainsTracker.risingFrames(layout);
        tracker = new MainsTracker(toldHz, layout);
        double highestHz = Math.max(
                last(50) * (nominalHz(50) + MainsTracker.REACH_HZ), last(60) * (nominalHz(60) + MainsTracker.REACH_HZ));
        notches = new DehumNotches(harmonics, highestHz, layout);
        notches.shape(widthHz(), mix.value());
        real = new float[layout.bands().size()];
        imag = new float[real.length];
        startBands = Math.max(tracker.bandCount(), notches.bandCount());
        startFrames = layout.isOffline() ? (int) Math.ceil(PREVIEW_SECONDS * layout.frameRateHz()) : 0;
        start = new float[layout.channels()][2 * startBands * startFrames];
        tune(false);
    }

    private double widthHz() {
        return Math.min(width.value(), widestHz);
    }

    private double nominalHz(double mainsHz) {
        return toldHz > 0 ? toldHz : mainsHz < 55 ? 50 : 60;
    }

    private int first(double mainsHz) {
        return (int) Math.max(1, Math.min(harmonics + 1, Math.ceil(fromHz / nominalHz(mainsHz))));
    }

    private int last(double mainsHz) {
        return (int) Math.min(harmonics, toHz / nominalHz(mainsHz));
    }

    /** Notches that were asked for by {@code hz} keep their width, unless they are to measure the hum alone. */
    private void tune(boolean measures) {
        double hz = tracker.hz();
        if (Math.abs(hz - tunedHz) > 2 * MainsTracker.REACH_HZ) {
            notches.reset();
        }
        tunedHz = hz;
        if (hz > 0) {
            notches.tune(tracker, first(hz), last(hz), toldHz > 0 && !measures);
        }
    }

    @Override
    public void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            if (knobs.read(block, frame)) {
                notches.shape(widthHz(), mix.value());
            }
            if (frames < firstFrame) {
                frames++;
                continue;
            }
            boolean sounds = false;
            for (int channel = 0; channel < block.channels(); channel++) {
                block.read(channel, frame, real, imag);
                if (frames < startFrames) {
                    System.arraycopy(real, 0, start[channel], 2 * (int) frames * startBands, startBands);
                    System.arraycopy(imag, 0, start[channel], (2 * (int) frames + 1) * startBands, startBands);
                }
                sounds |= real[0] != 0;
                tracker.listen(channel, real, imag);
                if (tunedHz > 0) {
                    notches.run(channel, real, imag, frames >= heldFrames);
                    block.write(channel, frame, real, imag);
                }
            }
            frames++;
            if (!sounds) {
                tracker.restart(); // Digital silence says nothing of the hum.
            } else if (tracker.advance()) {
                tune(false);
            }
        }
    }

    @Override
    public double previewSeconds() {
        return PREVIEW_SECONDS;
    }

    @Override
    public void rewind() {
        tracker.restart();
        notches.reset();
        tune(true);
        int kept = (int) Math.min(frames, startFrames);
        findStart(kept);
        for (int frame = kept - 1; frame >= firstFrame; frame--) {
            boolean isFull = frame >= heldFrames;
            for (int channel = 0; channel < start.length; channel++) {
                for (int band = 0; band < startBands; band++) {
                    real[band] = start[channel][2 * frame * startBands + band];
                    imag[band] = -start[channel][(2 * frame + 1) * startBands + band];
                }
                tracker.listen(channel, real, imag);
                if (tunedHz > 0) {
                    notches.run(channel, real, imag, isFull);
                }
            }
            if (isFull && tracker.advance()) {
                tune(true);
                findStart(frame);
            }
        }
        notches.reverse();
        tracker.doubt();
        tracker.restart();
        tune(false);
        frames = 0;
        if (tracker.power(1) == 0) {
            notches.reset();
            firstFrame = 0;
            heldFrames = 0;
        }
    }

    /** Looks for the first frame before {@code end} that is loud enough to hold some of the hum. */
    private void findStart(int end) {
        int first = end;
        double least = FAINT * tracker.power(1);
        for (float[] channel : start) {
            int at = 0;
            while (at < first * 2 * startBands && channel[at] * channel[at] < least) {
                at++;
            }
            first = at / (2 * startBands);
        }
        firstFrame = Math.max(0, first - risingFrames / 4);
        heldFrames = first + risingFrames;
    }

    @Override
    public double gainDb(double hz) {
        double mainsHz = tunedHz;
        int first = first(mainsHz);
        int last = last(mainsHz);
        if (mainsHz == 0 || first > last) {
            return 0;
        }
        double offset = hz - mainsHz * Math.max(first, Math.min(last, Math.rint(hz / mainsHz)));
        return 10
                * Math.log10(Math.max(
                        1e-6, 1 - mix.value() * (2 - mix.value()) / (1 + Math.pow(2 * offset / widthHz(), 2))));
    }

    @Override
    public List<String> findings() {
        double hz = tracker.missedHz();
        return hz == 0
                ? List.of()
                : List.of(String.format(
                        Locale.ROOT, "the hum seems to be at %.1f Hz, and is left in; leave hz out to remove it", hz));
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Dehummer old && tracker.takeOver(old.tracker))) {
            return false;
        }
        tune(false);
        notches.takeOver(old.notches);
        return true;
    }

    @Override
    public void reset() {
        tracker.reset();
        notches.reset();
        tune(false);
        frames = 0;
        firstFrame = 0;
        heldFrames = 0;
    }
}
