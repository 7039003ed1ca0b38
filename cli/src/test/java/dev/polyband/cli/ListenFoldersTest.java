package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sounds that {@code listen} makes of folders. */
class ListenFoldersTest {
    private static final int RATE = 24_000;
    private static final int LENGTH = 2 * RATE;

    @TempDir
    Path folder;

    /** Returns bursts of noise, whose rhythm and whose samples have seeds of their own. */
    private static double[] bursts(int rhythm, int samples) {
        double[] levels = new Random(rhythm).doubles(LENGTH / 500).toArray();
        Random random = new Random(100 + samples);
        double[] audio = new double[LENGTH];
        Arrays.setAll(audio, n -> 0.2 * Math.pow(levels[n / 500], 3) * random.nextGaussian());
        return audio;
    }

    private static void write(Path file, int channels, int length, IntToDoubleFunction sample) throws IOException {
        float[] samples = new float[length];
        for (int n = 0; n < length; n++) {
            samples[n] = (float) sample.applyAsDouble(n);
        }
        float[][] audio = new float[channels][];
        Arrays.fill(audio, samples);
        Files.createDirectories(file.getParent());
        Files.deleteIfExists(file);
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(RATE, channels, Encoding.F32))) {
            writer.write(audio, 0, length);
            writer.commit();
        }
    }

    /** Writes two clips, a late and inverted copy at -20 dB, and a stereo one with noise at -20 dB. Returns the options for them. */
    static List<String> systems(Path folder) throws IOException {
        for (String name : List.of("a", "sub/b")) {
            double[] clip = bursts(name.length(), name.length());
            double[] noise = bursts(name.length(), 0);
            write(folder.resolve("originals/" + name + ".wav"), 1, LENGTH, n -> clip[n]);
            write(folder.resolve("q/" + name + ".aiff"), 1, LENGTH + 333, n -> n < 333 ? 0 : -0.1 * clip[n - 333]);
            write(folder.resolve("n/" + name + ".wav"), 2, LENGTH, n -> clip[n] + 0.1 * noise[n]);
        }
        return List.of("--system", "quieter=" + folder.resolve("q"), "noisier=" + folder.resolve("n"));
    }

    static Run listen(Path folder, List<String> options, String... more) {
        List<Object> call = new ArrayList<>(
                List.of("listen", "--reference", folder.resolve("originals"), "-o", folder.resolve("folders")));
        call.addAll(options);
        call.addAll(List.of(more));
        return Run.inProcess(call.toArray());
    }

    /** Returns the first clip's reference, versions and anchors, each with its channels end to end. */
    private List<double[]> sounds() throws IOException {
        String page = Files.readString(folder.resolve("folders/index.html"));
        byte[] plan = Base64.getDecoder().decode(page.replaceFirst("(?s).*?data-plan=\"([^\"]*).*", "$1"));
        JsonObject clip = JsonParser.parseString(new String(plan, StandardCharsets.UTF_8))
                .getAsJsonObject()
                .getAsJsonArray("clips")
                .get(0)
                .getAsJsonObject();
        List<JsonElement> all = new ArrayList<>(List.of(clip.get("reference")));
        Stream.of("versions", "anchors")
                .forEach(kind -> clip.getAsJsonArray(kind).forEach(all::add));
        List<double[]> sounds = new ArrayList<>();
        for (JsonElement sound : all) {
            String name = sound.getAsJsonObject().get("name").getAsString();
            String script = Files.readString(folder.resolve("folders/audio/" + name + ".js"));
            ShortBuffer samples = ByteBuffer.wrap(Base64.getDecoder().decode(script.split("\"", -1)[3]))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asShortBuffer();
            sounds.add(IntStream.range(0, samples.limit())
                    .mapToDouble(n -> samples.get(n) / 32_768.0)
                    .toArray());
        }
        return sounds;
    }

    private static double db(int length, IntToDoubleFunction sample) {
        return 10
                * Math.log10(IntStream.range(0, length)
                        .mapToDouble(sample)
                        .map(x -> x * x)
                        .sum());
    }

    private static double snrDb(double[] x, double[] y) {
        return db(x.length, n -> x[n]) - db(x.length, n -> x[n] - y[n]);
    }

    @Test
    void versionsAreInLineAtOneLevelWithoutAGapAndNoneClips() throws IOException {
        List<String> systems = systems(folder);
        double[] clip = bursts(1, 1);
        write(folder.resolve("originals/a.wav"), 1, LENGTH, n -> 5 * clip[n]);
        write(folder.resolve("cut/a.wav"), 1, LENGTH - 3000, n -> clip[n + 1000]);
        listen(folder, systems, "cut=" + folder.resolve("cut"), "--clips", "a").succeeded();
        List<double[]> sounds = sounds();
        assertThat(sounds).hasSize(6).allSatisfy(sound -> {
            assertThat(sound).hasSize(2 * (LENGTH - 3000));
            assertThat(Arrays.stream(sound).map(Math::abs).max().orElseThrow()).isLessThan(0.892);
        });
        assertThat(snrDb(sounds.get(0), sounds.get(1))).isGreaterThan(60);
        assertThat(snrDb(sounds.get(0), sounds.get(2))).isCloseTo(20, within(0.5));
        assertThat(snrDb(sounds.get(0), sounds.get(3))).isGreaterThan(60);
    }

    @Test
    void aVocodersOutputIsFoundByItsLevels() throws IOException {
        double[] clip = bursts(1, 1);
        double[] other = bursts(1, 2);
        write(folder.resolve("originals/a.wav"), 1, LENGTH, n -> clip[n]);
        write(folder.resolve("v/a.wav"), 1, LENGTH + 2400, n -> n < 2400 ? 0 : 1e-4 * other[n - 2400]);
        listen(folder, List.of("--system", "vocoder=" + folder.resolve("v"))).succeeded();
        List<double[]> sounds = sounds();
        double[] wanted =
                Arrays.stream(other).map(x -> x * sounds.get(0)[0] / clip[0]).toArray();
        assertThat(db(LENGTH, n -> sounds.get(1)[n])).isCloseTo(db(LENGTH, n -> sounds.get(0)[n]), within(0.3));
        assertThat(snrDb(wanted, sounds.get(1))).isGreaterThan(15);
    }

    @Test
    void oneSharedBeatMakesNoMatch() throws IOException {
        double[] clip = bursts(1, 1);
        double[] other = bursts(7, 7);
        IntToDoubleFunction beat = n -> Math.exp(-n / 400.0) * Math.sin(n * 0.05);
        write(folder.resolve("originals/a.wav"), 1, LENGTH, n -> clip[n] + 0.7 * beat.applyAsDouble(n));
        write(folder.resolve("v/a.wav"), 1, LENGTH, n -> other[n] + 0.7 * beat.applyAsDouble(n));
        assertThat(listen(folder, List.of("--system", "v=" + folder.resolve("v")))
                        .err())
                .contains("is not the same recording");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        missing   | there is no audio file .*n.sub.b
        unrelated | b.wav is not the same recording as .*b.wav
        silent    | b.wav is silent
        short     | b.wav leaves only 0.5 s of sub.b.wav
        """)
    void aBadLastClipGetsOneLineAndNothingIsWritten(String fault, String line) throws IOException {
        List<String> systems = systems(folder);
        Path file = folder.resolve("n/sub/b.wav");
        double[] audio = fault.equals("unrelated") ? bursts(7, 7) : bursts(5, 5);
        write(file, 1, fault.equals("short") ? RATE / 2 : LENGTH, n -> fault.equals("silent") ? 0 : audio[n]);
        if (fault.equals("missing")) {
            Files.delete(file);
        }
        Run run = listen(folder, systems);
        assertThat(run.code()).isOne();
        assertThat(run.err()).hasLineCount(1).containsPattern(line);
        assertThat(folder.resolve("folders")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--system=quieter=x, two systems",
        "--system=x, NAME=FOLDER",
        "--system=reference=DIR, cannot be called",
        "--clips=c, 'no clip c among a.wav, '",
        "--conditions=quiet, no condition quiet",
        "--bitrates=64, no rate 64",
        "--rounds=5, --test abx"
    })
    void aWrongCallIsNamed(String option, String line) throws IOException {
        Run run = listen(
                folder,
                systems(folder),
                option.replace("DIR", folder.resolve("q").toString()));
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(line);
    }
}
