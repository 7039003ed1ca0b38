package dev.polyband.effects.internal.voice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A part of a denoiser or an echo canceller. It makes its rows through this class, which can then reset and copy them all. */
abstract class Part<G extends Grid> {
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Row(float[] values, float start) {}

    final G grid;

    private final List<Row> rows = new ArrayList<>();

    Part(G grid) {
        this.grid = grid;
    }

    /** Returns a new row, which is filled with {@code start} at first and after a reset. */
    final float[] row(int length, float start) {
        float[] values = new float[length];
        Arrays.fill(values, start);
        rows.add(new Row(values, start));
        return values;
    }

    final float[][] rows(int count, int length, float start) {
        float[][] several = new float[count][];
        Arrays.setAll(several, i -> row(length, start));
        return several;
    }

    /** Returns a new row for a power in each band, which starts at {@link Rows#SILENCE}. */
    final float[] powers() {
        return row(grid.size, Rows.SILENCE);
    }

    /** Returns a new row of complex values, which start at zero. */
    final ComplexRow values(int length) {
        return new ComplexRow(row(length, 0), row(length, 0));
    }

    final ComplexRow[] values(int count, int length) {
        ComplexRow[] several = new ComplexRow[count];
        Arrays.setAll(several, i -> values(length));
        return several;
    }

    final void resetRows() {
        for (int i = 0; i < rows.size(); i++) {
            Arrays.fill(rows.get(i).values, rows.get(i).start);
        }
    }

    /** Copies the rows in the order in which they were made, which is not that of rotated ones. */
    final void copyRows(Part<G> other) {
        for (int i = 0; i < rows.size(); i++) {
            Rows.copy(rows.get(i).values, other.rows.get(i).values);
        }
    }
}
