package dev.polyband.effects;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.plugin.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Cancels each harmonic of the mains in the one band that carries most of it.
 *
 * <p>That band keeps a turning phasor for every harmonic that it hears, and corrects them all by what their sum leaves
 * over. So each phasor is its harmonic exactly, free of the others. Taking it out of the band, divided by the band's share
 * of that frequency, cancels the harmonic in the sum of all bands.
 */
final class Dehummer implements SubbandProcessor {
    static final double LEAST_RATE_HZ = 14;

    /** Those below the first that 50 and 60 Hz share. */
    private static final int RIVAL_HARMONICS = 4;

    /** How much more of the time a rival must hear its hum clearly. A held note comes and goes. */
    private static final double CLEARER = 0.25;

    /** The same for a hum without harmonics, which is more like a bass note. */
    private static final double CLEARER_ALONE = 0.75;

    private final MainsTracker tracker;

    /** Offline, they listen beyond the tracker's reach and at the other mains frequency, to tell of a hum that it misses. */
    private final MainsTracker[] rivals;

    private final Canceller[] cancellers;
    private final int harmonics;
    private final double frameRateHz;
    private final double widthHz;
    private final double mix;
    private final float[] real;
    private final float[] imag;

    // The harmonics to remove.
    private final int first;
    private final int last;

    private volatile double tunedHz;

    Dehummer(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double mainsHz = settings.number("hz");
        frameRateHz = layout.frameRateHz();
        widthHz = Math.min(settings.number("width"), frameRateHz / 8);
        mix = settings.number("mix");
        int audible = (int) (layout.sampleRateHz() / 2 / (mainsHz + MainsTracker.REACH_HZ));
        first = (int) Math.max(1, Math.ceil(settings.number("from") / mainsHz));
        last = (int)
                Math.min(Math.min(audible, Math.rint(settings.number("harmonics"))), settings.number("to") / mainsHz);
        if (first > last) {
            warn.accept("it does nothing, since none of its harmonics lies between from and to");
        }
        harmonics = Math.min(audible, Math.max(last, MainsTracker.HARMONICS));
        double bandHz = layout.bands().get(0).widthHz();
        int[] homes = IntStream.rangeClosed(0, harmonics)
                .map(n -> (int) (n * mainsHz / bandHz))
                .toArray();
        tracker = new MainsTracker(
                mainsHz, Arrays.copyOfRange(homes, 1, Math.min(harmonics, MainsTracker.HARMONICS) + 1), layout);
        rivals = DoubleStream.of(
                        mainsHz < 55 ? 60 : 50,
                        mainsHz - 2 * MainsTracker.REACH_HZ,
                        mainsHz + 2 * MainsTracker.REACH_HZ)
                .filter(hz -> layout.isOffline() && audible > 2 * RIVAL_HARMONICS)
                .mapToObj(hz -> new MainsTracker(
                        hz,
                        IntStream.rangeClosed(1, RIVAL_HARMONICS)
                                .map(n -> (int) (n * hz / bandHz))
                                .toArray(),
                        layout))
                .toArray(MainsTracker[]::new);
        cancellers = IntStream.rangeClosed(first, last)
                .map(n -> homes[n])
                .distinct()
                .mapToObj(
                        band -> new Canceller(band, mainsHz, n -> n >= first && n <= last && homes[n] == band, layout))
                .toArray(Canceller[]::new);
        Arrays.stream(cancellers)
                .mapToInt(canceller -> canceller.firstLost)
                .filter(n -> n <= last)
                .min()
                .ifPresent(n -> warn.accept("harmonics from number " + n
                        + " up may stay if the mains is off, since this bank's bands are so narrow; use fewer bands"));
        real = new float[layout.bands().size()];
        imag = new float[real.length];
        tune();
    }

    private void tune() {
        tunedHz = tracker.hz();
        for (Canceller canceller : cancellers) {
            canceller.tune(tunedHz);
        }
    }

