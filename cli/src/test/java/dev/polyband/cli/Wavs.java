package dev.polyband.cli;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Path;

/** Whole float WAV files. */
final class Wavs {
    private Wavs() {}

    static Path write(Path file, int rate, float[]... audio) throws IOException {
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rate, audio.length, Encoding.F32))) {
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

    /** Compares the test, from {@code lag} on, with the reference. */
    static double snrDb(float[] reference, float[] test, int lag) {
        double signal = 0;
        double noise = 0;
        for (int n = 0; n < Math.min(reference.length, test.length - lag); n++) {
            signal += Math.pow(reference[n], 2);
            noise += Math.pow((double) test[n + lag] - reference[n], 2);
        }
        return 10 * Math.log10(signal / noise);
    }
}
