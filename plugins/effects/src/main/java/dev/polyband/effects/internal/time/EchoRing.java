package dev.polyband.effects.internal.time;

import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The past of a run of bands in one channel, each of which is heard after a delay of its own. The real and the imaginary <em>part</em>
 * each have a ring of rows. Places in a ring count floats.
 */
final class EchoRing {
    private static final double FADE_SECONDS = 0.03;

    /** Where fewer bands share a lag, on average, they are fetched one by one. */
    private static final int SHORTEST_COPY = 4;

    private final BandRun run;
    private final int width;
    private final int size;

    /** By band: how far back in the ring its echo lies. */
    private final int[] lags;

    /** The bands at which the lag changes, with both ends. */
    private final int[] steps;

    // By part.
    private final float[][] rings;
    private final float[][] inputs;
    private final float[][] echoes;

    private int next;
    private float feedback;

    /** The rows that the ring before would have fed back. Fading from them keeps a step out of the ring. */
    private final float[][] oldEchoes;

    private final int fadeFloats;
    private int[] oldLags;
    private float oldFeedback;
    private int faded;

    /** The lengths count rows. */
    EchoRing(BandRun run, int[] lengths) {
        this.run = run;
        width = run.count();
        lags = Arrays.stream(lengths).map(length -> length * width).toArray();
        steps = IntStream.rangeClosed(0, width)
                .filter(k -> k == 0 || k == width || lags[k] != lags[k - 1])
                .toArray();
        size = rows(run, lengths) * width;
        rings = new float[2][size];
        inputs = new float[2][width];
        echoes = new float[2][width];
        fadeFloats = fadeRows(run) * width;
        oldEchoes = new float[2][fadeFloats];
        oldLags = lags;
        faded = fadeFloats;
    }

    private static int fadeRows(BandRun run) {
        return (int) Math.ceil(FADE_SECONDS * run.rateHz());
    }

    static int rows(BandRun run, int[] lengths) {
        return 1 + Math.max(fadeRows(run), Arrays.stream(lengths).max().orElseThrow());
    }

    /** Stores a row of a block, and puts its echoes in its place. */
    void exchange(Subbands block, int channel, int row, float feedback) {
        this.feedback = feedback;
        run.read(block, channel, row, inputs[0], inputs[1]);
        if (feedback == 0) { // A band may then have no delay, and fetch this very row.
            store();
        }
        fetch(rings[0], rings[1], echoes[0], echoes[1]);
        run.write(block, channel, row, echoes[0], echoes[1]);
        if (faded < fadeFloats || feedback != 0) {
            for (int part = 0; part < 2; part++) {
                if (faded < fadeFloats) {
                    fade(part, inputs[part], echoes[part]);
                }
                feedBack(inputs[part], echoes[part], feedback);
            }
            store();
            faded = Math.min(fadeFloats, faded + width);
        }
        next = next + width == size ? 0 : next + width;
    }

    private void store() {
        System.arraycopy(inputs[0], 0, rings[0], next, width);
        System.arraycopy(inputs[1], 0, rings[1], next, width);
    }

    private void fetch(float[] ringRe, float[] ringIm, float[] real, float[] imag) {
        if (SHORTEST_COPY * (steps.length - 1) > width) {
            for (int k = 0; k < width; k++) {
                int at = back(lags[k]) + k;
                real[k] = ringRe[at];
                imag[k] = ringIm[at];
            }
            return;
        }
        for (int i = 1; i < steps.length; i++) {
            int k = steps[i - 1];
            System.arraycopy(ringRe, back(lags[k]) + k, real, k, steps[i] - k);
            System.arraycopy(ringIm, back(lags[k]) + k, imag, k, steps[i] - k);
        }
    }

    private int back(int lag) {
        int at = next - lag;
        return at + (size & (at >> 31));
    }

    /** Takes what is tiny off each sum, without a branch, so that the loop runs on vectors and a decay ends in 0. */
    private static void feedBack(float[] row, float[] echo, float feedback) {
        for (int i = 0; i < row.length; i++) {
            float sum = row[i] + feedback * echo[i];
            row[i] = sum - Math.max(-Levels.TINY, Math.min(Levels.TINY, sum));
        }
    }

    private void fade(int part, float[] input, float[] echo) {
        float share = 1 - rise(faded);
        for (int k = 0; k < width; k++) {
            float old = faded < oldLags[k] ? oldEchoes[part][faded + k] : rings[part][back(oldLags[k]) + k];
            input[k] += share * (oldFeedback * old - feedback * echo[k]);
        }
    }

    private float rise(int place) {
        return (place / width * width + width / 2f) / fadeFloats;
    }

    /** Goes on with another's past. If that is shorter, its start is faded in. */
    void inherit(EchoRing old) {
        oldLags = old.lags;
        oldFeedback = old.feedback;
        faded = 0;
        next = 0;
        int kept = Math.min(old.size, size);
        int start = size - kept;
        int from = old.back(kept);
        int first = Math.min(kept, old.size - from);
        for (int part = 0; part < 2; part++) {
            System.arraycopy(old.rings[part], from, rings[part], start, first);
            System.arraycopy(old.rings[part], 0, rings[part], start + first, kept - first);
            for (int at = 0; at < fadeFloats; at += width) {
                float share = start > 0 ? rise(at) : 1;
                for (int k = 0; k < width; k++) {
                    oldEchoes[part][at + k] = at < oldLags[k] ? old.rings[part][old.back(oldLags[k] - at) + k] : 0;
                    rings[part][start + at + k] *= share;
                }
            }
        }
    }

    void reset() {
        for (float[] ring : rings) {
            Arrays.fill(ring, 0);
        }
        faded = fadeFloats;
    }
}
