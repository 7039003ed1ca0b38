package dev.polyband.design.internal.optimize;

/** One summand of the merit that {@link Newton} minimises. {@code bound} is the peak bound of a minimax design. */
public interface Term {
    /** Returns the summand; infinite at a point that is not allowed. */
    double value(double[] taps, double bound);

    /** Adds the gradient and a positive semidefinite Hessian, and makes this the point that steps are judged from. */
    void linearize(double[] taps, double bound, Model model);

    /** Adds the gradient that the model misses after a step of the taps, because constraints curve. */
    default void addCurvature(double[] step, double[] gradient) {}

    /** Stiffens its penalty if that is still too loose for a stopband of this energy, and tells whether it had to. */
    default boolean tighten(double[] taps, double stopbandEnergy) {
        return false;
    }

    /** Returns how many logarithms its barrier has. */
    default int barrierCount() {
        return 0;
    }

    /** Replaces its penalty by a barrier of the weight {@code mu}, which leaves the optimum within {@code gap}. */
    default void bar(double mu, double gap) {}
}
