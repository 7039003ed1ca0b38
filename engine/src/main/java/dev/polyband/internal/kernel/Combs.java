package dev.polyband.internal.kernel;

/**
 * A sum of four-tooth comb filters that run down the columns of a history, each column with taps of its own:
 *
 * <pre>
 * out[f][i] = Σ_c Σ_t taps[4c + t][i]·in[f + t·spacing][starts[c] + i]
 * </pre>
 *
 * <p>Frames that lie {@code spacing} apart read mostly the same values, which a kernel can keep in registers.
 */
public final class Combs {
    public static final int TEETH = 4;

    final Weights taps;
    final int[] starts;
    /** An even number of frames. */
    final int spacing;

    public Combs(Weights taps, int[] starts, int spacing) {
        this.taps = taps;
        this.starts = starts.clone();
        this.spacing = spacing;
    }
}