    @Override
    public void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int channel = 0; channel < block.channels(); channel++) {
                block.read(channel, frame, real, imag);
                tracker.listen(channel, real, imag);
                for (MainsTracker rival : rivals) {
                    rival.listen(channel, real, imag);
                }
                for (Canceller canceller : cancellers) {
                    canceller.run(channel);
                }
                block.write(channel, frame, real, imag);
            }
            for (MainsTracker rival : rivals) {
                rival.advance();
            }
            if (tracker.advance()) {
                tune();
            }
        }
    }

    @Override
    public double gainDb(double hz) {
        double mainsHz = tunedHz;
        double offset = hz - mainsHz * Math.max(first, Math.min(last, Math.rint(hz / mainsHz)));
        double notched = first > last ? 0 : mix * (2 - mix) / (1 + Math.pow(2 * offset / widthHz, 2));
        return 10 * Math.log10(Math.max(1e-6, 1 - notched));
    }

    @Override
    public List<String> findings() {
        return Arrays.stream(rivals)
                .filter(rival -> rival.clearShare() > tracker.clearShare() + CLEARER
                        || rival.fundamentalShare() > tracker.fundamentalShare() + CLEARER_ALONE)
                .max(Comparator.comparingDouble(rival -> rival.clearShare() + rival.fundamentalShare()))
                .map(rival -> String.format(
                        Locale.ROOT, "the hum seems to be at %1$.1f Hz, and is left in; use hz=%1$.1f", rival.hz()))
                .stream()
                .toList();
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Dehummer old && tracker.takeOver(old.tracker))) {
            return false;
        }
        tune();
        for (Canceller canceller : cancellers) {
            for (Canceller twin : old.cancellers) {
                if (twin.band == canceller.band) {
                    canceller.takeOver(twin);
                }
            }
        }
        return true;
    }

    @Override
    public void reset() {
        tracker.reset();
        for (MainsTracker rival : rivals) {
            rival.reset();
        }
        tune();
        for (Canceller canceller : cancellers) {
            canceller.reset();
        }
    }

    /** The phasors of one band. Negative harmonics are the mirror images, which the lowest bands hear too. */
    private final class Canceller {
        /** Of the band's rate, on each side of its centre. */
        private static final double HEARD = 0.4;

        /** Harmonics further than this from any that it removes disturb too little to need a phasor. */
        private static final int NEIGHBOURS = 12;

        private static final int TUNINGS = 32;

        /** A harmonic that has drifted to where its band has less of it would need too much gain. */
        private static final double LEAST_SHARE = 0.03;

        final int band;

        /** The lowest harmonic that can drift that far. */
        int firstLost = Integer.MAX_VALUE;

        private final int[] numbers;
        private final double step;

        /** For each harmonic, the mix over the band's share, from the lowest mains to the highest. */
        private final Complex[][] weights;

        private final double nominalHz;
        private final double[] turnRe;
        private final double[] turnIm;
        private final double[] weightRe;
        private final double[] weightIm;

        // By channel.
        private final double[][] phasorsRe;
        private final double[][] phasorsIm;

        Canceller(int band, double mainsHz, IntPredicate removes, SubbandLayout layout) {
            this.band = band;
            nominalHz = mainsHz;
            Band own = layout.bands().get(band);
            numbers = IntStream.rangeClosed(
                            (int) (own.lowHz() / mainsHz) - NEIGHBOURS,
                            Math.min((int) (own.highHz() / mainsHz), last) + NEIGHBOURS)
                    .filter(n ->
                            removes.test(n) || (n != 0 && Math.abs(n * mainsHz - own.centerHz()) < HEARD * frameRateHz))
                    .toArray();
            step = Math.PI * widthHz / frameRateHz;
            BandShape shape = BandShape.of(layout);
            weights = new Complex[numbers.length][TUNINGS + 1];
            for (int i = 0; i < numbers.length; i++) {
                for (int t = 0; t <= TUNINGS; t++) {
                    Complex share = shape.at(
                            numbers[i] * (mainsHz + MainsTracker.REACH_HZ * (2.0 * t / TUNINGS - 1)) - own.centerHz());
                    boolean reached = share.size() >= LEAST_SHARE;
                    weights[i][t] =
                            removes.test(numbers[i]) && reached ? new Complex(mix, 0).over(share) : new Complex(0, 0);
                    firstLost = removes.test(numbers[i]) && !reached ? Math.min(firstLost, numbers[i]) : firstLost;
                }
            }
            turnRe = new double[numbers.length];
            turnIm = new double[numbers.length];
            weightRe = new double[numbers.length];
            weightIm = new double[numbers.length];
            phasorsRe = new double[layout.channels()][numbers.length];
            phasorsIm = new double[layout.channels()][numbers.length];
        }

        void tune(double mainsHz) {
            double position = ((mainsHz - nominalHz) / MainsTracker.REACH_HZ + 1) / 2 * TUNINGS;
            int t = Math.max(0, Math.min(TUNINGS - 1, (int) position));
            for (int i = 0; i < numbers.length; i++) {
                turnRe[i] = Math.cos(2 * Math.PI * numbers[i] * mainsHz / frameRateHz);
                turnIm[i] = Math.sin(2 * Math.PI * numbers[i] * mainsHz / frameRateHz);
                Complex[] w = weights[i];
                weightRe[i] = w[t].re() + (position - t) * (w[t + 1].re() - w[t].re());
                weightIm[i] = w[t].im() + (position - t) * (w[t + 1].im() - w[t].im());
            }
        }

        /** Each phasor takes half of its step before it is used and half after, so that it never raises other sound. */
        void run(int channel) {
            double[] re = phasorsRe[channel];
            double[] im = phasorsIm[channel];
            double restRe = real[band];
            double restIm = imag[band];
            for (int i = 0; i < re.length; i++) {
                restRe -= re[i];
                restIm -= im[i];
            }
            double half = step / 2 / (1 + re.length * step / 2);
            restRe *= half;
            restIm *= half;
            double humRe = 0;
            double humIm = 0;
            for (int i = 0; i < re.length; i++) {
                double nowRe = re[i] + restRe;
                double nowIm = im[i] + restIm;
                humRe += weightRe[i] * nowRe - weightIm[i] * nowIm;
                humIm += weightRe[i] * nowIm + weightIm[i] * nowRe;
                nowRe += restRe;
                nowIm += restIm;
                double kept = Math.abs(nowRe) + Math.abs(nowIm) < Levels.TINY ? 0 : 1;
                re[i] = kept * (turnRe[i] * nowRe - turnIm[i] * nowIm);
                im[i] = kept * (turnRe[i] * nowIm + turnIm[i] * nowRe);
            }
            real[band] -= Levels.flush((float) humRe);
            imag[band] -= Levels.flush((float) humIm);
        }

        void takeOver(Canceller old) {
            for (int i = 0; i < numbers.length; i++) {
                int twin = Arrays.binarySearch(old.numbers, numbers[i]);
                for (int channel = 0; twin >= 0 && channel < phasorsRe.length; channel++) {
                    phasorsRe[channel][i] = old.phasorsRe[channel][twin];
                    phasorsIm[channel][i] = old.phasorsIm[channel][twin];
                }
            }
        }

        void reset() {
            for (int channel = 0; channel < phasorsRe.length; channel++) {
                Arrays.fill(phasorsRe[channel], 0);
                Arrays.fill(phasorsIm[channel], 0);
            }
        }
    }
}
