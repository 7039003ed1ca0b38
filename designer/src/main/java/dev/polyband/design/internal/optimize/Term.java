package dev.polyband.design.internal.optimize;

/** One summand of the merit that {@link Newton} minimises. {@code bound} is the peak bound of a minimax design. */
interface Term {
    /** Returns the summand; infinite at a point that is not allowed. */
    double value(double[] taps, double bound);

    /** Adds the gradient and a positive semidefinite Hessian, and makes this the point that steps are judged from. */
    void linearize(double[] taps, double bound, Model model);

    /** Adds the gradient that the model misses after a step of the taps, because constraints curve. */
    default void addCurvature(double[] step, double[] gradient) {}
}
