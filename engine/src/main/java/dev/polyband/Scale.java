package dev.polyband;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A way to gather bands into groups. A group is never narrower than a band, so a coarse bank gives fewer. */
public enum Scale {
    /** Octaves centred on 1 kHz and its doubles and halves, from 63 Hz up. */
    OCTAVE(hz -> Math.max(-4, Math.log(hz / 1000) / Math.log(2) + 0.5)),
    /** Critical bands, by Traunmüller's formula {@code 26.81·f/(1960 + f) − 0.53}. */
    BARK(hz -> Math.max(0, 26.81 * hz / (1960 + hz) - 0.53)),
    /** Equivalent rectangular bandwidths, by Glasberg and Moore's {@code 21.4·log10(1 + 0.00437·f)}. */
    ERB(hz -> 21.4 * Math.log10(1 + 0.00437 * hz)),
    /** Each band by itself. */
    BAND(hz -> hz),
    /** All bands as one. */
    FULL(hz -> 0);

    @SuppressWarnings("ImmutableEnumChecker") // The functions are pure.
    private final DoubleUnaryOperator formula;

    Scale(DoubleUnaryOperator formula) {
        this.formula = formula;
    }

    /** Returns the first band of each group, and then the band count. */
    public int[] groupEdges(List<Band> bands) {
        return IntStream.rangeClosed(0, bands.size())
                .filter(k ->
                        k == 0 || k == bands.size() || this == BAND || step(bands.get(k)) != step(bands.get(k - 1)))
                .toArray();
    }

    /** Returns where a frequency lies on the scale: in octaves, Bark or ERB. */
    public double position(double hz) {
        return formula.applyAsDouble(hz);
    }

    private long step(Band band) {
        return (long) Math.floor(formula.applyAsDouble(band.centerHz()));
    }
}
