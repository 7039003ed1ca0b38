package dev.polyband.effects.internal.time;

import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The past of a run of bands in one channel, each of which is heard after a delay of its own. Each row has an array for each of its
 * two <em>parts</em>, the real and the imaginary, which a block reads and writes directly.
 */
final class EchoRing {
    private static final double FADE_SECONDS = 0.03;

    private final BandRun run;

    /** By band, in rows. */
    private final int[] lags;

    /** The bands at which the lag changes, with both ends. */
    private final int[] steps;

    /** By part, row and band. */
    private final float[][][] ring;

    /** By part: room for echoes that come from several rows. */
    private final float[][] gathered;

    private int next;
    private float feedback;

    /** The rows that the ring before would have fed back. Fading from them keeps a step out of the ring. */
    private final float[][][] oldEchoes;

    private final int fadeRows;
    private int[] oldLags;
    private float oldFeedback;
    private int faded;

    EchoRing(BandRun run, int[] lags) {
        this.run = run;
        this.lags = lags;
        steps = IntStream.rangeClosed(0, lags.length)
                .filter(k -> k == 0 || k == lags.length || lags[k] != lags[k - 1])
                .toArray();
        fadeRows = fadeRows(run);
        ring = new float[2][rows(run, lags)][run.count()];
        gathered = new float[2][run.count()];
        oldEchoes = new float[2][fadeRows][run.count()];
        oldLags = lags;
        faded = fadeRows;
    }

    private static int fadeRows(BandRun run) {
        return (int) Math.ceil(FADE_SECONDS * run.rateHz());
    }

    static int rows(BandRun run, int[] lags) {
        return 1 + Math.max(fadeRows(run), Arrays.stream(lags).max().orElseThrow());
    }

    /** Stores a row of a block, and puts its echoes in its place. */
    void exchange(Subbands block, int channel, int row, float feedback) {
        this.feedback = feedback;
        run.read(block, channel, row, ring[0][next], ring[1][next]);
        float[] real = echo(0);
        float[] imag = echo(1);
        run.write(block, channel, row, real, imag);
        if (faded < fadeRows) {
            fade(0, real);
            fade(1, imag);
            faded++;
        }
        if (feedback != 0) {
            feedBack(ring[0][next], real, feedback);
            feedBack(ring[1][next], imag, feedback);
        }
        next = next + 1 == ring[0].length ? 0 : next + 1;
    }

    private float[] echo(int part) {
        if (steps.length == 2) {
            return back(part, lags[0]);
        }
        float[] echo = gathered[part];
        for (int i = 1; i < steps.length; i++) {
            int k = steps[i - 1];
            if (k + 1 == steps[i]) {
                echo[k] = back(part, lags[k])[k];
            } else {
                System.arraycopy(back(part, lags[k]), k, echo, k, steps[i] - k);
            }
        }
        return echo;
    }

    private float[] back(int part, int lag) {
        int at = next - lag;
        return ring[part][at + (ring[part].length & (at >> 31))];
    }

    /** Takes what is tiny off each sum, without a branch, so that the loop runs on vectors and a decay ends in 0. */
    private static void feedBack(float[] row, float[] echo, float feedback) {
        for (int i = 0; i < row.length; i++) {
            float sum = row[i] + feedback * echo[i];
            row[i] = sum - Math.max(-Levels.TINY, Math.min(Levels.TINY, sum));
        }
    }

    private void fade(int part, float[] echo) {
        float share = 1 - rise(faded);
        for (int k = 0; k < echo.length; k++) {
            float old = faded < oldLags[k] ? oldEchoes[part][faded][k] : back(part, oldLags[k])[k];
            ring[part][next][k] += share * (oldFeedback * old - feedback * echo[k]);
        }
    }

    private float rise(int row) {
        return (row + 0.5f) / fadeRows;
    }

    /** Goes on with another's past. If that is shorter, its start is faded in. */
    void inherit(EchoRing old) {
        oldLags = old.lags;
        oldFeedback = old.feedback;
        faded = 0;
        int kept = Math.min(old.ring[0].length, ring[0].length) - 1;
        for (int part = 0; part < 2; part++) {
            for (int lag = 1; lag <= kept; lag++) {
                System.arraycopy(old.back(part, lag), 0, back(part, lag), 0, lags.length);
            }
            for (int row = 0; row < fadeRows; row++) {
                float start = kept < ring[0].length - 1 ? rise(row) : 1;
                for (int k = 0; k < lags.length; k++) {
                    oldEchoes[part][row][k] = row < oldLags[k] ? old.back(part, oldLags[k] - row)[k] : 0;
                    back(part, kept - row)[k] *= start;
                }
            }
        }
    }

    void reset() {
        for (float[][] part : ring) {
            for (float[] row : part) {
                Arrays.fill(row, 0);
            }
        }
        faded = fadeRows;
    }
}
