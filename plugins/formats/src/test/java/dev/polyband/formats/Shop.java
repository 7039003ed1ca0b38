package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** A folder in which other programs make files, and decode them for reference. */
record Shop(Path folder) {
    /** What a reader gave. */
    @SuppressWarnings("ArrayRecordComponent")
    record Audio(AudioInfo info, float[][] samples, List<String> warnings) {
        static Audio of(AudioReader opened) throws IOException {
            try (AudioReader reader = opened) {
                return new Audio(reader.info(), reader.readAll(), reader.warnings());
            }
        }

        int frames() {
            return samples[0].length;
        }

        double differenceFrom(FloatBuffer interleaved) {
            assertThat(samples.length * frames()).as("samples").isEqualTo(interleaved.limit());
            return IntStream.range(0, interleaved.limit())
                    .mapToDouble(i -> Math.abs(interleaved.get(i) - samples[i % samples.length][i / samples.length]))
                    .max()
                    .orElse(0);
        }
    }

    /** Decoders of the file {@code $f}, which write floats. */
    static final String FFMPEG = "ff -i \"$f\" -f f32le -";

    static final String SOX = "sox -V1 \"$f\" -L -t f32 -";
    static final String MPG123 = "mpg123 -q -e f32 -s \"$f\"";
    static final String FLAC = "flac -dsf $ogg --channel-map=none -o r.wav \"$f\"; ff -i r.wav -f f32le -";

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Runs a script, in which {@code ff} is a quiet FFmpeg, and returns what it prints. */
    String run(String script) {
        try {
            return Files.readString(output(script));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tells whether a script succeeds. */
    boolean tries(String script) {
        return run("if (" + script + ") >/dev/null 2>&1; then echo yes; fi").startsWith("yes");
    }

    private Path output(String script) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        "sh", "-ec", "ff() { ffmpeg -nostdin -v error -y \"$@\"; }\n" + script)
                .directory(folder.toFile())
                .redirectOutput(file("out.log").toFile())
                .redirectError(file("err.log").toFile());
        builder.environment().put("LC_ALL", "C.UTF-8");
        builder.environment()
                .put("CHORD", Needs.ROOT.resolve("testdata/chord.wav").toString());
        Process process = builder.start();
        process.onExit()
                .orTimeout(1, TimeUnit.MINUTES)
                .exceptionally(late -> process.destroyForcibly())
                .join();
        assertThat(process.onExit().join().exitValue())
                .as("%s: %s", script, new String(Files.readAllBytes(file("err.log")), StandardCharsets.UTF_8))
                .isZero();
        return file("out.log");
    }

    /** Runs a Python program, which may use mutagen. */
    String python(String program) throws IOException {
        Needs.python("mutagen");
        Files.writeString(file("program.py"), program);
        return run(Needs.PYTHON + " program.py");
    }

    FloatBuffer decode(String decoder, String name) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(output("f='" + file(name) + "'; " + decoder)))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
    }

    Audio read(String name) throws IOException {
        return Audio.of(AudioReader.open(file(name)));
    }

    Audio readAsStream(String name) throws IOException {
        return Audio.of(AudioReader.open(Files.newInputStream(file(name))));
    }

    /** Checks that a file is read without a warning, and as another decoder reads it. */
    Audio assertReads(String name, String decoder, double tolerance) throws IOException {
        Audio audio = read(name);
        assertThat(audio.warnings()).isEmpty();
        assertThat(audio.differenceFrom(decode(decoder, name))).as(name).isLessThanOrEqualTo(tolerance);
        return audio;
    }

    /** Writes a WAV file of tones and bursts of noise, which differ between the channels. */
    void sound(String name, AudioInfo info, int frames, long seed) throws IOException {
        Random random = new Random(seed);
        float[][] audio = new float[info.channels()][frames];
        for (float[] channel : audio) {
            double step = 0.01 + 0.2 * random.nextDouble();
            for (int n = 0; n < frames; n++) {
                channel[n] =
                        (float) (0.3 * Math.cos(step * n) + (n % 3000 < 700 ? 0.1 : 0.003) * random.nextGaussian());
            }
        }
        try (AudioWriter writer = AudioWriter.create(file(name), info)) {
            writer.write(audio, 0, frames);
            writer.commit();
        }
    }

    void sound(String name, int rate, int channels, int frames) throws IOException {
        sound(name, new AudioInfo(rate, channels, Encoding.S16), frames, frames);
    }

    /** Returns a job on a small bank, which is quick. */
    FileJob job(String input, String output) {
        return new FileJob(file(input), file(output)).bank(Banks.preset("cosine-32"));
    }

    /** Flips a bit, some share of the way into a file. */
    void damage(String name, double share) throws IOException {
        byte[] bytes = Files.readAllBytes(file(name));
        bytes[(int) (share * bytes.length)] ^= 16;
        Files.write(file(name), bytes);
    }

    void cut(String name, double share) throws IOException {
        byte[] bytes = Files.readAllBytes(file(name));
        Files.write(file(name), Arrays.copyOf(bytes, (int) (share * bytes.length)));
    }
}
