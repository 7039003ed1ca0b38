package dev.polyband.coding;

import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.adaptive.CodecParts;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The parts that a codec was given. */
record Choices(MaskingModel model, Allocator allocator, OwnGroups rounding, boolean fillsNoise) implements CodecParts {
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
        return rounding.scalar().quantize(steps);
    }

    @Override
    public @Nullable Groups groups() {
        return rounding.isUsed() ? rounding : null;
    }
}
