package dev.polyband.coding.internal.peaq;

/** Brings two excitations to the same level and the same spectral shape, so that a plain filter does not count as noise (3.1). */
final class Adaptation {
    /** The adapted patterns. */
    final double[] reference;

    final double[] test;

    private final int below;
    private final int above;
    private final double[] poles;
    private final double[] referenceLevels;
    private final double[] testLevels;
    private final double[] products;
    private final double[] squares;
    private final double[] ratios;
    private final double[] referenceFactors;
    private final double[] testFactors;

    /** The corrections are averaged over {@code width} bands. */
    Adaptation(Pitches pitches, int width) {
        below = (width - 1) / 2;
        above = width / 2;
        poles = pitches.poles(0.050, 0.008);
        reference = new double[pitches.count];
        test = new double[pitches.count];
        referenceLevels = new double[pitches.count];
        testLevels = new double[pitches.count];
        products = new double[pitches.count];
        squares = new double[pitches.count];
        ratios = new double[pitches.count];
        referenceFactors = new double[pitches.count];
        testFactors = new double[pitches.count];
    }

    /** The ear's own noise keeps every excitation above zero. */
    void take(double[] ofReference, double[] ofTest) {
        double level = levelCorrection(ofReference, ofTest);
        for (int k = 0; k < poles.length; k++) {
            reference[k] = level > 1 ? ofReference[k] / level : ofReference[k];
            test[k] = level > 1 ? ofTest[k] : ofTest[k] * level;
            products[k] = poles[k] * products[k] + test[k] * reference[k];
            squares[k] = poles[k] * squares[k] + reference[k] * reference[k];
            ratios[k] = products[k] / squares[k];
        }
        for (int k = 0; k < poles.length; k++) {
            int first = Math.max(0, k - below);
            int last = Math.min(poles.length - 1, k + above);
            double forReference = 0;
            double forTest = 0;
            for (int i = first; i <= last; i++) {
                forReference += ratios[i] < 1 ? ratios[i] : 1;
                forTest += ratios[i] < 1 ? 1 : 1 / ratios[i];
            }
            double share = (1 - poles[k]) / (last - first + 1);
            referenceFactors[k] = poles[k] * referenceFactors[k] + share * forReference;
            testFactors[k] = poles[k] * testFactors[k] + share * forTest;
            reference[k] *= referenceFactors[k];
            test[k] *= testFactors[k];
        }
    }

    private double levelCorrection(double[] ofReference, double[] ofTest) {
        double shared = 0;
        double own = 0;
        for (int k = 0; k < poles.length; k++) {
            referenceLevels[k] = poles[k] * referenceLevels[k] + (1 - poles[k]) * ofReference[k];
            testLevels[k] = poles[k] * testLevels[k] + (1 - poles[k]) * ofTest[k];
            shared += Math.sqrt(referenceLevels[k] * testLevels[k]);
            own += testLevels[k];
        }
        return Math.pow(shared / own, 2);
    }
}
