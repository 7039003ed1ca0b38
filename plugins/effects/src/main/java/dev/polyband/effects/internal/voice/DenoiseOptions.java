package dev.polyband.effects.internal.voice;

import dev.polyband.plugin.Moving;
import java.util.List;

/**
 * The settings of a denoiser.
 *
 * @param sample the noise powers of each channel, or none if the noise is to be tracked
 * @param learnSeconds how much of the sound to come is taken for the noise, or 0
 * @param learnRequest rises with each request to learn
 */
record DenoiseOptions(
        Material material,
        Moving floorDb,
        Moving biasDb,
        double trackSeconds,
        List<float[]> sample,
        double learnSeconds,
        int learnRequest) {
    boolean learnsLike(DenoiseOptions other) {
        return learnSeconds > 0 && learnSeconds == other.learnSeconds && learnRequest <= other.learnRequest;
    }
}
