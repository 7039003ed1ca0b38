package dev.polyband.effects.internal.time;

import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.stream.Stream;

/**
 * Stores two periods of a run of bands in one channel, and then loops them, always fading from the second into the first. Each pass
 * is turned by the phase that a band advanced in one period, so a steady tone goes on at its own pitch and level.
 *
 * <p>Its loops over the bands are short, so that the compiler runs them on vectors.
 */
final class FrozenLoop {
    static final int LEAST_PERIOD = 3;

    /** How much is stored, when the freeze starts, and how long it lasts. */
    record Timing(double sizeSeconds, double atSeconds, double holdSeconds) {
        int period(BandRun run) {
            return (int) Math.max(LEAST_PERIOD, Math.round(sizeSeconds / 2 * run.rateHz()));
        }
    }

    private final BandRun run;
    private final int period;
    private final long start;
    private final long holdRows;
    private final double coherence;

    // By row and band.
    private final float[][] re;
    private final float[][] im;

    private final Turn[] turns;

    // By band: how unlike its periods are, and what this pass turns the first and the second by.
    private final float[] unlikeness;
    private final float[] firstRe;
    private final float[] firstIm;
    private final float[] secondRe;
    private final float[] secondIm;

    // By band, for one row.
    private final float[] levels;
    private final float[] real;
    private final float[] imag;

    /** Rows since the freeze; negative before it. */
    private long time;

    /** One band's correlation of the second period with the first, which becomes the turn of one period, and that of a pass. */
    private static final class Turn {
        double firstEnergy;
        double secondEnergy;
        double stepRe;
        double stepIm;
        double re;
        double im;
    }

    FrozenLoop(BandRun run, Timing timing, double coherence) {
        this.run = run;
        this.coherence = coherence;
        period = timing.period(run);
        start = Math.max(2L * period, Math.round(timing.atSeconds * run.rateHz()));
        holdRows = Math.round(timing.holdSeconds * run.rateHz());
        int bands = run.count();
        re = new float[2 * period][bands];
        im = new float[2 * period][bands];
        turns = Stream.generate(Turn::new).limit(bands).toArray(Turn[]::new);
        unlikeness = new float[bands];
        firstRe = new float[bands];
        firstIm = new float[bands];
        secondRe = new float[bands];
        secondIm = new float[bands];
        levels = new float[bands];
        real = new float[bands];
        imag = new float[bands];
        reset();
    }

    void reset() {
        time = -start;
        for (Turn turn : turns) {
            turn.firstEnergy = 0;
            turn.secondEnergy = 0;
            turn.stepRe = 0;
            turn.stepIm = 0;
        }
    }

    boolean hasBegun() {
        return time > 0;
    }

    void process(Subbands block, int channel) {
        for (int row = 0; row < run.rows(block); row++, time++) {
            if (time >= 0 && time - period < holdRows) {
                run.read(block, channel, row, real, imag);
                play((int) (time % period));
                run.write(block, channel, row, real, imag);
            } else if (time < 0 && time >= -2L * period) {
                int j = (int) (time + 2L * period);
                run.read(block, channel, row, re[j], im[j]);
                store(j);
            }
        }
    }

    private void store(int j) {
        for (int k = 0; k < turns.length; k++) {
            re[j][k] = Levels.flush(re[j][k]);
            im[j][k] = Levels.flush(im[j][k]);
            double a = re[j][k];
            double b = im[j][k];
            if (j < period) {
                turns[k].firstEnergy += a * a + b * b;
            } else {
                turns[k].secondEnergy += a * a + b * b;
                turns[k].stepRe += a * re[j - period][k] + b * im[j - period][k];
                turns[k].stepIm += b * re[j - period][k] - a * im[j - period][k];
            }
        }
    }

    private void play(int j) {
        for (int k = 0; j == 0 && k < turns.length; k++) {
            beginPass(k, turns[k]);
        }
        float w = smooth((j + 0.5) / period);
        float back = time < holdRows ? 0 : smooth((time - holdRows + 0.5) / period);
        float overlap = 2 * w * (1 - w);
        for (int k = 0; k < levels.length; k++) {
            levels[k] = (1 - back) / (float) Math.sqrt(1 - overlap * unlikeness[k]); // Unlike sounds add by power.
        }
        // The first pass fades from the input instead of the second period.
        float live = time < period ? 1 - w : 0;
        for (int k = 0; k < levels.length; k++) {
            float gain = back + live * levels[k];
            real[k] *= gain;
            imag[k] *= gain;
        }
        add(w, re[j], im[j], firstRe, firstIm);
        add(1 - w - live, re[period + j], im[period + j], secondRe, secondIm);
    }

    private void add(float share, float[] rowRe, float[] rowIm, float[] turnRe, float[] turnIm) {
        for (int k = 0; k < real.length; k++) {
            real[k] += share * levels[k] * (turnRe[k] * rowRe[k] - turnIm[k] * rowIm[k]);
        }
        for (int k = 0; k < imag.length; k++) {
            imag[k] += share * levels[k] * (turnRe[k] * rowIm[k] + turnIm[k] * rowRe[k]);
        }
    }

    private void beginPass(int k, Turn turn) {
        if (time == 0) {
            double size = Math.sqrt(turn.stepRe * turn.stepRe + turn.stepIm * turn.stepIm);
            turn.stepRe = size > 0 ? turn.stepRe / size : 1;
            turn.stepIm = size > 0 ? turn.stepIm / size : 0;
            double likeness = size > 0 ? size / Math.sqrt(turn.firstEnergy * turn.secondEnergy) : 0;
            double gain = 1 / Math.sqrt(coherence + likeness * likeness * (1 - coherence));
            unlikeness[k] = (float) (1 - likeness);
            turn.re = gain * turn.stepRe;
            turn.im = gain * turn.stepIm;
        }
        secondRe[k] = (float) turn.re;
        secondIm[k] = (float) turn.im;
        double nextRe = turn.re * turn.stepRe - turn.im * turn.stepIm;
        turn.im = turn.re * turn.stepIm + turn.im * turn.stepRe;
        turn.re = nextRe;
        firstRe[k] = (float) turn.re;
        firstIm[k] = (float) turn.im;
    }

    private static float smooth(double x) {
        return (float) (x * x * (3 - 2 * x));
    }
}
