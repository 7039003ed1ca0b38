package dev.polyband.coding;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.coding.internal.Coded;
import dev.polyband.coding.internal.Coding;
import dev.polyband.coding.internal.DecodedFile;
import dev.polyband.coding.internal.adaptive.AdaptiveEncoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.Output;
import dev.polyband.reports.internal.Numbers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A perceptual codec with parts to swap, on a bank that follows the signal or on any critically sampled one. Immutable. Decoding
 * a file needs none of the parts.
 *
 * <pre>{@code
 * Codec codec = Codec.adaptive(); // or Codec.of(Banks.preset("cosine-32"))
 * codec.encode(Path.of("take.wav"), Path.of("take.pbc"), 128); // kbit/s
 * Codec.decode(Path.of("take.pbc"), Path.of("coded.wav"), null); // in the original's encoding
 * }</pre>
 */
public final class Codec implements Coder {
    /**
     * What encoding did.
     *
     * @param frames the audio's length in samples a channel
     * @param kilobitsPerSecond the file's rate, without {@code bankBytes}
     * @param bankBytes the size of a bank that had to be stored whole; 0 for one that is stored by name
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
        static Decoded of(DecodedFile.Result output) {
            return new Decoded(output.frames(), output.clippedSamples(), output.warnings());
        }
    }

    /** A file counts as larger than its rate from this share on. */
    private static final double TOLERANCE = 0.02;

    private final @Nullable Bank bank;
    private final Choices choices;

    private Codec(@Nullable Bank bank, Choices choices) {
        this.bank = bank;
        this.choices = choices;
    }

    /**
     * Returns the codec that fits its resolution in time and frequency to the signal, which is the best one. It has
     * {@code MaskingModel.excitation()}, {@code Allocator.selfMasking(0.2)} and {@code Quantizer.rounding(0.4)}.
     */
    public static Codec adaptive() {
        return new Codec(
                null,
                new Choices(
                        MaskingModel.excitation(),
                        Allocator.selfMasking(0.2),
                        OwnGroups.of(Quantizer.rounding(Coding.BIAS)),
                        true));
    }

    /**
     * Returns the codec on one fixed bank, with the standard model, {@code Allocator.shaping(0.7)} and
     * {@code Quantizer.rounding(0.4)}.
     */
    public static Codec of(Bank bank) {
        Coding.requireCritical(bank);
        return new Codec(
                bank,
                new Choices(
                        MaskingModel.standard(),
                        Allocator.shaping(Coding.SHAPING),
                        OwnGroups.of(Quantizer.rounding(Coding.BIAS)),
                        true));
    }

    public Codec withModel(MaskingModel model) {
        return new Codec(bank, new Choices(model, choices.allocator(), choices.rounding(), choices.fillsNoise()));
    }

    public Codec withAllocator(Allocator allocator) {
        return new Codec(bank, new Choices(choices.model(), allocator, choices.rounding(), choices.fillsNoise()));
    }

    public Codec withQuantizer(Quantizer quantizer) {
        OwnGroups old = choices.rounding();
        return with(new OwnGroups(quantizer, null, old.inverse(), old.cost()));
    }

    /** Returns a codec whose quantiser sees whole groups. */
    public Codec withQuantizer(GroupQuantizer quantizer) {
        OwnGroups old = choices.rounding();
        return with(new OwnGroups(old.scalar(), quantizer, old.inverse(), old.cost()));
    }

    /** Returns a codec that decodes the quantiser's symbols in its own way. It works in a sweep, and writes no files. */
    public Codec withInverse(GroupQuantizer.Inverse inverse) {
        OwnGroups old = choices.rounding();
        return with(new OwnGroups(old.scalar(), old.quantizer(), inverse, old.cost()));
    }

    /**
     * Returns a codec whose symbols count as an estimate says, while all else is counted as it is coded. It works in a sweep, and
     * writes no files.
     */
    public Codec withCost(GroupQuantizer.Cost cost) {
        OwnGroups old = choices.rounding();
        return with(new OwnGroups(old.scalar(), old.quantizer(), old.inverse(), cost));
    }

