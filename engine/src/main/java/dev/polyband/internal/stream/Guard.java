package dev.polyband.internal.stream;

import dev.polyband.Analyzer;
import dev.polyband.Subbands;
import dev.polyband.internal.kernel.Kernels;

/** Keeps bad values out of a stream. */
public final class Guard {
    private final Kernels kernels;
    private final FaultLog faults;
    private final float[][] cleaned;

    public Guard(Layout layout, Kernels kernels) {
        this.kernels = kernels;
        faults = layout.faults;
        cleaned = new float[layout.channels()][layout.maxBlock()];
    }

    /** Analyses the input, or a copy without its bad samples. */
    public Subbands analyze(Analyzer analyzer, float[][] input, int offset, int length) {
        boolean sound = true;
        for (float[] channel : input) {
            sound &= kernels.isSound(channel, offset, length);
        }
        if (sound) {
            return analyzer.analyze(input, offset, length);
        }
        for (int channel = 0; channel < input.length; channel++) {
            System.arraycopy(input[channel], offset, cleaned[channel], 0, length);
            faults.badInput(scrub(cleaned[channel], 0, length));
        }
        return analyzer.analyze(cleaned, 0, length);
    }

    /** Zeroes the bad values in a range, and returns their number. */
    static int scrub(float[] values, int at, int length) {
        int count = 0;
        for (int i = at; i < at + length; i++) {
            if (!(Math.abs(values[i]) <= Kernels.LARGEST_SOUND)) {
                values[i] = 0;
                count++;
            }
        }
        return count;
    }
}
