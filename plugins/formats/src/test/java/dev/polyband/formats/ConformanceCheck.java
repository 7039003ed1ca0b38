package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public conformance files, which are not part of the project. It runs only by name; see docs/development.md. */
class ConformanceCheck {
    private static List<Path> files(String property, String extension) throws IOException {
        try (Stream<Path> all = Files.list(Path.of(Objects.requireNonNull(System.getProperty(property), property)))) {
            List<Path> files = all.filter(file -> file.toString().endsWith(extension))
                    .sorted()
                    .toList();
            assertThat(files).isNotEmpty();
            return files;
        }
    }

    @Test
    void theFlacSubsetEqualsTheReferenceDecoder(@TempDir Path folder) throws IOException {
        List<Path> files = files("flac.subset", ".flac");
        for (Path file : files) {
            new Shop(folder).assertReads(file.toString(), Shop.FLAC, 0);
        }
        System.out.println("FLAC files equal: " + files.size());
    }

    @Test
    void eachMpegVectorIsRightOrTold(@TempDir Path folder) throws IOException {
        Map<String, List<String>> outcomes = new TreeMap<>();
        for (Path file : files("mpeg.vectors", ".bit")) {
            String outcome;
            try {
                Shop.Audio audio = new Shop(folder).read(file.toString());
                Path reference = Path.of(file.toString().replace(".bit", ".pcm"));
                boolean right = Files.exists(reference) && matches(audio, Files.readAllBytes(reference));
                outcome = right ? "right" : audio.warnings().isEmpty() ? "wrong" : "damaged, with a warning";
            } catch (IOException e) {
                outcome = "refused";
            }
            outcomes.computeIfAbsent(outcome, key -> new ArrayList<>())
                    .add(file.getFileName().toString());
        }
        outcomes.forEach((outcome, names) -> System.out.println("MPEG " + outcome + ": " + names.size() + " " + names));
        assertThat(outcomes).doesNotContainKey("wrong");
    }

    /**
     * A reference has 16 bits, may lack the last frame or be filled up to whole blocks of 64 kB, and holds one channel of a mono frame. So
     * each stretch must match in the first channel, as mono or as stereo, and in the second but for one frame, where stereo sets in.
     */
    private static boolean matches(Shop.Audio audio, byte[] bytes) {
        ShortBuffer pcm = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
        float[][] samples = audio.samples();
        int stretch = 192;
        int done = 0;
        int misses = 0;
        for (int channels = samples.length; done < audio.frames() && pcm.hasRemaining(); done += stretch) {
            if (!agrees(samples[0], done, stretch, pcm, 0, channels)) {
                channels = samples.length + 1 - channels;
                if (!agrees(samples[0], done, stretch, pcm, 0, channels)) {
                    return false;
                }
            }
            misses += channels == 1 || agrees(samples[1], done, stretch, pcm, 1, channels) ? 0 : stretch;
            pcm.position(Math.min(pcm.limit(), pcm.position() + stretch * channels));
        }
        boolean whole = pcm.remaining() < (pcm.limit() % 32_768 == 0 ? 32_768 : 1);
        return whole && misses <= 1152 && audio.frames() - done <= 1152;
    }

    private static boolean agrees(float[] ours, int from, int length, ShortBuffer pcm, int channel, int channels) {
        for (int n = 0, at = pcm.position() + channel; n < length && at < pcm.limit(); n++, at += channels) {
            if (Math.abs(Math.max(-1, Math.min(1, ours[from + n])) * 32_768 - pcm.get(at)) > 2) {
                return false;
            }
        }
        return true;
    }
}
