package dev.polyband.coding.internal.signal;

import java.io.IOException;

/** Where a signal's energy is, by channel and over time, apart from any constant offset. */
public final class Envelope {
    private static final int MOST_POINTS = 4096;

    private final long frames;
    private final long stride;
    private final double[] means;
    private final double[] ofChannels;

    /** The energy before each point. */
    private final double[] before;

    public Envelope(Signal signal) throws IOException {
        frames = signal.frames;
        int length = signal.blockLength() / 8;
        stride = length * (1 + frames / length / MOST_POINTS);
        means = new double[signal.channels];
        ofChannels = new double[signal.channels];
        before = new double[(int) (frames / stride) + 2];
        float[][] block = new float[signal.channels][length];
        for (long start = 0; start < frames; start += length) {
            int count = (int) Math.min(length, frames - start);
            signal.read(start, block, 0, count);
            for (int c = 0; c < block.length; c++) {
                double sum = 0;
                double squares = 0;
                for (int n = 0; n < count; n++) {
                    sum += block[c][n];
                    squares += (double) block[c][n] * block[c][n];
                }
                means[c] += sum / frames;
                ofChannels[c] += squares - sum * sum / count;
                before[(int) (start / stride) + 1] += squares - sum * sum / count;
            }
        }
        for (int i = 1; i < before.length; i++) {
            before[i] += before[i - 1];
        }
    }

    double mean(int channel) {
        return means[channel];
    }

    /** Returns the channel that is loudest in both signals together, and so is not one that either lacks. */
    int loudestChannel(Envelope other) {
        int loudest = 0;
        for (int c = 1; c < ofChannels.length; c++) {
            boolean louder = ofChannels[c] * other.ofChannels[c] > ofChannels[loudest] * other.ofChannels[loudest];
            loudest = louder ? c : loudest;
        }
        return loudest;
    }

    /** Returns the start of the loudest stretch of a length. */
    public long loudestStart(long length) {
        int points = (int) Math.max(1, Math.min(before.length - 1, length / stride));
        int best = 0;
        for (int i = 1; i + points < before.length; i++) {
            best = before[i + points] - before[i] > before[best + points] - before[best] ? i : best;
        }
        return Math.max(0, Math.min(best * stride, frames - length));
    }
}
