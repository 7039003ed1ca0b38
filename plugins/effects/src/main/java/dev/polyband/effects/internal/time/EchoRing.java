package dev.polyband.effects.internal.time;

import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;

/**
 * The past of some neighbouring bands of one channel, each of which is heard after a delay of its own. A row holds one sample of each:
 * the real parts, and then the imaginary ones. Places in the ring count floats.
 */
final class EchoRing {
    /** The bands from {@code firstBand} up, with their delays and the length of a fade in samples of theirs. */
    static final class Shape {
        private final int firstBand;
        private final int[] lengths;
        private final int fadeLength;

        Shape(int firstBand, int[] lengths, int fadeLength) {
            this.firstBand = firstBand;
            this.lengths = lengths;
            this.fadeLength = fadeLength;
        }

        long floats() {
            return 2L
                    * lengths.length
                    * Math.max(fadeLength, Arrays.stream(lengths).max().orElseThrow());
        }
    }

    final int firstBand;

    private final int bands;
    private final int width;
    private final float feedback;
    private final float[] ring;

    /** By place in a row: how far back in the ring its echo lies. */
    private final int[] lags;

    private final boolean lagsAgree;
    private final float[] row;
    private final float[] echo;
    private int next;

    /** The rows that the ring before would have fed back. Fading from them keeps a step out of the ring. */
    private final float[] oldEchoes;

    private int[] oldLags;
    private float oldFeedback;
    private int faded;

    EchoRing(Shape shape, float feedback) {
        this.feedback = feedback;
        firstBand = shape.firstBand;
        bands = shape.lengths.length;
        width = 2 * bands;
        ring = new float[(int) shape.floats()];
        lags = new int[width];
        Arrays.setAll(lags, i -> width * shape.lengths[i % bands]);
        lagsAgree = Arrays.stream(lags).allMatch(lag -> lag == lags[0]);
        row = new float[width];
        echo = new float[width];
        oldEchoes = new float[width * shape.fadeLength];
        oldLags = lags;
        faded = oldEchoes.length;
    }

    /** Stores the next sample of its bands in a frame, and puts their echoes in its place. */
    void exchange(float[] real, float[] imag) {
        System.arraycopy(real, firstBand, row, 0, bands);
        System.arraycopy(imag, firstBand, row, bands, bands);
        fetchEcho();
        if (faded < oldEchoes.length) {
            fade();
        }
        if (feedback != 0) {
            feedBack(row, echo, feedback);
        }
        System.arraycopy(row, 0, ring, next, width);
        next = next + width == ring.length ? 0 : next + width;
        System.arraycopy(echo, 0, real, firstBand, bands);
        System.arraycopy(echo, bands, imag, firstBand, bands);
    }

    private void fetchEcho() {
        if (lagsAgree && lags[0] > 0) {
            System.arraycopy(ring, back(lags[0]), echo, 0, width);
            return;
        }
        for (int k = 0; k < bands; k++) {
            int at = back(lags[k]) + k;
            echo[k] = lags[k] == 0 ? row[k] : ring[at];
            echo[bands + k] = lags[k] == 0 ? row[bands + k] : ring[at + bands];
        }
    }

    private int back(int lag) {
        int at = next - lag;
        return at + (ring.length & (at >> 31));
    }

    /** Takes what is tiny off each sum, without a branch, so that the loop runs on vectors and a decay ends in 0. */
    private static void feedBack(float[] row, float[] echo, float feedback) {
        for (int i = 0; i < row.length; i++) {
            float sum = row[i] + feedback * echo[i];
            row[i] = sum - Math.max(-Levels.TINY, Math.min(Levels.TINY, sum));
        }
    }

    private void fade() {
        float share = 1 - rise(faded);
        for (int i = 0; i < width; i++) {
            float old = faded < oldLags[i] ? oldEchoes[faded + i] : ring[back(oldLags[i]) + i];
            row[i] += share * (oldFeedback * old - feedback * echo[i]);
        }
        faded += width;
    }

    private float rise(int place) {
        return (place / width * width + bands) / (float) oldEchoes.length;
    }

    /** Goes on with another's past. If that is shorter, its start is faded in. */
    void inherit(EchoRing old) {
        oldLags = old.lags;
        oldFeedback = old.feedback;
        for (int at = 0; at < oldEchoes.length; at += width) {
            for (int i = 0; i < width; i++) {
                oldEchoes[at + i] = at < oldLags[i] ? old.ring[old.back(oldLags[i] - at) + i] : 0;
            }
        }
        faded = 0;

        int kept = Math.min(old.ring.length, ring.length);
        int start = ring.length - kept;
        int from = old.back(kept);
        int first = Math.min(kept, old.ring.length - from);
        System.arraycopy(old.ring, from, ring, start, first);
        System.arraycopy(old.ring, 0, ring, start + first, kept - first);
        for (int i = 0; start > 0 && i < oldEchoes.length; i++) {
            ring[start + i] *= rise(i);
        }
    }

    void reset() {
        Arrays.fill(ring, 0);
        next = 0;
        faded = oldEchoes.length;
    }
}
