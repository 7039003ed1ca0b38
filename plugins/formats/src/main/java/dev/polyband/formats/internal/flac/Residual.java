package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.BitWriter;

/** What a predictor leaves of a block, cut into the equal parts whose Rice codes are shortest. */
final class Residual {
    private static final int MOST_HALVINGS = 6;
    private static final int MOST_SHORT_PARAMETER = 14;
    private static final int MOST_PARAMETER = 30;

    final Predictor predictor;

    private final long[] folded;
    private int[] parameters = {};

    /** About its size with the predictor's, or the greatest long if the format cannot hold it. */
    private long bits = Long.MAX_VALUE;

    /** Keeps its values in {@code folded}, which is as long as the samples. */
    Residual(Predictor predictor, long[] samples, int width, long[] folded) {
        this.predictor = predictor;
        this.folded = folded;
        long any = predictor.foldErrors(samples, folded);
        int halvings = Math.min(MOST_HALVINGS, Integer.numberOfTrailingZeros(folded.length));
        while (halvings > 0 && folded.length >> halvings <= predictor.order()) {
            halvings--;
        }
        long[] sums = new long[1 << halvings];
        int length = folded.length >> halvings;
        for (int part = 0; part < sums.length; part++) {
            sums[part] = sum(folded, part * length, (part + 1) * length);
        }
        // An error must fit in 32 bits, and must not be the most negative such number.
        for (int parts = sums.length; parts > 0 && any < 0xffff_ffffL; parts /= 2) {
            consider(sums, parts, (long) predictor.order() * (width + predictor.precision));
            for (int part = 0; part < parts / 2; part++) {
                sums[part] = sums[2 * part] + sums[2 * part + 1];
            }
        }
    }

    private static long sum(long[] values, int from, int to) {
        long sum = 0;
        for (int n = from; n < to; n++) {
            sum += values[n];
        }
        return sum;
    }

    private void consider(long[] sums, int parts, long overhead) {
        int[] chosen = new int[parts];
        long size = overhead;
        for (int part = 0; part < parts; part++) {
            int count = folded.length / parts - (part == 0 ? predictor.order() : 0);
            int parameter = 0;
            // One more bit for every value must save more than that in their unary parts.
            while (parameter < MOST_PARAMETER && (sums[part] + count / 2) >> (parameter + 1) > count) {
                parameter++;
            }
            chosen[part] = parameter;
            size += 4 + count * (parameter + 1L) + ((sums[part] + count / 2) >> parameter) - count / 2;
        }
        if (size < bits) {
            bits = size;
            parameters = chosen;
        }
    }

    long bits() {
        return bits;
    }

    void write(BitWriter frame) {
        boolean wide = false;
        for (int parameter : parameters) {
            wide |= parameter > MOST_SHORT_PARAMETER;
        }
        frame.put(wide ? 1 : 0, 2).put(Integer.numberOfTrailingZeros(parameters.length), 4);
        int length = folded.length / parameters.length;
        for (int part = 0; part < parameters.length; part++) {
            frame.put(parameters[part], wide ? 5 : 4);
            frame.putRice(folded, Math.max(predictor.order(), part * length), (part + 1) * length, parameters[part]);
        }
    }
}
