package dev.polyband.coding.internal.sweep;

import java.io.IOException;
import java.nio.file.Path;

/** A codec as a sweep runs it, be it ours or not. */
public interface Contender {
    /**
     * What an encoder can tell of its work.
     *
     * @param payloadBytes the coded audio, without the file's headers and container
     * @param codingGainDb NaN if it is not known, as is {@code perceptualEntropy}
     */
    record Insight(long payloadBytes, double codingGainDb, double perceptualEntropy) {}

    /** Returns the extension of its files. */
    String extension();

    Insight encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException;

    /** Writes a WAV file of 16 bits, or else of floats. */
    void decode(Path coded, Path wav, boolean sixteenBits) throws IOException;
}
