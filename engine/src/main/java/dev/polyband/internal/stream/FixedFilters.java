package dev.polyband.internal.stream;

import dev.polyband.BandFilters;

/** A band's filters, given as arrays. */
public final class FixedFilters implements BandFilters {
    private final double[] analysis;
    private final double[] analysisImag;
    private final double[] synthesis;
    private final double[] synthesisImag;
    private final double shift;

    public FixedFilters(
            double[] analysis, double[] analysisImag, double[] synthesis, double[] synthesisImag, double shift) {
        this.analysis = analysis;
        this.analysisImag = analysisImag;
        this.synthesis = synthesis;
        this.synthesisImag = synthesisImag;
        this.shift = shift;
    }

    public static FixedFilters real(double[] analysis, double[] synthesis) {
        return new FixedFilters(analysis, new double[analysis.length], synthesis, new double[synthesis.length], 0);
    }

    @Override
    public double[] analysis() {
        return analysis.clone();
    }

    @Override
    public double[] analysisImag() {
        return analysisImag.clone();
    }

    @Override
    public double[] synthesis() {
        return synthesis.clone();
    }

    @Override
    public double[] synthesisImag() {
        return synthesisImag.clone();
    }

    @Override
    public double shift() {
        return shift;
    }
}
