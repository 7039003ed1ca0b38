package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Fourier;
import java.util.List;

/** Where a lowpass filter is to be small: weights on a grid, for its energy and for its peak. */
public final class Stopband {
    /**
     * A stretch that lasts until the next one, or π.
     *
     * @param edge its start, as a fraction of π
     * @param weight the factor on the squared response
     */
    public record Section(double edge, double weight) {}

    final FrequencyGrid grid;
    final double[] energyWeights;
    final double[] peakWeights;

    /** {@code sections} ascend.  */
    public Stopband(int length, List<Section> sections) {
        grid = new FrequencyGrid(
                Fourier.sizeFor(2, 64 * length),
                sections.stream().mapToDouble(s -> Math.PI * s.edge()).toArray());
        energyWeights = new double[grid.points()];
        peakWeights = new double[grid.points()];
        int stride = (grid.bins() - 1) / (8 * length);
        for (int s = 0; s < sections.size(); s++) {
            double weight = sections.get(s).weight();
            int edge = grid.bins() + s;
            int end = s + 1 < sections.size() ? edge + 1 : grid.bins() - 1;
            int previous = edge;
            for (int bin = 0; bin < grid.bins(); bin++) {
                double past = grid.omega(bin) - grid.omega(edge);
                if (past > 1e-12 && grid.omega(bin) < grid.omega(end) - 1e-12) {
                    addTrapezoid(previous, bin, weight);
                    previous = bin;
                    // Ripples crowd together next to an edge.
                    peakWeights[bin] = past < 4 * Math.PI / length || bin % stride == 0 ? Math.sqrt(weight) : 0;
                }
            }
            addTrapezoid(previous, end, weight);
            peakWeights[edge] = Math.max(peakWeights[edge], Math.sqrt(weight));
            peakWeights[end] = Math.sqrt(weight);
        }
    }

    /** Makes the bound on the peak fall by 6 dB an octave from a frequency on, given as a fraction of π. */
    public void taperPeakFrom(double frequency) {
        double knee = Math.sin(Math.PI / 2 * Math.min(1, frequency));
        for (int p = 0; p < peakWeights.length; p++) {
            peakWeights[p] *= Math.max(1, Math.sin(grid.omega(p) / 2) / knee);
        }
    }

    private void addTrapezoid(int from, int to, double weight) {
        double half = weight * (grid.omega(to) - grid.omega(from)) / 2;
        energyWeights[from] += half;
        energyWeights[to] += half;
    }
}
