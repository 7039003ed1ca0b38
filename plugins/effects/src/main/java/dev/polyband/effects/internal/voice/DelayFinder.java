package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Finds the lag at which the microphone is most like the far end, by their coherence in some bands of the speech range.
 * Each band is first divided by its recent level, so that onsets count most and no band outweighs the rest.
 */
final class DelayFinder {
    private static final double LEVEL_SECONDS = 0.03;
    /** The share of its usual power below which a band is no longer raised. */
    private static final float QUIET = 0.01f;

    private static final double MEMORY_SECONDS = 1.5;
    /** How many times the mean score a lag needs: among all lags, and among those that the far end has reached. */
    private static final float CLEAR = 3f;

    private static final float COHERENT = 1.6f;
    private static final double SURE_SECONDS = 0.06;
    private static final double WARY_SECONDS = 0.4;
    private static final int MOST_BANDS = 48;
    private static final double JUDGE_SECONDS = 0.032;

    private final int firstBand;
    private final int bandStep;
    private final int count;
    private final int stride;
    private final int judgeFrames;
    private final int sureFrames;
    private final int waryFrames;
    private final int slack;
    private final float levelShare;
    private final float usualShare;
    private final float keep;

    /** For each far channel and last for the microphone, the recent and the usual power of the chosen bands. */
    private final float[][] levels;

    private final float[][] usualLevels;
    /** For each far channel, long rows by lag and band. */
    private final ComplexRow[] past;

    private final ComplexRow[] products;
    private final ComplexRow picked;
    private final ComplexRow wide;
    private final float[] scratch;
    private final float[] scores;
    private int frames;
    private int candidate;
    private int framesAsCandidate;

    DelayFinder(EchoShape shape) {
        firstBand = shape.bandsBelow(250);
        int span = Math.max(1, shape.bandsBelow(3800) - firstBand);
        bandStep = (span + MOST_BANDS - 1) / MOST_BANDS;
        count = span / bandStep;
        stride = shape.stride;
        judgeFrames = shape.frames(JUDGE_SECONDS / stride) * stride;
        sureFrames = shape.frames(SURE_SECONDS);
        waryFrames = shape.frames(WARY_SECONDS);
        slack = shape.frames(0.004);
        levelShare = shape.share(LEVEL_SECONDS);
        usualShare = shape.share(1);
        keep = 1 - Rows.share(MEMORY_SECONDS, judgeFrames * shape.frameSeconds);
        levels = new float[shape.farChannels + 1][count];
        usualLevels = new float[shape.farChannels + 1][count];
        scores = new float[shape.latest + 1];
        past = ComplexRow.array(shape.farChannels, scores.length * count);
        products = ComplexRow.array(shape.farChannels, scores.length * count);
        picked = new ComplexRow(count);
        wide = new ComplexRow(scores.length * count);
        scratch = new float[count];
        reset();
    }

    /** Takes the newest frames. Unless it is {@code searching}, it only stores them. */
    void add(FarEnd far, ComplexRow heard, boolean searching) {
        for (int channel = 0; channel < past.length; channel++) {
            pick(far.frame(channel, 0), channel);
            past[channel].push(picked);
        }
        pick(heard, past.length);
        frames = (frames + 1) % judgeFrames;
        if (searching && frames % stride == 0) {
            wide.repeat(picked);
            for (int channel = 0; channel < past.length; channel++) {
                products[channel].addCorrelation(wide, past[channel]);
            }
            if (frames == 0) {
                judge();
            }
        }
    }

    /** Returns the lag in frames, or -1 if none has stood out for long enough, which is longer if there is much to lose. */
    int lag(boolean wary) {
        return framesAsCandidate >= (wary ? waryFrames : sureFrames) ? candidate : -1;
    }

    private void pick(ComplexRow frame, int signal) {
        for (int i = 0; i < count; i++) {
            picked.real[i] = frame.real[firstBand + i * bandStep];
            picked.imag[i] = frame.imag[firstBand + i * bandStep];
        }
        picked.power(scratch);
        Rows.follow(levels[signal], scratch, levelShare);
        Rows.follow(usualLevels[signal], scratch, usualShare);
        Rows.copy(scratch, levels[signal]);
        Rows.add(scratch, usualLevels[signal], QUIET);
        for (int i = 0; i < count; i++) {
            scratch[i] = 1 / (float) Math.sqrt(scratch[i]);
        }
        picked.scale(picked, scratch);
        picked.flush();
    }

    private void judge() {
        Rows.clear(wide.real);
        for (ComplexRow product : products) {
            product.scale(product, keep);
            product.flush();
            product.addDot(wide.real, product);
        }
        int best = 0;
        for (int lag = 0; lag < scores.length; lag++) {
            scores[lag] = Rows.sum(wide.real, lag * count, (lag + 1) * count);
            best = scores[lag] > scores[best] ? lag : best;
        }
        // Lags that the far end has not reached yet have no score, and must not make the others look high.
        int reached = 0;
        for (float score : scores) {
            reached += score > 0.01f * scores[best] ? 1 : 0;
        }
        boolean clear = scores[best] * scores.length > CLEAR * Rows.sum(scores)
                && scores[best] * reached > COHERENT * Rows.sum(scores);
        framesAsCandidate = clear && Math.abs(best - candidate) <= slack
                ? Math.min(waryFrames, framesAsCandidate + judgeFrames)
                : 0;
        candidate = best;
    }

    /** Drops the evidence so far. */
    void forget() {
        ComplexRow.clear(products);
        framesAsCandidate = 0;
    }

    void reset() {
        forget();
        ComplexRow.clear(past);
        for (int signal = 0; signal < levels.length; signal++) {
            Arrays.fill(levels[signal], Rows.SILENCE);
            Arrays.fill(usualLevels[signal], Rows.SILENCE);
        }
        frames = 0;
        candidate = 0;
    }
}
