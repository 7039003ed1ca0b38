package dev.polyband.coding.internal.peaq;

import java.util.Arrays;

/** Cuts a reference and a test into frames, and rounds them to 16 bits. The last frame is filled up with silence. */
final class Frames {
    private static final float STEPS = 32_768;

    final float[][] reference;
    final float[][] test;

    private final int size;
    private final int hop;
    private final Runnable listener;
    private int filled;

    Frames(int channels, int size, int hop, Runnable listener) {
        this.size = size;
        this.hop = hop;
        this.listener = listener;
        reference = new float[channels][size];
        test = new float[channels][size];
    }

    void take(float[][] ofReference, float[][] ofTest, int length) {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, size - filled);
            for (int c = 0; c < reference.length; c++) {
                round(ofReference[c], done, reference[c], count);
                round(ofTest[c], done, test[c], count);
            }
            done += count;
            filled += count;
            if (filled == size) {
                listener.run();
                filled -= hop;
                for (int c = 0; c < reference.length; c++) {
                    System.arraycopy(reference[c], hop, reference[c], 0, filled);
                    System.arraycopy(test[c], hop, test[c], 0, filled);
                }
            }
        }
    }

    private void round(float[] from, int offset, float[] to, int count) {
        for (int n = 0; n < count; n++) {
            float x = from[offset + n];
            to[filled + n] = Math.abs(x) < Meter.LOUDEST
                    ? (float) Math.rint(STEPS * x) / STEPS
                    : Math.copySign(Meter.LOUDEST, x);
        }
    }

    void finish() {
        if (filled > 0) {
            for (int c = 0; c < reference.length; c++) {
                Arrays.fill(reference[c], filled, size, 0);
                Arrays.fill(test[c], filled, size, 0);
            }
            listener.run();
            filled = 0;
        }
    }
}
