package dev.polyband.internal.kernel;

/** The two parts of a complex value. */
public enum Part {
    REAL,
    IMAGINARY;

    /** Returns the part that a value is, where the parts alternate. */
    public static Part at(int index) {
        return index % 2 == 0 ? REAL : IMAGINARY;
    }

    /** Returns the angle of this part's axis. */
    public double angle() {
        return this == REAL ? 0 : Math.PI / 2;
    }
}
