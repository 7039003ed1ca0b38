package dev.polyband.coding;

import java.io.IOException;

/**
 * Any codec, as a {@link Sweep} sees it: one function from audio and a rate to audio and a size.
 *
 * <pre>{@code
 * Coder eightBits = (clip, kbps) -> {
 *     float[][] audio = clip.samples();
 *     for (float[] x : audio) for (int n = 0; n < x.length; n++) x[n] = Math.round(127 * x[n]) / 127f;
 *     return Decode.of(audio, audio.length * audio[0].length);
 * };
 * }</pre>
 */
@FunctionalInterface
public interface Coder {
    /**
     * Codes a clip and decodes it again. Several threads call it at once. What it throws becomes the failure of one row.
     *
     * @param kilobitsPerSecond the rate to aim at, for all channels together
     */
    Decode code(Clip clip, double kilobitsPerSecond) throws IOException;
}
