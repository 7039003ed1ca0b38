package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.sweep.Contender;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Our codec in a sweep. */
record OwnCodec(Codec codec) implements Contender {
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
