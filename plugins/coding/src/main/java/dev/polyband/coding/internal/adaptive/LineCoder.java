package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.RangeCoder;
import java.util.Arrays;

/**
 * Codes one channel's whole numbers. Each is coded by the size that is expected of it: a weighted sum of the lines below, of the
 * same lines in earlier blocks, and of those of the pair's first channel. The weights learn as the packet goes, since the past
 * tells much of a steady tone, and nothing of an attack. Both directions do the same float arithmetic, which Java fixes exactly.
 */
final class LineCoder {
    /** How fast the weights learn, how fast the running means move, and how much of the past outlasts a block. */
    private static final float LEARNING = 0.008f;

    private static final float RUN = 0.12f;
    private static final float MEMORY = 0.45f;

    /** What one line of a stride adds to a running mean that moves once a stride. */
    private static final float SHARE = 0.86f * RUN;

    /** The lines from one round of learning to the next. */
    private static final int STRIDE = 4;

    /** Two lines of silence lie on either side of each array. */
    private static final int PAD = 2;

    private final Tiling tiling;

    /** The sizes of the latest block's numbers. */
    private final float[] sizes;

    private float[] past;
    private float[] spare;
    private int depth = -1;
    private float memory;

    private float ofNearest = 0.16f;
    private float ofSecond = 0.1f;
    private float ofRun = 0.35f;
    private float ofPeak = 0.25f;
    private float ofPast = 0.05f;
    private float ofOther = 0.1f;
    private float run;
    private float pastRun;
    private float otherRun;
    private float lastStep;

    LineCoder(Tiling tiling) {
        this.tiling = tiling;
        sizes = new float[tiling.frame + 2 * PAD];
        past = new float[sizes.length];
        spare = new float[sizes.length];
    }

    /** Brings the past to the resolution of the next block. */
    void startBlock(int newDepth) {
        int size = tiling.size(newDepth);
        memory = depth < 0 ? 0 : MEMORY;
        if (depth >= 0 && newDepth != depth) {
            int finer = Math.max(0, depth - newDepth);
            int coarser = Math.max(0, newDepth - depth);
            for (int k = 0; k < size; k++) {
                float sum = 0;
                for (int i = 0; i < 1 << coarser; i++) {
                    sum += past[PAD + (k << coarser >> finer) + i];
                }
                spare[PAD + k] = sum / (1 << coarser);
            }
            swap();
        }
        depth = newDepth;
        Arrays.fill(past, PAD + size, 2 * PAD + size, 0);
        Arrays.fill(sizes, PAD + size, 2 * PAD + size, 0);
        run = 2;
        pastRun = 2;
        otherRun = 2;
        lastStep = 0;
    }

    private void swap() {
        float[] old = past;
        past = spare;
        spare = old;
    }

    void endBlock() {
        swap();
    }

    /** Passes over lines that are all zero. */
    void skip(int from, int to) {
        Arrays.fill(sizes, PAD + from, PAD + to, 0);
        for (int k = PAD + from; k < PAD + to; k++) {
            spare[k] = memory * past[k];
        }
        run = 0.5f * run + 0.05f;
        pastRun = 0.5f * pastRun + 0.05f;
    }

    /** Writes some lines, or reads them. {@code first} is the coder of the pair's first channel, or else this one. */
    void code(RangeCoder coder, int[] values, int from, int to, float step, LineCoder first) {
        float perStep = 1 / step;
        float change = lastStep == 0 ? 1 : Math.min(2, (float) Math.sqrt(lastStep * perStep));
        lastStep = step;
        run *= change;
        pastRun *= change;
        for (int start = from; start < to; start += STRIDE) {
            stride(coder, values, PAD + start, PAD + Math.min(to, start + STRIDE), step, perStep, first);
        }
    }

    /** The past and the first channel give the shape of what is expected, and are scaled to the level of the latest lines. */
    private void stride(RangeCoder coder, int[] values, int from, int to, float step, float perStep, LineCoder first) {
        float[] own = sizes;
        float[] old = past;
        float[] next = spare;
        float[] other = first.sizes;
        float recent = run;
        float unknown = memory == 0 ? recent : 0;
        float pastScale = (recent + 0.2f) / (pastRun + 0.2f);
        float otherScale = first == this ? 0 : (recent + 0.1f) / (otherRun + 0.3f);
        float pastSum = 0;
        float otherSum = 0;
        for (int k = from; k < to; k++) {
            float here = perStep * (0.6f * old[k] + 0.2f * (old[k - 1] + old[k + 1]));
            float beside = 0.5f * other[k] + 0.25f * (other[k - 1] + other[k + 1]);
            float peak = here * pastScale + unknown;
            float earlier = here + unknown;
            float partner = beside * otherScale;
            float expected = (0.02f + ofPeak * peak + ofPast * earlier)
                    + (ofOther * partner + ofSecond * own[k - 2])
                    + (ofRun * recent + ofNearest * own[k - 1]);
            int value = LineChances.code(coder, values[k - PAD], expected);
            values[k - PAD] = value;
            float size = (float) Math.abs(value);
            if (k == from) {
                float all = recent + peak + earlier + partner + own[k - 2] + own[k - 1];
                float miss = (size < 4 * expected + 1 ? size : 4 * expected + 1) - expected;
                float pull = LEARNING * miss / ((expected + 0.3f) * (0.2f * all + 0.3f));
                ofRun = learned(ofRun, pull * recent);
                ofPeak = learned(ofPeak, pull * peak);
                ofPast = learned(ofPast, pull * earlier);
                ofOther = learned(ofOther, pull * partner);
                ofSecond = learned(ofSecond, pull * own[k - 2]);
                ofNearest = learned(ofNearest, pull * own[k - 1]);
            }
            own[k] = size;
            next[k] = memory * old[k] + (1 - memory) * step * size;
            recent = (1 - RUN) * recent + RUN * size;
            pastSum += here;
            otherSum += beside;
        }
        // The small constant keeps a run of zeros from decaying into slow subnormal numbers.
        run = recent + 1e-6f;
        pastRun += SHARE * (pastSum + 1e-6f - (to - from) * pastRun);
        otherRun += SHARE * (otherSum + 1e-6f - (to - from) * otherRun);
    }

    /** A weight stays above zero. */
    private static float learned(float weight, float change) {
        return Math.abs(weight + change);
    }
}
