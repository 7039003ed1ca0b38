package dev.polyband.io;

import dev.polyband.Encoding;
import dev.polyband.internal.Checks;

/**
 * The format of an audio file.
 *
 * @param sampleRateHz from 1 Hz to 12.288 MHz
 * @param channels from 1 to 1024
 * @param encoding how samples are stored
 * @param channelMask the speaker positions, as WAV's extensible header numbers them; 0 if unstated
 */
public record AudioInfo(int sampleRateHz, int channels, Encoding encoding, int channelMask) {
    public AudioInfo {
        Checks.inRange("the sample rate", sampleRateHz, 1, 12_288_000);
        Checks.inRange("channels", channels, 1, 1024);
    }

    /** Describes a file without speaker positions. */
    public AudioInfo(int sampleRateHz, int channels, Encoding encoding) {
        this(sampleRateHz, channels, encoding, 0);
    }
}
