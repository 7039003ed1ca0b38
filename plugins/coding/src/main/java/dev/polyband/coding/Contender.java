package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.sweep.Outside;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;

/** A codec as a sweep runs it, be it ours or not. */
interface Contender {
    /** What an encoder can tell of its bank; NaN for what it cannot. */
    record Insight(double codingGainDb, double perceptualEntropy) {}

    /** Returns the extension of its files. */
    String extension();

    /** Returns text that changes if its results would. */
    String fingerprint();

    Insight encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException;

    /** Writes a WAV file of 16 bits, or else of floats. */
    void decode(Path coded, Path wav, boolean sixteenBits) throws IOException;

    record Own(Codec codec, String fingerprint) implements Contender {
        Own(Codec codec) {
            this(codec, (codec.isAdaptive() ? 0 : Banks.toJson(codec.bank()).hashCode()) + " " + codec.fillsNoise());
        }

        @Override
        public String extension() {
            return "pbc";
        }

        @Override
        public Insight encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException {
            Codec.Encoded encoded = codec.encode(wav, coded, kilobitsPerSecond);
            return new Insight(encoded.codingGainDb(), encoded.perceptualEntropy());
        }

        @Override
        public void decode(Path coded, Path wav, boolean sixteenBits) throws IOException {
            Codec.decode(coded, wav, sixteenBits ? Encoding.S16 : Encoding.F32);
        }
    }

    record Foreign(Outside codec, String fingerprint) implements Contender {
        @Override
        public String extension() {
            return codec.extension();
        }

        @Override
        public Insight encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException {
            codec.encode(wav, coded, kilobitsPerSecond);
            return new Insight(Double.NaN, Double.NaN);
        }

        @Override
        public void decode(Path coded, Path wav, boolean sixteenBits) throws IOException {
            codec.decode(coded, wav, sixteenBits);
        }
    }
}
