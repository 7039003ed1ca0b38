package dev.polyband.coding.internal;

import dev.polyband.Polynomials;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A file whose start is held in memory, so that it can be lined up with another before it is read. */
public final class Aligned {
    private static final int HEAD_SAMPLES = 1 << 21;

    private final AudioReader reader;
    private final float[][] head;
    private final int length;

    /** Negative where silence comes first. */
    private int position;

    public Aligned(AudioReader reader) throws IOException {
        this.reader = reader;
        head = new float[reader.info().channels()]
                [Math.min(HEAD_SAMPLES / 4, HEAD_SAMPLES / reader.info().channels())];
        length = reader.read(head, 0, head[0].length);
    }

    /** Moves to where this file matches the reference best, in their loudest channel, and returns how late that is. */
    public int alignWith(Aligned reference) {
        ToDoubleFunction<Integer> energy = c -> IntStream.range(0, reference.length)
                .mapToDouble(n -> Math.pow(reference.head[c][n], 2))
                .sum();
        int channel = IntStream.range(0, head.length)
                .boxed()
                .max(Comparator.comparingDouble(energy))
                .orElseThrow();
        if (length > 0 && reference.length > 0) {
            double[] correlation =
                    Polynomials.multiply(samples(channel), Polynomials.reverse(reference.samples(channel)));
            int best = reference.length - 1;
            for (int i = 0; i < correlation.length; i++) {
                best = correlation[i] > correlation[best] + 1e-12 ? i : best;
            }
            position = best - (reference.length - 1);
        }
        return position;
    }

    private double[] samples(int channel) {
        return IntStream.range(0, length).mapToDouble(n -> head[channel][n]).toArray();
    }

    /** Fills a range, with silence past the end, and returns how much of it came before that. */
    public int read(float[][] audio, int offset, int count) throws IOException {
        int done = 0;
        for (; done < count && position < length; done++, position++) {
            for (int c = 0; c < head.length; c++) {
                audio[c][offset + done] = position < 0 ? 0 : head[c][position];
            }
        }
        done += reader.read(audio, offset + done, count - done);
        for (float[] channel : audio) {
            Arrays.fill(channel, offset + done, offset + count, 0);
        }
        return done;
    }
}
