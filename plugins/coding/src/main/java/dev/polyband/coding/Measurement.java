package dev.polyband.coding;

import dev.polyband.coding.internal.signal.ScratchAudio;
import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.Figure;
import dev.polyband.coding.internal.sweep.Journal;
import dev.polyband.coding.internal.sweep.Journal.Verdict;
import dev.polyband.coding.internal.sweep.KeptDecode;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One file through one coder at one rate. The coder always runs, since nothing else can show that it is unchanged. Only the measuring
 * is spared, where the journal has it for the very same samples.
 *
 * @param figures by their columns
 * @param reused whether the verdict is from the journal
 * @param warnings what was wrong with the original
 */
record Measurement(
        Map<String, Double> figures, Decode.Size size, Verdict verdict, boolean reused, List<String> warnings) {
    /** A codec may drop a frame or two. With more missing, its rate would be counted over time that it did not code. */
    private static final double MOST_MISSING_SECONDS = 0.2;

    /** A variable rate may stray, but a size that is off by this factor is more likely a slip, such as bits for bytes. */
    private static final double FAR_FACTOR = 2;

    /** Keeps the coded file and the decode as it was judged, if it is given places for them. */
    static Measurement run(Path file, Coder coder, double kbps, Journal journal, Decodes.@Nullable Places places)
            throws IOException {
        try (Clip clip = Clip.of(file)) {
            if (clip.isSilent()) {
                throw new IOException(file + (clip.frames() == 0 ? " holds no audio" : " is silent"));
            }
            Decode decode = code(coder, clip, kbps);
            Path audio = decode.audio(clip);
            Decode.Details details = decode.details;
            String key = key(journal, clip, audio, details);
            Optional<Verdict> known = journal.find(key);
            Verdict verdict = known.isPresent() ? known.get() : judge(clip, audio, details);
            if (known.isEmpty()) {
                journal.add(key, verdict);
            }
            if (places != null) {
                Decodes.withdraw(places);
                if (decode.coded != null) {
                    journal.keep(decode.coded, places.coded(), file);
                }
                try (Clip levelled = Clip.of(audio, (float) (1 / verdict.gain()))) {
                    journal.keep(levelled.wav(), places.decode(), file);
                }
            }
            double kbpsOfAByte = clip.info().sampleRateHz() / 125.0 / (double) clip.frames();
            Map<String, Double> figures = new LinkedHashMap<>(verdict.figures());
            figures.put(Figure.KBPS.column, decode.bytes() * kbpsOfAByte);
            figures.put(Figure.PAYLOAD.column, details.payloadBytes() * kbpsOfAByte);
            figures.put(Figure.CODING_GAIN.column, details.codingGainDb());
            figures.put(Figure.ENTROPY.column, details.perceptualEntropy());
            figures.put(Figure.REMOVED_GAIN.column, Pair.decibels(verdict.gain()));
            return new Measurement(
                    Collections.unmodifiableMap(figures), decode.size(), verdict, known.isPresent(), clip.warnings());
        }
    }

    private static Decode code(Coder coder, Clip clip, double kbps) throws IOException {
        try {
            return Objects.requireNonNull(coder.code(clip, kbps), "the coder returned null");
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            throw new IOException(
                    Objects.requireNonNullElse(e.getMessage(), e.toString())
                            .replace(clip.wav().toString(), "the original"),
                    e);
        } catch (RuntimeException | AssertionError | LinkageError | StackOverflowError e) {
            throw new IOException(e.toString(), e);
        }
    }

    private static String key(Journal journal, Clip clip, Path decode, Decode.Details details) throws IOException {
        if (!Files.isReadable(decode)) {
            throw new IOException("the decode " + decode + " is missing, or cannot be read");
        }
        return journal.key(clip.wav(), decode, String.valueOf(details.keepsLevel()));
    }

    private static Verdict judge(Clip clip, Path decode, Decode.Details details) throws IOException {
        try (ScratchAudio reference = ScratchAudio.of(clip.wav());
                ScratchAudio test = ScratchAudio.of(decode)) {
            if (test.channels != reference.channels) {
                throw Decode.otherChannels(clip, test.channels);
            }
            if (test.rateHz != reference.rateHz && test.frames == reference.frames) {
                throw new IOException("the decode has as many samples as the original, but is marked as " + test.rateHz
                        + " Hz and not " + reference.rateHz + " Hz");
            }
            if (test.silent) {
                throw new IOException("the decode is " + (test.frames == 0 ? "empty" : "silent"));
            }
            Pair.Levelling levelling = details.keepsLevel() ? Pair.Levelling.LARGE : Pair.Levelling.FIXED;
            Pair pair = new Pair(clip.wav(), reference, decode, test, levelling);
            long missing = reference.frames - pair.alignment.reference().frames;
            if (missing > Math.min(MOST_MISSING_SECONDS * reference.rateHz, reference.frames / 2.0)) {
                throw new IOException(
                        Numbers.format("the decode lacks %.2f s of the original", (double) missing / reference.rateHz));
            }
            List<String> remarks = new ArrayList<>();
            test.warnings.forEach(line -> remarks.add(line.replace(decode.toString(), "the test")));
            if (test.rateHz < reference.rateHz) {
                remarks.add("the test is at " + test.rateHz + " Hz, and was resampled to " + reference.rateHz + " Hz");
            }
            Comparison comparison = Comparison.of(pair, List.of(), remarks);
            return new Verdict(pair.removedGain, figures(comparison), comparison.warnings());
        } catch (IOException e) {
            throw new IOException(String.valueOf(e.getMessage()).replace(decode.toString(), "the decode"), e);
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
        List<String> lines = new ArrayList<>(verdict.warnings());
        double kbps = figures.getOrDefault(Figure.PAYLOAD.column, Double.NaN);
        if (Math.max(kbps / what.requestedKbps(), what.requestedKbps() / kbps) > FAR_FACTOR) {
            lines.add(Numbers.format("the code takes %.1f kbit/s, not ", kbps) + Numbers.text(what.requestedKbps()));
        }
        if (Math.abs(Pair.decibels(verdict.gain())) > Pair.MOST_HEADROOM_DB) {
            lines.add(Numbers.format("the test's gain is %+.2f dB, which was removed", Pair.decibels(verdict.gain())));
        }
        Stream<String> compared = lines.stream()
                // What is left of a gain comes of the coding. A fraction of a sample is a slip that the coder can mend.
                .filter(line -> !line.contains("--match") || line.contains("fractional delay"))
                .map(line -> line.replaceFirst("; --match.*", ""))
                .map(line ->
                        what.file() + (line.matches("the (test|code).*") ? " by " + what.codec() : "") + ": " + line);
        return Stream.concat(warnings.stream(), compared).toList();
    }
}
