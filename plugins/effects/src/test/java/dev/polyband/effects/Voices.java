package dev.polyband.effects;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** Makes talkers, noises and rooms at one sample rate, and measures them. Levels are mean squares in dB. */
record Voices(int rate) {
    int samples(double seconds) {
        return (int) Math.round(seconds * rate);
    }

    float[] signal(double seconds, DoubleUnaryOperator byTime) {
        float[] x = new float[samples(seconds)];
        for (int n = 0; n < x.length; n++) {
            x[n] = (float) byTime.applyAsDouble((double) n / rate);
        }
        return x;
    }

    float[] hiss(double seconds, double db, long seed) {
        Random random = new Random(seed);
        double amplitude = Math.pow(10, db / 20);
        return signal(seconds, t -> amplitude * random.nextGaussian());
    }

    /** Syllables at -28 dB, from the first sample on: breathy pulses of gliding pitch through a gliding resonance. */
    float[] talker(double seconds, long seed) {
        Random random = new Random(seed);
        float[] x = new float[samples(seconds)];
        int start = 0;
        while (start < x.length) {
            int length = samples(random.nextDouble(0.15, 0.3));
            double pitchHz = random.nextDouble(100, 220);
            double glide = random.nextDouble(-0.3, 0.3);
            double resonanceHz = random.nextDouble(400, 1500);
            double radius = Math.exp(-700.0 / rate);
            double phase = 1;
            double last = 0;
            double before = 0;
            for (int n = 0; n < length && start + n < x.length; n++) {
                double part = (double) n / length;
                phase += pitchHz * (1 + glide * part) / rate;
                double pulse = Math.floor(phase) + 0.02 * random.nextGaussian();
                phase %= 1;
                double angle = 2 * Math.PI * resonanceHz * (1 + glide * part) / rate;
                double value = pulse * angle + 2 * radius * Math.cos(angle) * last - radius * radius * before;
                before = last;
                last = value;
                x[start + n] = (float) ((value + pulse) * Math.min(1, Math.min(20 * part, 4 * (1 - part))));
            }
            start += length + samples(random.nextDouble(0.02, 0.15));
        }
        return times(x, Math.pow(10, (-28 - db(x, 0, seconds)) / 20));
    }

    /** A direct sound after a delay, and 60 reflections that fall by 60 dB in 0.25 s. */
    float[] echo(float[] played, double delaySeconds, long seed) {
        Random random = new Random(seed);
        float[] heard = new float[played.length];
        for (int i = 0; i <= 60; i++) {
            double later = i == 0 ? 0 : random.nextDouble(0.2);
            float gain = (float) (i == 0 ? 0.7 : 0.3 * random.nextGaussian() * Math.pow(10, -12 * later));
            int lag = samples(delaySeconds + later);
            for (int n = lag; n < heard.length; n++) {
                heard[n] += gain * played[n - lag];
            }
        }
        return heard;
    }

    /** Returns one signal up to a time, and another from then on. */
    float[] spliced(float[] first, double seconds, float[] second) {
        float[] x = second.clone();
        System.arraycopy(first, 0, x, 0, samples(seconds));
        return x;
    }

    double db(float[] x, double from, double to) {
        double sum = 1e-30;
        for (int n = samples(from); n < samples(to); n++) {
            sum += (double) x[n] * x[n];
        }
        return 10 * Math.log10(sum / (samples(to) - samples(from)));
    }

    /** Returns how far the level has fallen between two times. */
    double fall(float[] before, float[] after, double from, double to) {
        return db(before, from, to) - db(after, from, to);
    }

    double snr(float[] clean, float[] heard, double from, double to) {
        return fall(clean, sum(heard, times(clean, -1)), from, to);
    }

    Path write(Path file, float[]... audio) throws IOException {
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rate, audio.length, Encoding.F32))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return file;
    }

    /** Reads 10 s of a shared recording at 16 kHz, such as {@code noise/rain}, and brings it to a level. */
    float[] recording(String name, double db) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/voice/" + name + ".wav"))) {
            float[] x = Arrays.copyOf(reader.readAll()[0], samples(10));
            return times(x, Math.pow(10, (db - db(x, 0, 10)) / 20));
        }
    }

    static float[] sum(float[] first, float[]... others) {
        float[] sum = first.clone();
        for (float[] other : others) {
            for (int n = 0; n < sum.length; n++) {
                sum[n] += other[n];
            }
        }
        return sum;
    }

    static float[] times(float[] x, double factor) {
        float[] product = new float[x.length];
        for (int n = 0; n < x.length; n++) {
            product[n] = (float) (factor * x[n]);
        }
        return product;
    }
}
