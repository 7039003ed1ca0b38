package dev.polyband.coding.internal.signal;

import dev.polyband.Fft;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A signal at another rate, moved by a part of a sample, or cut off at a frequency, with no delay of its own. It works on the
 * spectra of long blocks, and so stays exact up to 99% of the lower Nyquist frequency, which a measurement needs and a filter for
 * live audio cannot afford. The first and last eighth of each block, where the spectrum's circle shows, are thrown away.
 */
public final class Refiltered extends Signal {
    private static final int LEAST_BLOCK = 1 << 15;

    /** Of all channels. */
    private static final long MOST_SAMPLES = 1 << 25;

    private final Signal source;
    private final float[][] input;
    private final float[][] output;
    private final DoubleFFT_1D forward;
    private final DoubleFFT_1D inverse;
    private final double[] response;
    private final double[] work;
    private long held = -1;

    private Refiltered(Signal source, int rateHz, double advance, double passHz, double stopHz, int leastBlock) {
        super(rateHz, source.channels, Math.round((double) source.frames * rateHz / source.rateHz));
        this.source = source;
        int common = BigInteger.valueOf(rateHz)
                .gcd(BigInteger.valueOf(source.rateHz))
                .intValue();
        long units = 8;
        while (units * Math.min(rateHz, source.rateHz) < (long) leastBlock * common) {
            units *= 2;
        }
        if (units * Math.max(rateHz, source.rateHz) / common * channels > MOST_SAMPLES) {
            throw new IllegalArgumentException(
                    channels + " channels cannot be brought from " + source.rateHz + " Hz to " + rateHz + " Hz");
        }
        int inSize = (int) (units * source.rateHz / common);
        int outSize = (int) (units * rateHz / common);
        input = new float[channels][inSize];
        output = new float[channels][outSize / 8 * 6];
        forward = Fft.ofDoubles(inSize);
        inverse = Fft.ofDoubles(outSize);
        work = new double[Math.max(inSize, outSize)];
        response = new double[Math.min(inSize, outSize)];
        for (int k = 0; 2 * k < response.length; k++) {
            double hz = (double) k * rateHz / outSize;
            double fall = hz <= passHz ? 0 : Math.min(1, (hz - passHz) / (stopHz - passHz));
            double gain = (1 + Math.cos(Math.PI * fall)) / 2 * outSize / inSize;
            response[2 * k] = gain * Math.cos(2 * Math.PI * k * advance / outSize);
            response[2 * k + 1] = gain * Math.sin(2 * Math.PI * k * advance / outSize);
        }
    }

    public static Signal atRate(Signal source, int rateHz) {
        double nyquist = Math.min(rateHz, source.rateHz) / 2.0;
        return rateHz == source.rateHz
                ? source
                : new Refiltered(source, rateHz, 0, 0.99 * nyquist, nyquist, LEAST_BLOCK);
    }

    /** Returns the signal as it is a part of a sample later. */
    static Signal advanced(Signal source, double samples) {
        int block = source.channels > 8 ? LEAST_BLOCK : 4 * LEAST_BLOCK;
        return new Refiltered(source, source.rateHz, samples, source.rateHz, 2.0 * source.rateHz, block);
    }

    /** Returns the signal whole up to one frequency, and without anything above another. */
    public static Signal lowPassed(Signal source, double passHz, double stopHz) {
        return new Refiltered(source, source.rateHz, 0, passHz, stopHz, LEAST_BLOCK);
    }

    @Override
    void readInside(long start, float[][] out, int offset, int count) throws IOException {
        int length = output[0].length;
        for (int done = 0, now; done < count; done += now) {
            compute((start + done) / length);
            int skipped = (int) ((start + done) % length);
            now = Math.min(count - done, length - skipped);
            for (int c = 0; c < channels; c++) {
                System.arraycopy(output[c], skipped, out[c], offset + done, now);
            }
        }
    }

    private void compute(long block) throws IOException {
        if (block == held) {
            return;
        }
        int size = input[0].length;
        source.read((6 * block - 1) * (size / 8), input, 0, size);
        for (int c = 0; c < channels; c++) {
            for (int n = 0; n < size; n++) {
                work[n] = input[c][n];
            }
            forward.realForward(work);
            work[1] = 0;
            for (int k = 0; k < response.length; k += 2) {
                double real = work[k] * response[k] - work[k + 1] * response[k + 1];
                work[k + 1] = work[k] * response[k + 1] + work[k + 1] * response[k];
                work[k] = real;
            }
            Arrays.fill(work, response.length, work.length, 0);
            inverse.realInverse(work, true);
            for (int n = 0, margin = output[c].length / 6; n < output[c].length; n++) {
                output[c][n] = (float) work[margin + n];
            }
        }
        held = block;
    }
}
