package dev.polyband.coding;

import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.Packet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The parts that a codec was given for whole groups. It checks what they return, and fills in for those that are null. */
record OwnGroups(
        Quantizer scalar,
        @Nullable GroupQuantizer quantizer,
        GroupQuantizer.@Nullable Inverse inverse,
        GroupQuantizer.@Nullable Cost cost)
        implements Groups {
    static OwnGroups of(Quantizer scalar) {
        return new OwnGroups(scalar, null, null, null);
    }

    /** Tells whether there is anything but the rounding of single values, for which the encoders have a faster way. */
    boolean isUsed() {
        return quantizer != null || !suitsFiles();
    }

    /** Tells whether the usual decoder could play what it makes, at the rate that was asked for. */
    boolean suitsFiles() {
        return inverse == null && cost == null;
    }

    private static GroupQuantizer.Group group(Place place) {
        return new GroupQuantizer.Group(place.channel(), place.lowHz(), place.highHz(), place.length(), place.step());
    }

    @Override
    public int[] quantize(Place place, float[] values, double threshold) {
        int[] symbols;
        if (quantizer == null) {
            symbols = new int[values.length];
            Arrays.setAll(symbols, i -> scalar.quantize(values[i]));
        } else {
            symbols = quantizer.quantize(group(place), values, threshold);
        }
        if (symbols.length > place.length()) {
            throw new IllegalStateException("the quantiser made " + symbols.length + " symbols of " + place.length()
                    + " values, which is too many");
        }
        for (int symbol : symbols) {
            if (Math.abs((long) symbol) > Packet.LARGEST_VALUE) {
                throw new IllegalStateException("the quantiser made the symbol " + symbol + ", which is beyond 2^24");
            }
        }
        return Arrays.copyOf(symbols, place.length());
    }

    @Override
    public float[] restore(Place place, int[] symbols) {
        float[] values = inverse == null ? new float[symbols.length] : inverse.restore(group(place), symbols.clone());
        if (values.length != place.length()) {
            throw new IllegalStateException(
                    "the inverse made " + values.length + " values for a group of " + place.length());
        }
        for (int i = 0; i < values.length; i++) {
            if (inverse == null) {
                values[i] = (float) symbols[i];
            } else if (!Float.isFinite(values[i])) {
                throw new IllegalStateException("the inverse made the value " + values[i]);
            }
        }
        return values;
    }

    @Override
    public double bits(Place place, int[] symbols) {
        if (cost == null) {
            return Double.NaN;
        }
        double bits = cost.bits(group(place), symbols.clone());
        if (!(bits >= 0 && Double.isFinite(bits))) {
            throw new IllegalStateException("the cost of a group must be 0 bits or more, and finite, not " + bits);
        }
        return bits;
    }
}
