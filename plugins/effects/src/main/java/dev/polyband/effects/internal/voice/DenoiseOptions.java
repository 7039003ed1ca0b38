package dev.polyband.effects.internal.voice;

import java.util.List;

/**
 * The settings of a denoiser.
 *
 * @param floor the least gain, as an amplitude
 * @param bias the factor on the noise's power
 * @param sample the noise powers of each channel, or none if the noise is to be tracked
 * @param learnSeconds how much of the sound to come is taken for the noise, or 0
 * @param learnRequest rises with each request to learn
 */
record DenoiseOptions(
        Material material,
        float floor,
        float bias,
        double trackSeconds,
        List<float[]> sample,
        double learnSeconds,
        int learnRequest) {
    boolean learnsLike(DenoiseOptions other) {
        return learnSeconds > 0 && learnSeconds == other.learnSeconds && learnRequest <= other.learnRequest;
    }
}
