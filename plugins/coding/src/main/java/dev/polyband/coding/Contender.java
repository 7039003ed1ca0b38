package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.sweep.ExternalCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A codec as a sweep runs it, be it ours or not. */
interface Contender {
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

    record Own(Codec codec) implements Contender {
        @Override
        public String extension() {
            return "pbc";
        }

        @Override
        public Insight encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException {
            Codec.Encoded encoded = codec.encode(wav, coded, kilobitsPerSecond);
            return new Insight(
                    Files.size(coded) - encoded.bankBytes(), encoded.codingGainDb(), encoded.perceptualEntropy());
        }

        @Override
        public void decode(Path coded, Path wav, boolean sixteenBits) throws IOException {
            Codec.decode(coded, wav, sixteenBits ? Encoding.S16 : Encoding.F32);
        }
    }

    record Foreign(ExternalCodec codec) implements Contender {
        @Override
        public String extension() {
            return codec.extension();
        }

        @Override
        public Insight encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException {
            codec.encode(wav, coded, kilobitsPerSecond);
            return new Insight(ExternalCodec.payloadBytes(coded), Double.NaN, Double.NaN);
        }

        @Override
        public void decode(Path coded, Path wav, boolean sixteenBits) throws IOException {
            codec.decode(coded, wav, sixteenBits);
        }
    }
}
