package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.Groups;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The swappable parts of the codec, whose public interfaces describe these methods. */
public interface CodecParts {
    /** Returns a masking model at work on one channel, which takes powers and writes thresholds. */
    BiConsumer<float[], float[]> masker(int bins, double binHz, double hopSeconds);

    double noise(double signal, double threshold, double level);

    int quantize(float steps);

    /** Returns null if {@link #quantize} is all there is. */
    @Nullable
    Groups groups();

    boolean fillsNoise();
}
