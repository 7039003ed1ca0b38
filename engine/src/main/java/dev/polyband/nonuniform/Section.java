package dev.polyband.nonuniform;

import dev.polyband.internal.Checks;
import dev.polyband.internal.math.Partition;

/** Neighbouring bands of a {@link NonuniformBank} that share a decimation and a set of taps. Immutable. */
public final class Section {
    private static final int MAX_TAPS = 1 << 16;

    /** What the taps are. */
    public enum Kind {
        /** One band's analysis filter. */
        FILTER,
        /** The same for a band that must be shifted in frequency before it is decimated. */
        SHIFTED,
        /** The symmetric prototype of the uniform cosine bank that the bands are taken from. */
        COSINE
    }

    private final Kind kind;
    private final int decimation;
    private final int bandCount;
    private final double[] taps;
    private final double[] quadrature;

    private Section(Kind kind, int decimation, int bandCount, double[] taps, double[] quadrature) {
        this.kind = kind;
        this.decimation = decimation;
        this.bandCount = Checks.inRange("a section's bands", bandCount, 1, Partition.MAX_BANDS);
        Checks.inRange("a section's taps", taps.length, 1, MAX_TAPS);
        this.taps = Checks.taps("the taps", taps);
        this.quadrature = Checks.taps("the quadrature", quadrature);
        Checks.inRange("the quadrature's length", quadrature.length, taps.length, taps.length);
    }

    /** Returns one band, whose filter has a passband gain of the decimation's square root. */
    public static Section filter(int decimation, double[] taps) {
        return new Section(Kind.FILTER, decimation, 1, taps, new double[taps.length]);
    }

    /** Returns one band whose edges are not multiples of its width. {@code taps + j·quadrature} passes positive frequencies only. */
    public static Section shifted(int decimation, double[] taps, double[] quadrature) {
        return new Section(Kind.SHIFTED, decimation, 1, taps, quadrature);
    }

    /** Returns some bands of the cosine bank of {@code decimation} bands. */
    public static Section cosine(int decimation, int bandCount, double[] prototype) {
        return new Section(Kind.COSINE, decimation, bandCount, prototype, new double[prototype.length]);
    }

    public Kind kind() {
        return kind;
    }

    public int decimation() {
        return decimation;
    }

    public int bandCount() {
        return bandCount;
    }

    public double[] taps() {
        return taps.clone();
    }

    /** Returns zeros unless the band is shifted. */
    public double[] quadrature() {
        return quadrature.clone();
    }
}
