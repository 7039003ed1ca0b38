package dev.polyband.internal.kernel;

/** The portable {@link CellLoops}, whose cells hold one number. */
final class ScalarCellLoops implements CellLoops {
    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void hear(Ears ears, float[] row, int realAt, int imagAt, float[] states, int origin) {
        float[] poles = ears.poles();
        for (int ear = 0; ear < ears.feedEnds().length; ear++) {
            int at = ear * 2 * (1 + POLES);
            float inRe = row[realAt + ears.feedBands()[ear]];
            float inIm = row[imagAt + ears.feedBands()[ear]];
            for (int pole = 1; pole <= POLES; pole++) {
                int i = at + 2 * pole;
                float re = inRe + states[origin + i];
                float im = inIm + states[origin + i + 1];
                states[origin + i] = poles[at] * inRe - poles[at + 1] * inIm + (poles[i] * re - poles[i + 1] * im);
                states[origin + i + 1] = poles[at] * inIm + poles[at + 1] * inRe + (poles[i] * im + poles[i + 1] * re);
                inRe = re;
                inIm = im;
            }
            inRe *= ears.gains()[ear];
            inIm *= ears.gains()[ear];
            ears.powers()[ear] = inRe * inRe + inIm * inIm;
        }
    }

    @Override
    public void filter(Gliders filters, float[] row, int realAt, int imagAt, float[] states, int origin) {
        float[] poles = filters.poles();
        float[] older = filters.older();
        float[] newer = filters.newer();
        for (int filter = 0; filter < filters.bands().length; filter++) {
            int band = filters.bands()[filter];
            float rest = filters.rests()[filter];
            float inRe = row[realAt + band];
            float inIm = row[imagAt + band];
            float outRe = 0;
            float outIm = 0;
            for (int i = filters.starts()[filter]; i < filters.starts()[filter + 1]; i += 2) {
                float re = poles[i] * states[origin + i] - poles[i + 1] * states[origin + i + 1] + inRe;
                float im = poles[i] * states[origin + i + 1] + poles[i + 1] * states[origin + i] + inIm;
                states[origin + i] = re;
                states[origin + i + 1] = im;
                float weightRe = newer[i] + rest * (older[i] - newer[i]);
                float weightIm = newer[i + 1] + rest * (older[i + 1] - newer[i + 1]);
                outRe += weightRe * re - weightIm * im;
                outIm += weightRe * im + weightIm * re;
            }
            row[realAt + band] = outRe;
            row[imagAt + band] = outIm;
        }
    }

    @Override
    public void multiply(AlignedFloats matrix, float[] in, int[] places, float[] out, int outAt, int outEnd) {
        float[] data = matrix.data;
        for (int cell = outAt, m = matrix.origin(); cell < outEnd; cell += 2) {
            float re = 0;
            float im = 0;
            for (int place : places) {
                re += data[m] * in[place] + data[m + 2] * in[place + 1];
                im += data[m + 1] * in[place] + data[m + 3] * in[place + 1];
                m += 4;
            }
            out[cell] = re;
            out[cell + 1] = im;
        }
    }

    @Override
    public void addUp(Sum[] sums, float[] values, float[] out) {
        for (Sum sum : sums) {
            float total = 0;
            for (int i = 0; i < sum.weights().length; i++) {
                total += sum.weights()[i] * values[sum.first() + i];
            }
            out[sum.place()] = total;
        }
    }

    @Override
    public void exponentiate(float[] cells) {
        for (int at = 0; at < cells.length; at += 2) {
            float re = 1;
            float im = 0;
            for (int term = 6; term > 0; term--) {
                float factor = 1f / (64 * term);
                float next = (cells[at] * re - cells[at + 1] * im) * factor + 1;
                im = (cells[at] * im + cells[at + 1] * re) * factor;
                re = next;
            }
            for (int i = 0; i < 6; i++) {
                float next = re * re - im * im;
                im *= 2 * re;
                re = next;
            }
            cells[at] = re;
            cells[at + 1] = im;
        }
    }
}
