package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;

/** Audio for the tests. */
final class Sounds {
    static final Path TESTDATA = Path.of(System.getProperty("polyband.root"), "testdata");
    static final int RATE = 48_000;

    private Sounds() {}

    /** Notes over coloured noise, partly shared between the channels. */
    static float[][] music(int channels, int length) {
        float[][] audio = new float[channels][length];
        Random random = new Random(3);
        double low = 0;
        for (int n = 0; n < length; n++) {
            low = 0.9 * low + 0.01 * random.nextGaussian();
            double note = 0.3 * Math.exp(-(n % 12_000) / 4000.0) * Math.sin(0.05 * (1 + n / 12_000 % 5) * n);
            for (int c = 0; c < channels; c++) {
                audio[c][n] = (float) (note / (c + 1) + low + 0.002 * random.nextGaussian());
            }
        }
        return audio;
    }

    static Path write(Path file, float[]... audio) throws IOException {
        return write(file, RATE, audio);
    }

    static Path write(Path file, int rateHz, float[]... audio) throws IOException {
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rateHz, audio.length, Encoding.F32))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return file;
    }

    static float[][] read(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll();
        }
    }

    static double snrDb(float[] wanted, float[] got) {
        assertThat(got).hasSameSizeAs(wanted);
        return 10
                * Math.log10(IntStream.range(0, got.length)
                                .mapToDouble(n -> Math.pow(wanted[n], 2))
                                .sum()
                        / IntStream.range(0, got.length)
                                .mapToDouble(n -> Math.pow(wanted[n] - got[n], 2))
                                .sum());
    }

    static Bank bank(String name) throws IOException {
        return name.endsWith(".json") ? Banks.read(TESTDATA.resolve(name)) : Banks.preset(name);
    }
}