    private Codec with(OwnGroups rounding) {
        return new Codec(bank, new Choices(choices.model(), choices.allocator(), rounding, choices.fillsNoise()));
    }

    /** Returns a codec that leaves silent what it rounds to zero. That gives a better SNR, and a duller sound. */
    public Codec withoutNoiseFilling() {
        return new Codec(bank, new Choices(choices.model(), choices.allocator(), choices.rounding(), false));
    }

    /**
     * Codes an audio file in constant memory, at a rate for all channels together. A fixed bank holds that rate in every half
     * second. The adaptive codec holds it over about 11 s, and keeps the whole file within it.
     *
     * @throws IllegalStateException if the codec has an inverse or a cost of its own
     */
    public Encoded encode(Path audio, Path pbc, double kilobitsPerSecond) throws IOException {
        checkRate(kilobitsPerSecond);
        if (!choices.rounding().suitsFiles()) {
            throw new IllegalStateException(
                    "a codec with its own inverse or cost writes no .pbc file, since that would decode"
                            + " wrongly or miss its rate; run it in a Sweep, or call code");
        }
        try (AudioReader reader = AudioReader.open(audio)) {
            AudioInfo info = reader.info();
            Coded coded = Output.write(pbc, audio, encoder(reader, kilobitsPerSecond));
            double reached = coded.frames() == 0 ? 0 : coded.bytes() / 125.0 * info.sampleRateHz() / coded.frames();
            List<String> warnings = new ArrayList<>(reader.warnings());
            if (reached > (1 + TOLERANCE) * kilobitsPerSecond) {
                warnings.add(
                        Numbers.format("the file takes %.1f kbit/s, not ", reached) + Numbers.text(kilobitsPerSecond)
                                + ", since its headers need more than that rate gives for so short a time");
            }
            return new Encoded(
                    coded.frames(), reached, coded.bankBytes(), coded.codingGainDb(), entropy(coded, info), warnings);
        }
    }

    private Output.Content<Coded> encoder(AudioReader reader, double kilobitsPerSecond) {
        return bank == null
                ? new AdaptiveEncoder(reader, choices, kilobitsPerSecond)::run
                : new StreamEncoder(reader, bank, choices, kilobitsPerSecond)::run;
    }

    private static double entropy(Coded coded, AudioInfo info) {
        return coded.entropyBits() / (double) Math.max(1, coded.frames() * info.channels());
    }

    /** A code that only this codec can read stays in memory. */
    @Override
    public Decode code(Clip clip, double kilobitsPerSecond) throws IOException {
        checkRate(kilobitsPerSecond);
        Path wav = clip.scratchFile(".wav");
        OwnGroups rounding = choices.rounding();
        Coded coded;
        Decode decode;
        try (AudioReader reader = AudioReader.open(clip.wav())) {
            if (rounding.suitsFiles()) {
                Path pbc = clip.scratchFile(".pbc");
                coded = Output.write(pbc, clip.wav(), encoder(reader, kilobitsPerSecond));
                decode(pbc, wav, null);
                decode = Decode.of(wav, pbc);
            } else {
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                coded = encoder(reader, kilobitsPerSecond).writeTo(bytes);
                StreamDecoder.run(new ByteArrayInputStream(bytes.toByteArray()), clip.wav(), wav, null, rounding);
                decode = Decode.of(wav, (double) (coded.bytes() + coded.bankBytes()));
            }
        }
        Decode.Details details =
                new Decode.Details((double) coded.bytes(), coded.codingGainDb(), entropy(coded, clip.info()), true);
        return (rounding.cost() == null ? decode : decode.estimated()).with(details);
    }

    static void checkRate(double kilobitsPerSecond) {
        if (!(kilobitsPerSecond >= 1 && kilobitsPerSecond <= 50_000)) {
            throw new IllegalArgumentException(
                    "the bit rate must be from 1 to 50000 kbit/s, not " + Numbers.text(kilobitsPerSecond));
        }
    }

    /** Decodes what is intact of a file. A null encoding is that of the original. */
    public static Decoded decode(Path pbc, Path audio, @Nullable Encoding encoding) throws IOException {
        return Decoded.of(StreamDecoder.run(pbc, audio, encoding));
    }
}
