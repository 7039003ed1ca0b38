package dev.polyband;

import java.util.List;

/**
 * The shape of every block of one stream.
 *
 * @param bands the bands, lowest first
 * @param sampleRateHz the rate of the audio
 * @param channels the number of channels
 * @param maxFrames the most frames that a block holds
 */
public record SubbandLayout(List<Band> bands, double sampleRateHz, int channels, int maxFrames) {
    public SubbandLayout {
        bands = List.copyOf(bands);
    }
}
