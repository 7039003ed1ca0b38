package dev.polyband.coding.internal.adaptive;

import java.util.function.BiConsumer;

/** The swappable parts of the codec, whose public interfaces describe these methods. */
public interface CodecParts {
    /** Returns a masking model at work on one channel, which takes powers and writes thresholds. */
    BiConsumer<float[], float[]> masker(int bins, double binHz, double hopSeconds);

    double noise(double signal, double threshold, double level);

    int quantize(float steps);

    boolean fillsNoise();
}
