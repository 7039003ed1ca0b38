package dev.polyband.io.internal.render;

import java.io.IOException;
import java.util.Locale;

/** Refuses floats that are scaled like integers, which an effect with thresholds would take for a deafening sound. */
record ScaleCheck(Source source, String name, double mostPeak) implements Source {
    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        int read = source.read(audio, offset, length);
        float most = (float) mostPeak;
        for (int c = 0; Double.isFinite(mostPeak) && c < audio.length; c++) {
            for (int n = offset; n < offset + read; n++) {
                if (Math.abs(audio[c][n]) > most) {
                    throw refusal(audio[c], offset, offset + read);
                }
            }
        }
        return read;
    }

    private IllegalArgumentException refusal(float[] samples, int from, int to) {
        double peak = 0;
        for (int n = from; n < to; n++) {
            peak = Math.max(peak, Math.abs(samples[n]));
        }
        int bits = peak <= 0x1p15 ? 16 : peak <= 0x1p23 ? 24 : 32;
        return new IllegalArgumentException(String.format(
                Locale.ROOT,
                "%s reaches %.0f, but the effects take full scale to be 1; if it is scaled like %d-bit integers,"
                        + " divide it by %d, as gain:db=%.1f does",
                name,
                peak,
                bits,
                1L << (bits - 1),
                -20 * Math.log10(2) * (bits - 1)));
    }
}
