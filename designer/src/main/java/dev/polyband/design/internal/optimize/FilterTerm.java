package dev.polyband.design.internal.optimize;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The stopband's energy and the limits on the gain of one filter among several, whose free taps start at some unknown. */
public final class FilterTerm implements Term {
    private final Symmetry symmetry;
    private final int first;
    private final StopbandTerm stopband;
    private final GainTerm gains;

    public FilterTerm(Symmetry symmetry, int first, List<Stopband.Section> stopbands, List<GainLimit> gains) {
        this.symmetry = symmetry;
        this.first = first;
        stopband = new StopbandTerm(new Stopband(symmetry.length(), stopbands), symmetry.length());
        this.gains = new GainTerm(gains);
    }

    public double[] taps(double[] unknowns) {
        return symmetry.expand(Arrays.copyOfRange(unknowns, first, first + symmetry.free()));
    }

    @Override
    public double value(double[] unknowns, double bound) {
        return stopband.value(taps(unknowns), bound) + gains.value(taps(unknowns), bound);
    }

    @Override
    public void linearize(double[] unknowns, double bound, Model model) {
        Model own = new Model(symmetry);
        stopband.linearize(taps(unknowns), bound, own);
        gains.linearize(taps(unknowns), bound, own);
        for (int a = 0; a < symmetry.free(); a++) {
            model.gradient[first + a] += own.gradient[a];
        }
        model.hessian.addAt(IntStream.range(first, first + symmetry.free()).toArray(), own.hessian);
    }

    @Override
    public boolean tighten(double[] unknowns, double stopbandEnergy) {
        return gains.tighten(taps(unknowns), stopbandEnergy);
    }
}
