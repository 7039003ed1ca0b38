package dev.polyband.coding;

import dev.polyband.coding.internal.adaptive.CodecParts;
import java.util.function.BiConsumer;

/** The parts that a codec was given. */
record Choices(MaskingModel model, Allocator allocator, Quantizer quantizer, boolean fillsNoise) implements CodecParts {
    @Override
    public BiConsumer<float[], float[]> masker(int bins, double binHz, double hopSeconds) {
        return model.start(bins, binHz, hopSeconds)::thresholds;
    }

    @Override
    public double noise(double signal, double threshold, double level) {
        return allocator.noise(signal, threshold, level);
    }

    @Override
    public int quantize(float steps) {
        return quantizer.quantize(steps);
    }
}
