package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.Scratch;
import dev.polyband.coding.internal.sweep.Folders;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One file through one codec at one rate. Every codec gets the same samples, as a WAV file without tags.
 *
 * @param kbps the coded file's size over the original's length
 * @param warnings what was wrong with the original
 */
record Trial(double kbps, Contender.Insight insight, Comparison comparison, List<String> warnings) {
    /** Where the copy of the original, the coded file and the decode are to be kept. */
    record Places(Path reference, Path coded, Path decode) {}

    private record Original(long frames, int rateHz, boolean sixteenBits, List<String> warnings) {}

    static Trial run(Path file, Contender codec, double kbps, @Nullable Places places) throws IOException {
        try (Scratch wav = new Scratch(".wav");
                Scratch coded = new Scratch("." + codec.extension());
                Scratch decoded = new Scratch(".wav")) {
            Original original = copy(file, wav.path);
            Contender.Insight insight;
            Comparison comparison;
            try {
                insight = codec.encode(wav.path, coded.path, kbps);
                codec.decode(coded.path, decoded.path, original.sixteenBits);
                comparison = Comparison.of(wav.path, decoded.path);
            } catch (IOException e) {
                throw new IOException(
                        String.valueOf(e.getMessage())
                                .replace(wav.path.toString(), "the original")
                                .replace(coded.path.toString(), "the coded file")
                                .replace(decoded.path.toString(), "the decode")
                                .replace("; convert one", ""),
                        e);
            }
            if (places != null) {
                Folders.copy(wav.path, places.reference);
                Folders.copy(coded.path, places.coded);
                Folders.copy(decoded.path, places.decode);
            }
            return new Trial(
                    Files.size(coded.path) / 125.0 * original.rateHz / original.frames,
                    insight,
                    comparison,
                    original.warnings);
        }
    }

    /** Returns the original's warnings, and those of the comparison with the names that they concern. */
    List<String> remarks(String file, String codec) {
        Stream<String> compared = comparison.warnings().stream()
                // A gain or a delay is the codec's own doing, and so is rightly counted against it.
                .filter(line -> !line.contains("--match"))
                .map(line -> file + (line.startsWith("the test") ? " by " + codec : "") + ": " + line);
        return Stream.concat(warnings.stream(), compared).toList();
    }

    private static Original copy(Path file, Path wav) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            AudioInfo info = reader.info();
            boolean sixteenBits = info.encoding().bits() <= 16;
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
                    writer.write(block, 0, count);
                    sounds = sounds || sounds(block, count, sixteenBits ? 0x1p-16f : 0);
                }
                writer.commit();
            }
            if (!sounds) {
                throw new IOException(file + (frames == 0 ? " holds no audio" : " is silent"));
            }
            return new Original(frames, info.sampleRateHz(), sixteenBits, reader.warnings());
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
