package dev.polyband.design.internal.optimize;

import java.util.Map;

/** Holds some taps at fixed values, by a stiff penalty. */
final class PinTerm implements Term {
    private static final double STIFFNESS = 1e14;

    private final Map<Integer, Double> pins;

    /** {@code pins} maps the index of a tap to its value. */
    PinTerm(Map<Integer, Double> pins) {
        this.pins = pins;
    }

    @Override
    public double value(double[] taps, double bound) {
        return pins.entrySet().stream()
                .mapToDouble(pin -> STIFFNESS * Math.pow(taps[pin.getKey()] - pin.getValue(), 2))
                .sum();
    }

    @Override
    public void linearize(double[] taps, double bound, Model model) {
        pins.forEach((tap, value) -> {
            int free = model.symmetry.source(tap);
            model.gradient[free] += 2 * STIFFNESS * (taps[tap] - value);
            model.hessian.add(free, free, 2 * STIFFNESS);
        });
    }
}
