package dev.polyband.effects.internal.voice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A part of an echo canceller. It makes its rows through this class, which can then reset and copy them all. */
abstract class EchoPart {
    final EchoShape shape;

    private final List<float[]> powers = new ArrayList<>();
    private final List<ComplexRow> values = new ArrayList<>();

    EchoPart(EchoShape shape) {
        this.shape = shape;
    }

    /** Returns a new row for a power in each band, which a reset makes {@link Rows#SILENCE}. */
    final float[] powers() {
        powers.add(new float[shape.bands]);
        return powers.get(powers.size() - 1);
    }

    /** Returns a new row for a value in each band, which a reset makes zero. */
    final ComplexRow values() {
        values.add(new ComplexRow(shape.bands));
        return values.get(values.size() - 1);
    }

    final void resetRows() {
        for (int i = 0; i < powers.size(); i++) {
            Arrays.fill(powers.get(i), Rows.SILENCE);
        }
        for (int i = 0; i < values.size(); i++) {
            values.get(i).clear();
        }
    }

    final void copyRows(EchoPart other) {
        for (int i = 0; i < powers.size(); i++) {
            Rows.copy(powers.get(i), other.powers.get(i));
        }
        for (int i = 0; i < values.size(); i++) {
            values.get(i).copy(other.values.get(i));
        }
    }
}
