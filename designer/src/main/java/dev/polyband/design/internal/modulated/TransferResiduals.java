package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Residuals;
import dev.polyband.design.internal.optimize.Symmetry;

/** The distortion and, if it is limited, the aliasing of a modulated bank, for the optimiser. */
final class TransferResiduals implements Residuals {
    private final Transfer transfer;
    private final Limits limits;
    private final int count;

    TransferResiduals(Shape shape, Limits limits) {
        transfer = new Transfer(shape);
        this.limits = limits;
        count = Double.isFinite(limits.alias()) ? transfer.distinct() : 1;
    }

    @Override
    public double[] limits() {
        return Vectors.of(count, alias -> alias == 0 ? limits.distortion() : limits.alias());
    }

    @Override
    public Symmetry shape() {
        return new Symmetry(transfer.terms, transfer.shape.linearPhase());
    }

    @Override
    public double[][] values(double[] taps) {
        return transfer.errors(taps, count);
    }

    @Override
    public double[][] quadratic(double[] taps) {
        return transfer.taps(taps, count);
    }

    @Override
    public double[] gradient(double[] taps, int sequence, int index) {
        return transfer.gradient(taps, sequence, index);
    }
}
