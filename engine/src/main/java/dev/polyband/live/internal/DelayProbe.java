package dev.polyband.live.internal;

import dev.polyband.Fft;
import dev.polyband.StreamSettings;
import dev.polyband.live.RoundTrip;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** Plays noise in place of the input, keeps what is captured, and finds the delay between the two. */
public final class DelayProbe implements StandInSource {
    private static final float LEVEL = 0.1f;
    private static final int PIECES = 7;
    private static final double PIECE_SECONDS = 0.2;
    /** The longest round trip that is searched for, beyond the bank and the buffers. */
    private static final double SPARE_SECONDS = 1;
    /** How far a peak must stand above the correlation's mean. Chance gives 5, and a clean loop over 100. */
    private static final double LEAST_PROMINENCE = 10;

    private final int piece;
    private final int longest;
    private final float[] sent;
    private final float[][] heard;
    private int done;

    public DelayProbe(StreamSettings stream, int knownFrames) {
        piece = (int) (PIECE_SECONDS * stream.sampleRateHz());
        longest = knownFrames + (int) (SPARE_SECONDS * stream.sampleRateHz());
        sent = new float[PIECES * piece + longest];
        heard = new float[stream.channels()][sent.length];
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < PIECES * piece; n++) {
            sent[n] = LEVEL * (float) random.nextDouble(-1, 1);
        }
    }

    @Override
    public int fill(float[][] audio, int frames) {
        int count = Math.min(frames, sent.length - done);
        for (int channel = 0; channel < audio.length; channel++) {
            System.arraycopy(audio[channel], 0, heard[channel], done, count);
            System.arraycopy(sent, done, audio[channel], 0, count);
        }
        done += count;
        return count;
    }

    /** After the run, returns what it measured, split up by what the engine and the backend say of themselves. */
    public RoundTrip roundTrip(int engineFrames, Duplex.Counters counters, int sampleRateHz) throws IOException {
        int[] delays = delays();
        int total = delays[delays.length / 2];
        int buffered = counters.bufferedFrames() + counters.serverFrames();
        return new RoundTrip(
                total,
                engineFrames,
                buffered,
                total - engineFrames - buffered,
                delays[delays.length - 1] - delays[0],
                sampleRateHz);
    }

    /** Returns the delay of each piece of the noise that came back on the loudest channel, ascending. */
    private int[] delays() throws IOException {
        float[] loudest = Arrays.stream(heard)
                .max(Comparator.comparingDouble(DelayProbe::energy))
                .orElseThrow();
        int size = Integer.highestOneBit(piece + longest) * 2;
        DoubleFFT_1D fft = Fft.ofDoubles(size);
        int[] delays = IntStream.range(0, PIECES)
                .map(i -> delay(
                        spectrum(fft, size, sent, i * piece, piece),
                        spectrum(fft, size, loudest, i * piece, piece + longest),
                        fft))
                .filter(delay -> delay >= 0)
                .sorted()
                .toArray();
        if (delays.length <= PIECES / 2) {
            throw new IOException("the probe did not come back; connect the output to the input, by a cable or in the"
                    + " sound server, and check the levels");
        }
        return delays;
    }

    private static double energy(float[] samples) {
        return IntStream.range(0, samples.length)
                .mapToDouble(n -> samples[n] * samples[n])
                .sum();
    }

    private static double[] spectrum(DoubleFFT_1D fft, int size, float[] samples, int from, int length) {
        double[] values = new double[size];
        Arrays.setAll(values, n -> n < length ? samples[from + n] : 0);
        fft.realForward(values);
        return values;
    }

    /** Returns where the cross-correlation peaks, in either polarity, or -1. */
    private int delay(double[] out, double[] back, DoubleFFT_1D fft) {
        double[] cross = back.clone();
        Fft.multiplyByConjugate(cross, out);
        Arrays.fill(cross, 0, 2, 0); // An offset tells nothing of the delay.
        fft.realInverse(cross, true);
        int peak = 0;
        double energy = 0;
        for (int n = 0; n < longest; n++) {
            peak = Math.abs(cross[n]) > Math.abs(cross[peak]) ? n : peak;
            energy += cross[n] * cross[n];
        }
        return Math.abs(cross[peak]) > LEAST_PROMINENCE * Math.sqrt(energy / longest) ? peak : -1;
    }
}
