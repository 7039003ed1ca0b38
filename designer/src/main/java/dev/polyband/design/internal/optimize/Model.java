package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;

/** A quadratic model of the merit. Its unknowns are the free taps, and last the relative change of the peak bound. */
public final class Model {
    final Symmetry symmetry;
    public final double[] gradient;
    public final SymmetricMatrix hessian;

    Model(Symmetry symmetry) {
        this.symmetry = symmetry;
        gradient = new double[symmetry.free() + 1];
        hessian = new SymmetricMatrix(gradient.length);
        hessian.add(boundIndex(), boundIndex(), Double.MIN_NORMAL); // Where no term uses the bound, it stays put.
    }

    int boundIndex() {
        return symmetry.free();
    }

    /** Adds a gradient with respect to all the taps. */
    void addGradient(double factor, double[] byTap) {
        Vectors.addScaled(gradient, factor, symmetry.gather(byTap));
    }
}
