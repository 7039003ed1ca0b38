package dev.polyband.internal.kernel;

import java.util.function.IntBinaryOperator;

/**
 * The window of a polyphase bank, in the form that the kernels run.
 *
 * <p>Write the history as rows, one for each frame. A column of the output then needs only every {@code spacing}-th value of
 * one column of that history, so its filter has evenly spaced taps with gaps between them. Such a filter is called a
 * <em>comb</em>, and each of its taps a <em>tooth</em>. A prototype of 512 taps for 32 bands gives 64 columns, each with one
 * comb of 8 teeth. Where a row is folded or rows overlap, several combs add up in each column:
 *
 * <pre>
 * out[f][i] = Σ_c Σ_t taps(c·teeth + t, i)·in[f + t·spacing][starts(c, i)]
 * </pre>
 *
 * <p>The columns form two <em>runs</em>, before {@code wrap} and from it on. Within a run, a comb's start rises by one
 * a column, or falls by one if the comb runs backward. Frames that lie {@code spacing} apart read mostly the same values,
 * which a kernel can keep in registers.
 *
 * @param count the number of combs
 * @param teeth the number of taps in each comb
 * @param spacing an even number of frames
 */
public record Combs(
        int columns,
        int wrap,
        int count,
        Mirror mirror,
        int teeth,
        int spacing,
        IntBinaryOperator starts,
        Weights.Entries taps) {
    /** Whether the first half of the combs run backward. */
    public enum Mirror {
        NONE,
        STEADY,
        /** They do, and change sign in the odd frames of a call. */
        ALTERNATING
    }

    /** Vector kernels round the teeth up to a multiple of this, and so read further back. */
    public static final int TEETH_AT_ONCE = 4;

    /** Returns the teeth of no weight that a vector kernel puts ahead of the first. */
    public int idleTeeth() {
        return isShort() ? 0 : Math.floorMod(-teeth, TEETH_AT_ONCE);
    }

    /** Tells whether a vector kernel takes the teeth one by one, since there are too few to round up. */
    boolean isShort() {
        return teeth < TEETH_AT_ONCE && !mirrored();
    }

    /** Tells whether vectors can cover a row without writing past its end. */
    public boolean fits(int lanes) {
        return columns - runStart(columns - 1) >= lanes;
    }

    /** Returns the filters of up to {@code most} columns. */
    Combs slice(int first, int most) {
        int width = Math.min(most, columns - first);
        return new Combs(
                width,
                Math.max(0, Math.min(width, wrap - first)),
                count,
                mirror,
                teeth,
                spacing,
                (comb, i) -> starts.applyAsInt(comb, first + i),
                (row, i) -> taps.at(row, first + i));
    }

    boolean mirrored() {
        return mirror != Mirror.NONE;
    }

    int backward() {
        return mirrored() ? count / 2 : 0;
    }

    int runStart(int column) {
        return column < wrap ? 0 : wrap;
    }

    int runEnd(int column) {
        return column < wrap ? wrap : columns;
    }
}
