package dev.polyband.internal.polyphase;

import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.Combs;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Kernels;

/**
 * How modulated filters split into a window and a transform.
 *
 * <p>Every carrier {@code exp(jπ(k + ½)τ/M)} changes sign when {@code τ} moves by {@code 2M}, and every carrier {@code
 * exp(jπkτ/M)} repeats. So the taps, with those signs, can be summed into a <em>window row</em> {@code w} of {@code 2M}
 * values, where {@code w[i]} collects {@code τ ≡ i + φ}, and {@code φ} is 0 or ½. One transform of the row then gives
 * every band:
 *
 * <pre>
 * complex: v[k] =     Σ_i w[i]·exp(−jπ(k + ½)(i + φ)/M)
 * real:    v[k] = s_k·Σ_i w[i]·cos(π(k + ½)(i + φ)/M),   s_k = +, −, −, +, …
 * </pre>
 *
 * <p>In the real bank, the phases {@code ±(−1)^k·π/4} equal a shift of {@code τ} by {@code M/2} and the signs {@code
 * s_k}. Synthesis is the transpose of all this. A tap's <em>time</em> is its {@code τ − φ}, which is a whole number.
 */
public final class Carriers {
    /** The kinds of carrier. */
    public enum Kind {
        /** At {@code k + ½}, with {@code τ} shifted. */
        COSINE,
        /** At {@code k + ½}. */
        COMPLEX,
        /** At {@code k}, with {@code τ} shifted. */
        WHOLE
    }

    public final int bandCount;

    /** The distance between window rows: their length, and room for a kernel's spare lanes. */
    public final int rowStride;

    /** {@code 2φ}. */
    public final int halfStep;

    /** Whether rows hold only {@code w[i] − w[2M − 1 − i]} for {@code i < M}; but see {@link #mirror}. */
    public final boolean isFolded;

    private final Kind kind;
    private final int delay;

    /** Twice the shift of {@code τ}. */
    private final int shift;

    /** The time that column 0 collects. */
    private final int origin;

    public Carriers(Kind kind, int bandCount, int delay, Kernels kernels) {
        this(kind, bandCount, delay, kernels.padded(2 * bandCount) + kernels.lanes(), 0, false);
    }

    private Carriers(Kind kind, int bandCount, int delay, int rowStride, int origin, boolean isFolded) {
        this.isFolded = isFolded;
        this.rowStride = rowStride;
        this.origin = origin;
        this.kind = kind;
        this.bandCount = bandCount;
        this.delay = delay;
        shift = kind == Kind.COMPLEX ? 0 : bandCount;
        halfStep = (delay + shift) % 2;
    }

    /** Returns the same carriers with rows that start where one side's window does, so that it never wraps. They have no symmetry. */
    public Carriers unwrapped(Flow flow) {
        return new Carriers(
                kind,
                bandCount,
                delay,
                rowStride,
                origin + (flow == Flow.TO_BANDS ? analysisTime(0) + 1 : synthesisTime(0)),
                false);
    }

    /** Returns the same carriers with folded rows, if they are real, even in number, and mirror between columns. */
    public Carriers folded(Kernels kernels) {
        return kind != Kind.COMPLEX && halfStep == 1 && bandCount % 2 == 0
                ? new Carriers(kind, bandCount, delay, kernels.padded(bandCount) + kernels.lanes(), origin, true)
                : this;
    }

    public boolean isComplex() {
        return kind == Kind.COMPLEX;
    }

    /** Returns the distance between the rows of subband samples of a cosine or a complex bank. */
    public int bandStride() {
        return isComplex() ? BandRows.complexStride(bandCount) : BandRows.realStride(bandCount);
    }

    /** Returns how a window folds. The MDFT needs sums instead of differences in every second row. */
    Combs.Mirror mirror() {
        return !isFolded ? Combs.Mirror.NONE : kind == Kind.WHOLE ? Combs.Mirror.ALTERNATING : Combs.Mirror.STEADY;
    }

    /** Returns {@code π(k + ½)τ/M}, reduced in integers so that long filters lose no accuracy. */
    public static double angle(int bandCount, int band, int twiceTau) {
        return Math.PI * Math.floorMod((2L * band + 1) * twiceTau, 8 * bandCount) / (4 * bandCount);
    }

    /** Returns a band's angle at a column of the window row. */
    public double angle(int band, int column) {
        return angle(bandCount, band, 2 * (column + origin) + halfStep);
    }

    /** Returns {@code τ − φ} of an analysis tap. It falls as the tap's index rises. */
    int analysisTime(int tap) {
        return (delay - shift - halfStep) / 2 - tap - origin;
    }

    /** Returns {@code τ − φ} of a synthesis tap. */
    int synthesisTime(int tap) {
        return tap - (delay + shift + halfStep) / 2 - origin;
    }

    /** Returns the column of the window row that collects a time. */
    int column(int time) {
        return Math.floorMod(time, 2 * bandCount);
    }

    /** Returns the sign with which a time counts in its column. */
    int sign(int time) {
        return kind == Kind.WHOLE ? 1 : 1 - 2 * (Math.floorDiv(time, 2 * bandCount) & 1);
    }

    /** Returns the column that mirrors column 0. Where {@code φ} is 0, it lies just past the row. */
    public int lastColumn() {
        return 2 * bandCount - halfStep;
    }

    /** Zeroes a column of each window row if {@code φ} is 0, when the mirror's axes fall on columns, not between. */
    public void clearIfOnGrid(int column, float[] rows, int at, int frames) {
        if (halfStep == 0) {
            for (int frame = 0; frame < frames; frame++) {
                rows[at + frame * rowStride + column] = 0;
            }
        }
    }
}
