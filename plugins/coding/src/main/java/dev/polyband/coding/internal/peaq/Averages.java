package dev.polyband.coding.internal.peaq;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Weighted means over time, for each channel, of the frames between the reference's first and last sound (5.2.4.4). The end is
 * not known while the audio streams, so a quiet frame is counted only once a later one has sound.
 *
 * @param <Q> the quantities
 */
final class Averages<Q extends Enum<Q>> {
    /** Five samples in a row are sound if their magnitudes sum to more than this. */
    private static final double SOUND = 200.0 / 32_768;

    private final int channels;
    private final double[] running;
    private final double[] counted;
    private boolean started;
    private boolean sounding;

    Averages(Class<Q> quantities, int channels) {
        this.channels = channels;
        running = new double[2 * channels * quantities.getEnumConstants().length];
        counted = running.clone();
    }

    /** Starts a frame, given the reference's samples, and tells whether the frame has sound. */
    boolean begin(float[][] reference, int length) {
        sounding = false;
        for (float[] x : reference) {
            double sum = 0;
            for (int n = 0; n < length && !sounding; n++) {
                sum += Math.abs(x[n]) - (n < 5 ? 0 : Math.abs(x[n - 5]));
                sounding = sum > SOUND;
            }
        }
        started |= sounding;
        return sounding;
    }

    void add(Q quantity, int channel, double value) {
        add(quantity, channel, value, 1);
    }

    void add(Q quantity, int channel, double value, double weight) {
        if (started) {
            running[index(quantity, channel)] += weight * value;
            running[index(quantity, channel) + 1] += weight;
        }
    }

    void end() {
        if (sounding) {
            System.arraycopy(running, 0, counted, 0, running.length);
        }
    }

    boolean hasStarted() {
        return started;
    }

    boolean has(Q quantity) {
        return IntStream.range(0, channels).anyMatch(c -> counted[index(quantity, c) + 1] > 0);
    }

    double mean(Q quantity) {
        return mean(quantity, DoubleUnaryOperator.identity());
    }

    /** Maps each channel's mean, and returns the mean of the channels that have one (5.3), or else 0. */
    double mean(Q quantity, DoubleUnaryOperator map) {
        return IntStream.range(0, channels)
                .map(c -> index(quantity, c))
                .filter(i -> counted[i + 1] > 0)
                .mapToDouble(i -> map.applyAsDouble(counted[i] / counted[i + 1]))
                .average()
                .orElse(0);
    }

    @SuppressWarnings("EnumOrdinal") // It only places the sums in an array.
    private int index(Q quantity, int channel) {
        return 2 * (quantity.ordinal() * channels + channel);
    }
}
