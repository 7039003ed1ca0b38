package dev.polyband.live.internal;

import java.util.Arrays;
import java.util.List;

/**
 * Joins two sets of channels, by speaker.
 *
 * <p>A speaker that is missing is folded into its neighbours at -3 dB, and the LFE is left out, as in the downmixes of
 * ITU-R BS.775. The whole is then scaled so that it cannot clip. Mono goes to both front speakers, and is the average of
 * the two. Channels that are merely numbered repeat in turn, or are averaged in turn.
 */
public final class ChannelMap {
    private static final double HALF_POWER = Math.sqrt(0.5);
    private static final List<Speaker> FRONT = List.of(Speaker.LEFT, Speaker.RIGHT);

    /** For each channel that is written, the weight of each that is read. */
    private final float[][] weights;

    public ChannelMap(Channels from, Channels to) {
        boolean bySpeaker = !from.equals(to)
                && !from.speakers().isEmpty()
                && (to.count() == 1 || to.speakers().containsAll(FRONT));
        weights = bySpeaker ? bySpeaker(from, to) : inTurn(from.count(), to.count());
    }

    private static float[][] inTurn(int from, int to) {
        float[][] weights = new float[to][from];
        for (int out = 0; out < to; out++) {
            for (int in = out % from; in < from; in += to) {
                weights[out][in] = 1;
            }
            divide(weights[out], sum(weights[out]));
        }
        return weights;
    }

    private static float[][] bySpeaker(Channels from, Channels to) {
        List<Speaker> speakers = to.count() == 1 ? FRONT : to.speakers();
        float[][] weights = new float[to.count()][from.count()];
        for (int in = 0; in < from.count(); in++) {
            double[] shares = new double[speakers.size()];
            if (from.count() == 1) {
                FRONT.forEach(speaker -> shares[speakers.indexOf(speaker)] = 1);
            } else {
                share(from.speakers().get(in), 1, from.speakers(), speakers, shares);
            }
            for (int out = 0; out < shares.length; out++) {
                weights[out % to.count()][in] += (float) shares[out];
            }
        }
        float loudest = 1;
        for (float[] row : weights) {
            loudest = Math.max(loudest, sum(row));
        }
        for (float[] row : weights) {
            divide(row, loudest);
        }
        return weights;
    }

    private static void share(Speaker speaker, double gain, List<Speaker> from, List<Speaker> to, double[] shares) {
        if (to.contains(speaker)) {
            shares[to.indexOf(speaker)] += gain;
        } else if (to.contains(speaker.twin())) {
            shares[to.indexOf(speaker.twin())] += from.contains(speaker.twin()) ? gain * HALF_POWER : gain;
        } else {
            boolean inFront = speaker == Speaker.LEFT_OF_CENTRE || speaker == Speaker.RIGHT_OF_CENTRE;
            for (Speaker substitute : speaker.substitutes()) {
                share(substitute, inFront ? gain : gain * HALF_POWER, from, to, shares);
            }
        }
    }

    private static float sum(float[] row) {
        float sum = 0;
        for (float weight : row) {
            sum += weight;
        }
        return sum;
    }

    private static void divide(float[] row, float divisor) {
        for (int in = 0; in < row.length; in++) {
            row[in] /= divisor;
        }
    }

    int outputs() {
        return weights.length;
    }

    /** Fills the first arrays of {@code to} from the first of {@code from}, which must be others. It allocates nothing. */
    public void copy(float[][] from, float[][] to, int frames) {
        for (int out = 0; out < weights.length; out++) {
            float[] sum = to[out];
            Arrays.fill(sum, 0, frames, 0);
            for (int in = 0; in < weights[out].length; in++) {
                float weight = weights[out][in];
                float[] samples = from[in];
                if (weight != 0) {
                    for (int n = 0; n < frames; n++) {
                        sum[n] += weight * samples[n];
                    }
                }
            }
        }
    }

    public static void silence(float[][] audio, int from, int to) {
        for (float[] channel : audio) {
            Arrays.fill(channel, from, to, 0);
        }
    }
}
