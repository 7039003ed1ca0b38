package dev.polyband.bench;

import be.tarsos.dsp.util.fft.FFT;

/** A peer: the usual spectral loop on TarsosDSP's FFT, with 512 bins and half-overlapping sine windows. */
final class OverlapAdd {
    static final int HOP = 512;
    private static final int SIZE = 2 * HOP;

    private final FFT fft = new FFT(SIZE);
    private final float[] window = sineWindow();
    private final float[] frame = new float[SIZE];
    private final float[] earlier = new float[HOP];
    private final float[] tail = new float[HOP];

    void process(float[] input, float[] output) {
        for (int at = 0; at < input.length; at += HOP) {
            for (int n = 0; n < HOP; n++) {
                frame[n] = window[n] * earlier[n];
                frame[HOP + n] = window[HOP + n] * input[at + n];
            }
            System.arraycopy(input, at, earlier, 0, HOP);
            fft.forwardTransform(frame);
            fft.backwardsTransform(frame);
            for (int n = 0; n < HOP; n++) {
                output[at + n] = tail[n] + window[n] * frame[n];
                tail[n] = window[HOP + n] * frame[HOP + n];
            }
        }
    }

    private static float[] sineWindow() {
        float[] window = new float[SIZE];
        for (int n = 0; n < SIZE; n++) {
            window[n] = (float) Math.sin(Math.PI * (n + 0.5) / SIZE);
        }
        return window;
    }
}
