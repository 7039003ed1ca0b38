package dev.polyband.internal.groups;

import dev.polyband.internal.kernel.CellLoops;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Complex filters with fixed poles, {@code w_0 + Σ w_i·z⁻¹/(1 − p_i·z⁻¹)}, laid out for {@link CellLoops#resonate}. Their states
 * do not depend on their weights, which may therefore move freely.
 */
final class Resonators {
    /** A state below this is set to zero, this often, since decay would otherwise end in slow subnormal numbers. */
    private static final float TINY = 1e-11f;

    private static final int FLUSH_FRAMES = 64;

    /** The distance from a real part to its imaginary part. */
    final int imag;

    private final CellLoops loops;
    private final float[] poles;
    private final CellLoops.Filters filters;

    // By filter: the band that feeds it, and the place of its output.
    final int[] bands;
    final int[] places;

    /** What the filters remember of one channel. */
    final class Memory {
        /** At the {@link #places}, it holds the last outputs. */
        final float[] states = array();

        private int frames;

        /** Filters one frame of all bands. */
        void step(float[] real, float[] imaginary, float[] weights) {
            loops.resonate(filters, real, imaginary, weights, states);
            if (++frames == FLUSH_FRAMES) {
                frames = 0;
                for (int i = 0; i < states.length; i++) {
                    states[i] = Math.abs(states[i]) > TINY ? states[i] : 0;
                }
            }
        }

        void copy(Memory other) {
            System.arraycopy(other.states, 0, states, 0, states.length);
            frames = other.frames;
        }

        void reset() {
            Arrays.fill(states, 0);
            frames = 0;
        }
    }

    Resonators(CellLoops loops, int[] bands) {
        this.loops = loops;
        imag = loops.lanes();
        poles = new float[loops.floats(bands.length) * (1 + CellLoops.POLES)];
        this.bands = bands;
        places =
                IntStream.range(0, bands.length).map(filter -> place(filter, 0)).toArray();
        int[] feedEnds = new int[loops.floats(bands.length) / loops.floats(1)];
        int[] feedBands = new int[bands.length];
        float[] feedLanes = new float[bands.length * imag];
        int feeds = 0;
        for (int filter = 0; filter < bands.length; filter++) {
            if (filter % imag == 0 || bands[filter] != bands[filter - 1]) {
                feedBands[feeds++] = bands[filter];
            }
            feedLanes[(feeds - 1) * imag + filter % imag] = 1;
            feedEnds[filter / imag] = feeds;
        }
        filters = new CellLoops.Filters(poles, feedEnds, feedBands, feedLanes);
    }

    /** Returns zeros, with a place for each term of each filter. */
    float[] array() {
        return new float[poles.length];
    }

    /** Returns the place of a term's real part. Term 0 is the one without a pole. */
    int place(int filter, int term) {
        return (filter / imag * (1 + CellLoops.POLES) + term) * 2 * imag + filter % imag;
    }

    void setPole(int filter, int term, Complex pole) {
        set(poles, filter, term, pole);
    }

    void set(float[] array, int filter, int term, Complex value) {
        array[place(filter, term)] = (float) value.re();
        array[place(filter, term) + imag] = (float) value.im();
    }
}
