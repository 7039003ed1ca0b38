package dev.polyband.coding;

/** Picks the whole number of steps that stands for a value. The decoder multiplies it by the step. */
@FunctionalInterface
public interface Quantizer {
    /** {@code steps} is the value over the step. */
    int quantize(float steps);

    /** Returns the quantiser that adds a bias to the magnitude and cuts off. 0.5 rounds to nearest; less saves bits. */
    static Quantizer rounding(double bias) {
        float added = (float) bias;
        return steps -> (int) (steps + Math.copySign(added, steps));
    }
}
