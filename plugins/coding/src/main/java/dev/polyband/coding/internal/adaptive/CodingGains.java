package dev.polyband.coding.internal.adaptive;

/** The coding gain and the perceptual entropy of the blocks so far, with the finest groups in the place of a bank's bands. */
final class CodingGains {
    private final Tiling tiling;
    private final double[] energies;
    private double entropyBits;

    CodingGains(Tiling tiling) {
        this.tiling = tiling;
        energies = new double[tiling.groups(0)];
    }

    void add(PendingBlock block) {
        int[] edges = tiling.edges[block.depth];
        int[] span = tiling.spans[block.depth];
        for (int c = 0; c < block.lines.length; c++) {
            for (int g = 0; g + 1 < edges.length; g++) {
                double signal = block.signals[c][g];
                entropyBits += (edges[g + 1] - edges[g]) * Math.log(1 + signal / block.thresholds[c][g]) / Math.log(4);
                for (int finest = span[g]; finest < span[g + 1]; finest++) {
                    energies[finest] += signal * tiling.size(block.depth);
                }
            }
        }
    }

    double entropyBits() {
        return entropyBits;
    }

    double codingGainDb() {
        double mean = 0;
        double logMean = 0;
        for (int g = 0; g < energies.length; g++) {
            double share = (double) (tiling.edges[0][g + 1] - tiling.edges[0][g]) / tiling.frame;
            mean += share * (energies[g] + 1e-30);
            logMean += share * Math.log10(energies[g] + 1e-30);
        }
        return 10 * (Math.log10(mean) - logMean);
    }
}
