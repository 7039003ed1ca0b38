package dev.polyband.internal.kernel;

/** A constant matrix. */
public record Weights(int rows, int columns, Entries entries) {
    /** Gives the entries of a matrix. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }

    /** Returns the entries in the order that a kernel reads them: strips of columns, each row by row, filled up with zeros. */
    float[] inStrips(int lanes) {
        float[] packed = new float[rows * ((columns + lanes - 1) / lanes * lanes)];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                int lane = column % lanes;
                packed[(column - lane) * rows + row * lanes + lane] = (float) entries.at(row, column);
            }
        }
        return packed;
    }
}
