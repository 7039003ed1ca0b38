package dev.polyband.coding.internal;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The quantised values of some granules, and their code. Each packet is coded without the others. */
public final class Packet {
    /** The scale factor of a cell whose values are all zero. */
    public static final int SILENT = 0;

    public static final int LARGEST_FACTOR = 511;
    public static final int LARGEST_NOISE = 200;
    public static final int LARGEST_VALUE = 1 << 24;

    /** Scale factor {@code f} is the step {@code 2^((f − 160)/4)}. */
    public static final int UNIT_FACTOR = 160;

    private static final float[] STEPS = steps();
    private static final float ROOT_HALF = (float) Math.sqrt(0.5);
    private static final int UNARY = 14;
    private static final int CLASSES = 16;

    /** By channel and band. */
    public final int[][][] values;

    /** By channel, granule and group. */
    public final int[][][] factors;

    /** The same for silent cells: half the scale factor of the noise that fills one, or {@link #SILENT} for none. */
    public final int[][][] noises;

    /** For each group of a stereo stream, whether the channels are sum and difference. */
    public final boolean[] midSide;

    /** Like the factors: what a cell's values count as, or NaN for what they take. */
    public final double[][][] bits;

    private int granules;

    private final Grid grid;
    private final boolean filled;

    public Packet(FixedHeader header) {
        grid = header.grid();
        filled = header.filled();
        int channels = header.info().channels();
        int mostGranules = header.granules();
        values = new int[channels][][];
        Arrays.setAll(
                values,
                channel -> Arrays.stream(grid.sizes)
                        .mapToObj(size -> new int[mostGranules * size])
                        .toArray(int[][]::new));
        factors = new int[channels][mostGranules][grid.groups()];
        noises = new int[channels][mostGranules][grid.groups()];
        midSide = new boolean[grid.groups()];
        bits = new double[channels][mostGranules][grid.groups()];
        Arrays.stream(bits).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, Double.NaN));
    }

    private static float[] steps() {
        float[] steps = new float[LARGEST_FACTOR + 1];
        for (int factor = 0; factor < steps.length; factor++) {
            steps[factor] = (float) StrictMath.pow(2, (factor - UNIT_FACTOR) / 4.0);
        }
        return steps;
    }

    /** Makes it hold as many granules as some audio samples touch. */
    public void cover(int audioSamples) {
        granules = (audioSamples + grid.granule - 1) / grid.granule;
    }

    public int granules() {
        return granules;
    }

    public static float step(int factor) {
        return STEPS[factor];
    }

    public Payload encode() {
        RangeCoder.Writer writer = new RangeCoder.Writer();
        code(writer);
        return writer.finish();
    }

    void decode(byte[] bytes) {
        code(new RangeCoder.Reader(bytes));
    }

    private void code(RangeCoder coder) {
        int[] side = RangeCoder.contexts(4 + UNARY);
        int[] contexts = RangeCoder.contexts(CLASSES * UNARY);
        int[] ofNoises = RangeCoder.contexts(2 + 2 * (UNARY + 1));
        for (int g = 0; values.length == 2 && g < midSide.length; g++) {
            midSide[g] = coder.bit(side, 2, midSide[g] ? 1 : 0) == 1;
        }
        for (int channel = 0; channel < values.length; channel++) {
            for (int g = 0; g < grid.groups(); g++) {
                codeFactors(coder, side, factors[channel], g);
            }
            if (filled) {
                codeNoises(coder, ofNoises, channel);
            }
            for (int g = 0; g < grid.groups(); g++) {
                for (int k = grid.edges[g]; k < grid.edges[g + 1]; k++) {
                    codeBand(coder, contexts, channel, g, k);
                }
            }
        }
    }

    /** Each is coded by its distance from the one before in time. */
    private void codeFactors(RangeCoder coder, int[] contexts, int[][] own, int group) {
        int last = group == 0 || own[0][group - 1] == SILENT ? UNIT_FACTOR - 30 : own[0][group - 1];
        for (int t = 0, sounding = 1; t < granules; t++) {
            sounding = coder.bit(contexts, sounding, own[t][group] == SILENT ? 0 : 1);
            if (sounding == 1) {
                int distance = coder.number(contexts, 4, UNARY, Math.abs(own[t][group] - last));
                int change = distance == 0 || coder.bit(contexts, 3, own[t][group] > last ? 1 : 0) == 1
                        ? distance
                        : -distance;
                last = Math.max(1, Math.min(LARGEST_FACTOR, last + change));
            }
            own[t][group] = sounding * last;
        }
    }

    /** Each is coded by its distance from the one before in time, and a group's first from the first of the group below. */
    private void codeNoises(RangeCoder coder, int[] contexts, int channel) {
        int[][] own = noises[channel];
        for (int g = 0, first = UNIT_FACTOR / 2 - 20; g < grid.groups(); g++) {
            for (int t = 0, last = SILENT, noisy = 1; t < granules; t++) {
                if (factors[channel][t][g] != SILENT) {
                    continue;
                }
                noisy = coder.bit(contexts, noisy, own[t][g] == SILENT ? 0 : 1);
                if (noisy == 1) {
                    int expected = last == SILENT ? first : last;
                    int change = coder.signed(contexts, last == SILENT ? 2 : 3 + UNARY, UNARY, own[t][g] - expected);
                    int level = Math.max(1, Math.min(LARGEST_NOISE, expected + change));
                    first = last == SILENT ? level : first;
                    last = level;
                }
                own[t][g] = noisy * last;
            }
        }
    }

    /** A value's context is the size that the values before it lead one to expect, and in narrow bands, the band below too. */
    private void codeBand(RangeCoder coder, int[] contexts, int channel, int group, int band) {
        int[] own = values[channel][band];
        int size = grid.sizes[band];
        int[] below = band > grid.edges[group] && grid.sizes[band - 1] == size ? values[channel][band - 1] : null;
        float expected = 1;
        float lastStep = 0;
        for (int t = 0; t < granules; t++) {
            int factor = factors[channel][t][group];
            if (factor == SILENT) {
                Arrays.fill(own, t * size, (t + 1) * size, 0);
                continue;
            }
            expected = lastStep == 0 ? expected : Math.min(LARGEST_VALUE, expected * lastStep / STEPS[factor]);
            lastStep = STEPS[factor];
            double estimate = bits[channel][t][group];
            double start = Double.isNaN(estimate) ? 0 : coder.position();
            for (int i = t * size; i < (t + 1) * size; i++) {
                float guess = below == null ? expected : 0.8f * expected + 0.2f * (float) Math.abs(below[i]);
                own[i] = codeValue(coder, contexts, own[i], guess);
                expected += 0.16f * ((float) Math.abs(own[i]) + 0.01f - expected);
            }
            if (!Double.isNaN(estimate)) {
                coder.recount(start, band == grid.edges[group] ? estimate : 0);
            }
        }
    }

    /** Large values send their low bits as they are. */
    private static int codeValue(RangeCoder coder, int[] contexts, int value, float expected) {
        int halfOctaves = Math.max(0, (Float.floatToRawIntBits(expected) >> 22) - 2 * (127 - 5));
        int shift = Math.max(0, (halfOctaves - 10) >> 1);
        int context = shift == 0 ? halfOctaves : 12 + (halfOctaves & 1) + (shift > 1 ? 2 : 0);
        int magnitude = Math.abs(value);
        long high = coder.number(contexts, context * UNARY, UNARY, magnitude >> shift);
        magnitude = (int) Math.min(LARGEST_VALUE, high << shift | coder.raw(magnitude, shift));
        return magnitude == 0 || coder.raw(value >>> 31, 1) == 0 ? magnitude : -magnitude;
    }

    /** Writes what the decoder makes of it, by channel and band. */
    void reconstruct(float[][][] out, Hiss hiss, @Nullable Groups groups) {
        for (int g = 0; g < grid.groups(); g++) {
            for (int channel = 0; channel < values.length; channel++) {
                for (int t = 0; t < granules; t++) {
                    restore(out[channel], channel, t, g, groups);
                }
            }
            for (int k = grid.edges[g]; k < grid.edges[g + 1]; k++) {
                for (int channel = 0; channel < values.length; channel++) {
                    for (int t = 0; t < granules; t++) {
                        int noise = factors[channel][t][g] == SILENT ? noises[channel][t][g] : SILENT;
                        if (noise != SILENT) {
                            hiss.fill(out[channel][k], t * grid.sizes[k], (t + 1) * grid.sizes[k], STEPS[2 * noise]);
                        }
                    }
                }
                if (midSide[g]) {
                    rotate(out[0][k], out[1][k]);
                }
            }
        }
    }

    private void restore(float[][] out, int channel, int t, int group, @Nullable Groups groups) {
        int[][] own = values[channel];
        float step = STEPS[Math.min(factors[channel][t][group], UNIT_FACTOR + 240)];
        if (groups != null && factors[channel][t][group] != SILENT) {
            int[] symbols = new int[grid.values(group)];
            grid.visit(group, t, (k, i, n) -> symbols[n] = own[k][i]);
            float[] steps = groups.restore(grid.place(channel, group, step), symbols);
            grid.visit(group, t, (k, i, n) -> out[k][i] = step * steps[n]);
            return;
        }
        for (int k = grid.edges[group]; k < grid.edges[group + 1]; k++) {
            for (int i = t * grid.sizes[k]; i < (t + 1) * grid.sizes[k]; i++) {
                out[k][i] = step * (float) own[k][i];
            }
        }
    }

    /** Turns left and right into sum and difference, and back. */
    public static void rotate(float[] a, float[] b) {
        for (int i = 0; i < a.length; i++) {
            float sum = ROOT_HALF * (a[i] + b[i]);
            b[i] = ROOT_HALF * (a[i] - b[i]);
            a[i] = sum;
        }
    }
}
