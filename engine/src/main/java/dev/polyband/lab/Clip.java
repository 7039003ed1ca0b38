package dev.polyband.lab;

import dev.polyband.internal.FileErrors;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.Resampler;
import dev.polyband.live.internal.timing.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/** The start of a recording: a minute, or 64 MB of samples if that is less. */
final class Clip {
    private static final int MOST_SECONDS = 60;
    private static final int MOST_SAMPLES = 1 << 24;

    final String name;
    final int rateHz;
    final int channels;
    private final float[][] audio;
    private final int length;

    Clip(Path file, Consumer<String> warnings) throws IOException {
        name = file.toString();
        try (AudioReader reader = AudioReader.open(file)) {
            rateHz = reader.info().sampleRateHz();
            channels = reader.info().channels();
            audio = new float[channels][(int) Math.min((long) MOST_SECONDS * rateHz, MOST_SAMPLES / channels)];
            length = reader.read(audio, 0, audio[0].length);
            reader.warnings().forEach(warnings);
        }
        if (length == 0) {
            throw FileErrors.cannotRead(file, new IOException("it holds no audio"));
        }
    }

    /** Returns it at a stream's rate. */
    Signal at(double streamRateHz) {
        double step = rateHz / streamRateHz;
        int count = (int) Math.min(Math.ceil(length / step), (double) MOST_SAMPLES / channels);
        if (step == 1) {
            return new Signal(Arrays.stream(audio)
                    .map(channel -> Arrays.copyOf(channel, count))
                    .toArray(float[][]::new));
        }
        float[][] converted = new float[channels][count];
        Resampler resampler = new Resampler(channels, audio[0].length, step);
        resampler.push(audio, audio[0].length);
        resampler.pull(converted, 0, count, step);
        return new Signal(converted);
    }
}
