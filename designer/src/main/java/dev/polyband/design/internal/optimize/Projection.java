package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Solves a few nearly satisfied equations by Newton steps of least norm, which disturb the taps least. */
public final class Projection {
    private static final int MAX_STEPS = 30;
    private static final double ROUNDING = 1e-15;

    private Projection() {}

    /** Returns the values near {@code start} with the least error that it found. The equations may be redundant. */
    public static double[] solve(
            double[] start, UnaryOperator<double[]> errors, Function<double[], double[][]> jacobian) {
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.pseudoInverse(/* useSVD= */ true);
        double[] x = start.clone();
        double[] best = start;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < MAX_STEPS; i++) {
            double[] error = errors.apply(x);
            double worst = Vectors.maxAbs(error);
            if (worst < least) {
                least = worst;
                best = x.clone();
            }
            if (!(worst > ROUNDING * Vectors.dot(x, x)) || !solver.setA(new DMatrixRMaj(jacobian.apply(x)))) {
                break;
            }
            DMatrixRMaj step = new DMatrixRMaj(x.length, 1);
            solver.solve(new DMatrixRMaj(error), step);
            Vectors.addScaled(x, -1, step.data);
        }
        return best;
    }
}
