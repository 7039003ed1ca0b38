package dev.polyband.internal.kernel;

/**
 * A constant matrix packed in the order that a kernel reads it: strip after strip of {@code lanes} columns, each strip
 * row by row. Columns past the last are zero.
 */
public final class Weights {
    /** Gives the entries of a matrix. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }

    final float[] packed;
    final int rows;
    /** The column count, rounded up to whole lanes. */
    final int width;

    public Weights(Kernels kernels, int rows, int columns, Entries entries) {
        int lanes = kernels.lanes();
        this.rows = rows;
        width = kernels.padded(columns);
        packed = Floats.roomy(rows * width);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                int lane = column % lanes;
                packed[(column - lane) * rows + row * lanes + lane] = (float) entries.at(row, column);
            }
        }
    }
}
