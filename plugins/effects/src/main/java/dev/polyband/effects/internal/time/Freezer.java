package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.effects.internal.common.StorageLimit;
import dev.polyband.plugin.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stores two periods of each band, and then loops them, always fading from the second into the first. Each pass is
 * turned by the phase that the band advanced in one period, so a steady tone goes on at its own pitch and level.
 */
final class Freezer implements SubbandProcessor {
    static final int LEAST_PERIOD = 3;

    private final Loop[][] loops;
    private final BandByBand walk;
    private final double storedSeconds;

    Freezer(Settings settings, SubbandLayout layout) {
        double size = settings.number("size") / 1000;
        // The bands lag the input.
        double at = Math.max(size, settings.number("at") / 1000) + layout.delaySamples() / 2.0 / layout.sampleRateHz();
        double hold = settings.number("hold") / 1000;
        StorageLimit.require((long) (2
                * layout.channels()
                * size
                * layout.bands().stream().mapToDouble(Band::rateHz).sum()));
        storedSeconds = Double.isInfinite(hold) ? hold : size;
        walk = new BandByBand(layout);
        Timing timing = new Timing(size, at, hold);
        double coherence = coherence(layout);
        loops = new Loop[layout.channels()][];
        Arrays.setAll(
                loops,
                channel -> layout.bands().stream()
                        .map(band -> new Loop(band, timing, coherence))
                        .toArray(Loop[]::new));
    }

    /** Returns the power that is left when overlapping bands are turned at random, as they are for noise. */
    private static double coherence(SubbandLayout layout) {
        Band middle = layout.bands().get(layout.bands().size() / 2);
        return !middle.complex()
                ? 1
                : IntStream.range(0, layout.bands().size())
                        .mapToDouble(k -> Math.pow(layout.share(k, middle.lowHz() + middle.widthHz() / 4), 2))
                        .sum();
    }

    @Override
    public double holdSeconds() {
        return storedSeconds;
    }

    @Override
    public List<String> findings() {
        return Arrays.stream(loops[0]).anyMatch(loop -> loop.time > 0)
                ? List.of()
                : List.of("the sound ended before the freeze began; give an earlier at");
    }

    @Override
    public void process(Subbands block) {
        walk.process(block, loops);
    }

    @Override
    public void reset() {
        for (Loop[] channel : loops) {
            for (Loop loop : channel) {
                loop.reset();
            }
        }
    }

    /** How much is stored, when the freeze starts, and how long it lasts. */
    private record Timing(double sizeSeconds, double atSeconds, double holdSeconds) {}

    private static final class Loop implements BandByBand.Step {
        private final int period;
        private final long start;
        private final long holdSamples;
        private final double coherence;
        private final float[] re;
        private final float[] im;

        /** Samples since the freeze; negative before it. */
        private long time;
        /** The correlation of the second period with the first, and their energies. */
        private double crossRe;

        private double crossIm;
        private double firstEnergy;
        private double secondEnergy;
        private double likeness;
        /** The turn of one period, and that of the current pass. */
        private double stepRe;

        private double stepIm;
        private double turnRe;
        private double turnIm;

        Loop(Band band, Timing timing, double coherence) {
            double rateHz = band.rateHz();
            this.coherence = coherence;
            period = (int) Math.max(LEAST_PERIOD, Math.round(timing.sizeSeconds / 2 * rateHz));
            start = Math.max(2L * period, Math.round(timing.atSeconds * rateHz));
            holdSamples = Math.round(timing.holdSeconds * rateHz);
            re = new float[2 * period];
            im = new float[2 * period];
            reset();
        }

        void reset() {
            time = -start;
            crossRe = 0;
            crossIm = 0;
            firstEnergy = 0;
            secondEnergy = 0;
        }

        @Override
        public void next(float[] real, float[] imag, int band) {
            if (time >= 0 && time - period < holdSamples) {
                play(real, imag, band);
            } else if (time < 0 && time >= -2L * period) {
                store((int) (time + 2L * period), real[band], imag[band]);
            }
            time++;
        }

        private void store(int j, float real, float imag) {
            re[j] = Levels.flush(real);
            im[j] = Levels.flush(imag);
            double power = (double) re[j] * re[j] + (double) im[j] * im[j];
            if (j < period) {
                firstEnergy += power;
            } else {
                secondEnergy += power;
                crossRe += (double) re[j] * re[j - period] + (double) im[j] * im[j - period];
                crossIm += (double) im[j] * re[j - period] - (double) re[j] * im[j - period];
            }
        }

        private void play(float[] real, float[] imag, int band) {
            int j = (int) (time % period);
            if (j == 0) {
                beginPass();
            }
            double w = smooth((j + 0.5) / period);
            double firstRe = stepRe * re[j] - stepIm * im[j];
            double firstIm = stepRe * im[j] + stepIm * re[j];
            double level = 1 / Math.sqrt(1 - 2 * (1 - likeness) * w * (1 - w)); // Unlike sounds add by power.
            // The first pass fades from the input instead.
            double second = time < period ? 0 : 1 - w;
            double loopRe = level * (second * re[period + j] + w * firstRe);
            double loopIm = level * (second * im[period + j] + w * firstIm);
            double back = time < holdSamples ? 0 : smooth((time - holdSamples + 0.5) / period);
            double live = back + (1 - back) * (time < period ? level * (1 - w) : 0);
            real[band] = (float) (live * real[band] + (1 - back) * (turnRe * loopRe - turnIm * loopIm));
            imag[band] = (float) (live * imag[band] + (1 - back) * (turnRe * loopIm + turnIm * loopRe));
        }

        private void beginPass() {
            if (time == 0) {
                double size = Math.sqrt(crossRe * crossRe + crossIm * crossIm);
                stepRe = size > 0 ? crossRe / size : 1;
                stepIm = size > 0 ? crossIm / size : 0;
                likeness = size > 0 ? size / Math.sqrt(firstEnergy * secondEnergy) : 0;
                turnRe = 1 / Math.sqrt(coherence + likeness * likeness * (1 - coherence));
                turnIm = 0;
            }
            double nextRe = turnRe * stepRe - turnIm * stepIm;
            turnIm = turnRe * stepIm + turnIm * stepRe;
            turnRe = nextRe;
        }

        private static double smooth(double x) {
            return x * x * (3 - 2 * x);
        }
    }
}
