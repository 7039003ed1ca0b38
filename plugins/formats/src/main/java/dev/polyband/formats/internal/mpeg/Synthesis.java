package dev.polyband.formats.internal.mpeg;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import javazoom.jl.decoder.JavaLayerUtils;

/** MPEG audio's 32-band synthesis bank, for one channel: {@code V[i] = sum S[k] cos((16 + i)(2k + 1) pi / 64)}, windowed. */
final class Synthesis {
    static final int BANDS = 32;

    private static final int TAPS = 16;
    private static final float[][] COSINES = new float[BANDS][2 * BANDS];
    private static final float[][] WINDOW = new float[TAPS][BANDS];

    static {
        float[] standard;
        try {
            standard = (float[]) JavaLayerUtils.deserializeArrayResource("sfd.ser", float.class, TAPS * BANDS);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (int k = 0; k < BANDS; k++) {
            for (int i = 0; i < 2 * BANDS; i++) {
                COSINES[k][i] = (float) Math.cos((16 + i) * (2 * k + 1) * Math.PI / 64);
            }
            for (int tap = 0; tap < TAPS; tap++) {
                WINDOW[tap][k] = standard[TAPS * k + tap]; // JLayer holds the standard's window column by column.
            }
        }
    }

    private final float[][] history = new float[TAPS][2 * BANDS];
    private int newest;

    /** Turns one sample of each band into 32 of audio. */
    void run(float[] bands, float[] audio, int offset) {
        newest = (newest + TAPS - 1) % TAPS;
        float[] v = history[newest];
        Arrays.fill(v, 0);
        for (int k = 0; k < BANDS; k++) {
            float[] cosines = COSINES[k];
            for (int i = 0; bands[k] != 0 && i < v.length; i++) {
                v[i] += bands[k] * cosines[i];
            }
        }
        Arrays.fill(audio, offset, offset + BANDS, 0);
        for (int tap = 0; tap < TAPS; tap++) {
            float[] older = history[(newest + tap) % TAPS];
            for (int j = 0; j < BANDS; j++) {
                audio[offset + j] += WINDOW[tap][j] * older[j + tap % 2 * BANDS];
            }
        }
    }
}
