package dev.polyband.io.internal.render;

import java.io.IOException;
import java.util.Locale;

/** Refuses floats that are scaled like integers, which an effect with thresholds would take for a deafening sound. */
record ScaleCheck(Source source, String name, double mostPeak) implements Source {
    /** Samples of all channels: six minutes of stereo. */
    private static final int MOST_READ_AHEAD = 1 << 25;

    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        int read = source.read(audio, offset, length);
        float most = (float) mostPeak;
        for (int c = 0; Double.isFinite(mostPeak) && c < audio.length; c++) {
            for (int n = offset; n < offset + read; n++) {
                if (Math.abs(audio[c][n]) > most) {
                    throw refusal(Math.max(peak(audio, offset, read), peakAhead(audio.length)));
                }
            }
        }
        return read;
    }

    /** Reads on, since the quiet start of 24-bit audio looks like 16-bit audio. */
    private float peakAhead(int channels) throws IOException {
        float[][] audio = Sink.block(channels);
        float peak = 0;
        long left = MOST_READ_AHEAD / channels;
        for (int read; left > 0 && (read = source.read(audio, 0, audio[0].length)) > 0; left -= read) {
            peak = Math.max(peak, peak(audio, 0, read));
        }
        return peak;
    }

    private static float peak(float[][] audio, int offset, int length) {
        float peak = 0;
        for (float[] channel : audio) {
            for (int n = offset; n < offset + length; n++) {
                peak = Math.max(peak, Math.abs(channel[n]));
            }
        }
        return peak;
    }

    private IllegalArgumentException refusal(double peak) {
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
