package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.signal.ScratchAudio;
import dev.polyband.coding.internal.sweep.Contender;
import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.Figure;
import dev.polyband.coding.internal.sweep.Journal;
import dev.polyband.coding.internal.sweep.Journal.Verdict;
import dev.polyband.coding.internal.sweep.KeptDecode;
import dev.polyband.internal.ScratchFile;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One file through one codec at one rate. Every codec gets the same samples, as a WAV file without tags. The codec always runs, since
 * nothing else can show that it is unchanged. Only the measuring is spared, where the journal has it for the very same samples.
 *
 * @param figures by their columns
 * @param reused whether the verdict is from the journal
 * @param warnings what was wrong with the original
 */
record Trial(Map<String, Double> figures, Verdict verdict, boolean reused, List<String> warnings) {
    private record Copied(long frames, int rateHz, boolean sounds, boolean sixteenBits, List<String> warnings) {}

    /** Keeps the original, the coded file and the decode as it was judged, if it is given places for them. */
    static Trial run(Path file, Contender codec, double kbps, Journal journal, Decodes.@Nullable Places places)
            throws IOException {
        try (ScratchFile wav = new ScratchFile(".wav");
                ScratchFile coded = new ScratchFile("." + codec.extension());
                ScratchFile decoded = new ScratchFile(".wav");
                ScratchFile levelled = new ScratchFile(".wav")) {
            Copied original = copy(file, wav.path(), 1);
            if (!original.sounds) {
                throw new IOException(file + (original.frames == 0 ? " holds no audio" : " is silent"));
            }
            Contender.Insight insight;
            Optional<Verdict> known;
            Verdict verdict;
            String key;
            try {
                insight = codec.encode(wav.path(), coded.path(), kbps);
                codec.decode(coded.path(), decoded.path(), original.sixteenBits);
                key = journal.key(wav.path(), decoded.path());
                known = journal.find(key);
                verdict = known.isPresent() ? known.get() : judge(wav.path(), decoded.path(), codec);
            } catch (IOException e) {
                throw new IOException(
                        String.valueOf(e.getMessage())
                                .replace(wav.path().toString(), "the original")
                                .replace(coded.path().toString(), "the coded file")
                                .replace(decoded.path().toString(), "the decode")
                                .replace("; convert one", ""),
                        e);
            }
            if (known.isEmpty()) {
                journal.add(key, verdict);
            }
            if (places != null) {
                if (verdict.gain() != 1) {
                    copy(decoded.path(), levelled.path(), (float) (1 / verdict.gain()));
                }
                journal.keep(wav.path(), places.reference(), file);
                journal.keep(coded.path(), places.coded(), file);
                journal.keep(verdict.gain() == 1 ? decoded.path() : levelled.path(), places.decode(), file);
            }
            double kbpsOfAByte = original.rateHz / 125.0 / original.frames;
            Map<String, Double> figures = new LinkedHashMap<>(verdict.figures());
            figures.put(Figure.KBPS.column, Files.size(coded.path()) * kbpsOfAByte);
            figures.put(Figure.PAYLOAD.column, insight.payloadBytes() * kbpsOfAByte);
            figures.put(Figure.CODING_GAIN.column, insight.codingGainDb());
            figures.put(Figure.ENTROPY.column, insight.perceptualEntropy());
            figures.put(Figure.REMOVED_GAIN.column, Pair.decibels(verdict.gain()));
            return new Trial(Collections.unmodifiableMap(figures), verdict, known.isPresent(), original.warnings);
        }
    }

    private static Verdict judge(Path original, Path decode, Contender codec) throws IOException {
        try (ScratchAudio reference = ScratchAudio.of(original);
                ScratchAudio test = ScratchAudio.of(decode)) {
            // Our own codec takes no headroom, and what its rounding loses is part of what a sweep is to show.
            Pair.Levelling levelling = codec instanceof OwnCodec ? Pair.Levelling.LARGE : Pair.Levelling.FIXED;
            Pair pair = new Pair(original, reference, decode, test, levelling);
            List<String> warnings = test.warnings.stream()
                    .map(line -> line.replace(decode.toString(), "the test"))
                    .toList();
            Comparison comparison = Comparison.of(pair, List.of(), warnings);
            return new Verdict(pair.removedGain, figures(comparison), comparison.warnings());
        }
    }

    private static Map<String, Double> figures(Comparison comparison) {
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put(Figure.SNR.column, comparison.overall().snrDb());
        figures.put(Figure.SEGMENTAL_SNR.column, comparison.overall().segmentalSnrDb());
        figures.put(Figure.NMR.column, comparison.overall().nmrDb());
        figures.put(Figure.DISTURBED.column, comparison.overall().disturbedShare());
        Peaq basic = comparison.peaq();
        if (basic != null) {
            figures.putAll(Map.of(Figure.ODG.column, basic.odg(), Figure.DI.column, basic.di()));
            figures.putAll(basic.movs());
        }
        Peaq advanced = comparison.advancedPeaq();
        if (advanced != null) {
            figures.putAll(
                    Map.of(Figure.ADVANCED_ODG.column, advanced.odg(), Figure.ADVANCED_DI.column, advanced.di()));
        }
        return figures;
    }

    /** Returns the original's warnings, and those of the comparison with the names that they concern. */
    List<String> remarks(KeptDecode what) {
        Stream<String> compared = verdict.warnings().stream()
                // What is left of a gain or a delay comes of the coding, and so is rightly counted against it.
                .filter(line -> !line.contains("--match"))
                .map(line -> what.file() + (line.startsWith("the test") ? " by " + what.codec() : "") + ": " + line);
        return Stream.concat(warnings.stream(), compared).toList();
    }

    /** Audio of up to 16 bits stays so unless it is given a gain, which could clip it. */
    private static Copied copy(Path file, Path wav, float gain) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            AudioInfo info = reader.info();
            boolean sixteenBits = info.encoding().bits() <= 16 && gain == 1;
            float[][] block = new float[info.channels()][4096];
            long frames = 0;
            boolean sounds = false;
            try (AudioWriter writer = AudioWriter.create(
                    wav,
                    new AudioInfo(
                            info.sampleRateHz(),
                            info.channels(),
                            sixteenBits ? Encoding.S16 : Encoding.F32,
                            info.channelMask()))) {
                for (int count; (count = reader.read(block, 0, block[0].length)) > 0; frames += count) {
                    for (float[] channel : block) {
                        for (int n = 0; n < count; n++) {
                            channel[n] *= gain;
                        }
                    }
                    writer.write(block, 0, count);
                    sounds = sounds || sounds(block, count, sixteenBits ? 0x1p-16f : 0);
                }
                writer.commit();
            }
            return new Copied(frames, info.sampleRateHz(), sounds, sixteenBits, reader.warnings());
        }
    }

    private static boolean sounds(float[][] block, int count, float floor) {
        for (float[] channel : block) {
            for (int n = 0; n < count; n++) {
                if (Math.abs(channel[n]) > floor) {
                    return true;
                }
            }
        }
        return false;
    }
}
