package dev.polyband.coding;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.coding.internal.Coding;
import dev.polyband.coding.internal.Packet;
import dev.polyband.coding.internal.Playout;
import dev.polyband.coding.internal.StreamDecoder;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.Output;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A perceptual codec on any critically sampled bank, with parts to swap. Immutable. Decoding needs none of the parts.
 *
 * <pre>{@code
 * Codec codec = Codec.of(Banks.preset("cosine-32"));
 * codec.encode(Path.of("take.wav"), Path.of("take.pbc"), 128); // kbit/s
 * Codec.decode(Path.of("take.pbc"), Path.of("coded.wav"), null); // in the original's encoding
 * }</pre>
 */
public final class Codec {
    /**
     * What encoding did.
     *
     * @param frames the audio's length in samples a channel
     * @param kilobitsPerSecond the file's rate, without the stored bank
     * @param codingGainDb the audio's power over the geometric mean of the bands'
     * @param perceptualEntropy the bits a sample that Gaussian bands would need to keep their noise at the thresholds
     */
    public record Encoded(
            long frames,
            double kilobitsPerSecond,
            int bankBytes,
            double codingGainDb,
            double perceptualEntropy,
            List<String> warnings) {}

    /**
     * What writing audio from subbands did. The warnings say where the input is damaged.
     *
     * @param frames the audio's length in samples a channel
     */
    public record Decoded(long frames, long clippedSamples, List<String> warnings) {
        static Decoded of(Playout output) {
            return new Decoded(output.frames(), output.clippedSamples(), output.warnings());
        }
    }

    private final Bank bank;
    private final MaskingModel model;
    private final Allocator allocator;
    private final Quantizer quantizer;

    private Codec(Bank bank, MaskingModel model, Allocator allocator, Quantizer quantizer) {
        this.bank = bank;
        this.model = model;
        this.allocator = allocator;
        this.quantizer = quantizer;
    }

    /** Returns the codec with the standard model, {@code Allocator.shaping(0.7)} and {@code Quantizer.rounding(0.4)}. */
    public static Codec of(Bank bank) {
        Coding.requireCritical(bank);
        return new Codec(
                bank, MaskingModel.standard(), Allocator.shaping(Coding.SHAPING), Quantizer.rounding(Coding.BIAS));
    }

    public Codec withModel(MaskingModel model) {
        return new Codec(bank, model, allocator, quantizer);
    }

    public Codec withAllocator(Allocator allocator) {
        return new Codec(bank, model, allocator, quantizer);
    }

    public Codec withQuantizer(Quantizer quantizer) {
        return new Codec(bank, model, allocator, quantizer);
    }

    public Bank bank() {
        return bank;
    }

    /** Codes an audio file at a constant rate, for all channels together, in constant memory. */
    public Encoded encode(Path audio, Path pbc, double kilobitsPerSecond) throws IOException {
        return encode(audio, pbc, kilobitsPerSecond, packet -> {});
    }

    Encoded encode(Path audio, Path pbc, double kilobitsPerSecond, Consumer<Packet> listener) throws IOException {
        checkRate(kilobitsPerSecond);
        try (AudioReader reader = AudioReader.open(audio)) {
            StreamEncoder encoder = new StreamEncoder(reader.info(), bank, model, allocator, quantizer);
            double reached = Output.write(pbc, out -> encoder.run(reader, kilobitsPerSecond, out, listener));
            return new Encoded(
                    encoder.frames(),
                    reached,
                    encoder.bankBytes(),
                    encoder.codingGainDb(),
                    encoder.perceptualEntropy(),
                    reader.warnings());
        }
    }

    static void checkRate(double kilobitsPerSecond) {
        if (!(kilobitsPerSecond >= 1 && kilobitsPerSecond <= 50_000)) {
            throw new IllegalArgumentException(
                    "the bit rate must be from 1 to 50000 kbit/s, not " + Numbers.text(kilobitsPerSecond));
        }
    }

    /** Decodes what is intact of a file. A null encoding is that of the original. */
    public static Decoded decode(Path pbc, Path audio, @Nullable Encoding encoding) throws IOException {
        return Decoded.of(StreamDecoder.run(pbc, audio, encoding, packet -> {}));
    }
}
