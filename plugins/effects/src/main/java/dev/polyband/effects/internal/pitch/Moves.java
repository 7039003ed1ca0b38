package dev.polyband.effects.internal.pitch;

import dev.polyband.BandFilters;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import java.util.Arrays;

/** Builds a frame from the bands of partials that are moved and turned. A move that ends between two bands is shared between both. */
final class Moves {
    private final int bands;

    /** By the fraction of a move: the gain that a tone needs, since it is synthesised off the place at which it was analysed. */
    private final Table makeUp;

    /** By partial: the whole bands of its move. */
    private final int[] distances;

    /** Four to a partial: the complex weights of its move, and of the move by one band more. */
    private final float[] weights;

    /** Real and imaginary parts in turn, with as many bands again beyond each end. */
    private final float[] moved;

    private final float[] real;
    private final float[] imag;

    Moves(SubbandLayout layout) {
        bands = layout.bands().size();
        makeUp = makeUp(layout);
        distances = new int[bands];
        weights = new float[4 * bands];
        moved = new float[2 * (3 * bands + 1)];
        real = new float[bands];
        imag = new float[bands];
    }

    private static Table makeUp(SubbandLayout layout) {
        BandFilters filters = layout.filters(0);
        int delay = layout.delaySamples();
        double[] both = new double[delay + 1];
        double[] analysis = Arrays.copyOf(filters.analysis(), delay + 1);
        double[] analysisImag = Arrays.copyOf(filters.analysisImag(), delay + 1);
        double[] synthesis = Arrays.copyOf(filters.synthesis(), delay + 1);
        double[] synthesisImag = Arrays.copyOf(filters.synthesisImag(), delay + 1);
        Arrays.setAll(both, n -> analysis[n] * synthesis[delay - n] - analysisImag[n] * synthesisImag[delay - n]);
        double whole = Arrays.stream(both).sum();
        double turnsASample = 0.5 / layout.bands().size();
        return new Table(32, part -> {
            double sum = 0;
            for (int n = 0; n <= delay; n++) {
                double turn = (n - delay / 2.0) * turnsASample;
                sum += both[n] * ((1 - part) * Table.cos(part * turn) + part * Table.cos((1 - part) * turn));
            }
            return whole / sum;
        });
    }

    /** Sets how many band widths a partial moves by, its turn and its gain. */
    void set(int partial, double distance, double turn, double gain) {
        double whole = Math.floor(distance);
        double part = distance - whole;
        double cos = gain * makeUp.at(part) * Table.cos(turn);
        double sin = gain * makeUp.at(part) * Table.sin(turn);
        distances[partial] = Math.max(-bands, Math.min(bands, (int) whole));
        weights[4 * partial] = (float) ((1 - part) * cos);
        weights[4 * partial + 1] = (float) ((1 - part) * sin);
        weights[4 * partial + 2] = (float) (part * cos);
        weights[4 * partial + 3] = (float) (part * sin);
    }

    /** Adds what a partial has in one band. */
    void add(int partial, int band, float re, float im) {
        int at = 4 * partial;
        int to = 2 * (bands + band + distances[partial]);
        moved[to] += re * weights[at] - im * weights[at + 1];
        moved[to + 1] += re * weights[at + 1] + im * weights[at];
        moved[to + 2] += re * weights[at + 2] - im * weights[at + 3];
        moved[to + 3] += re * weights[at + 3] + im * weights[at + 2];
    }

    /** Writes the frame, and starts another. What lies below 0 Hz is the skirt of a low tone, and goes to its mirror image. */
    void writeTo(Subbands block, int channel, int frame) {
        for (int k = 0; k < bands; k++) {
            real[k] = moved[2 * (bands + k)] + moved[2 * (bands - 1 - k)];
            imag[k] = moved[2 * (bands + k) + 1] - moved[2 * (bands - 1 - k) + 1];
        }
        block.write(channel, frame, real, imag);
        Arrays.fill(moved, 0);
    }
}
