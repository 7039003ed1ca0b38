package dev.polyband.level;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.testing.Ebur128;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;

/** Makes signals, and has FFmpeg measure them. */
final class Sounds {
    private Sounds() {}

    static float[] of(int length, IntToDoubleFunction sample) {
        float[] samples = new float[length];
        for (int n = 0; n < length; n++) {
            samples[n] = (float) sample.applyAsDouble(n);
        }
        return samples;
    }

    static double amplitude(double db) {
        return Math.pow(10, db / 20);
    }

    static Ebur128 byFfmpeg(Path folder, int rate, int mask, float[]... audio) throws IOException {
        Path file = folder.resolve("measured.wav");
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rate, audio.length, Encoding.F32, mask))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return Ebur128.of(file);
    }
}
