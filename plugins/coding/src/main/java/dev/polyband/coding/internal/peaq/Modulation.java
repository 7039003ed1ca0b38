package dev.polyband.coding.internal.peaq;

/** How much the envelope of each band of one signal moves (3.2), and how that differs from another's (4.2). */
final class Modulation {
    final double[] depths;

    private final double patternsASecond;
    private final double[] poles;
    private final double[] noiseLoudness;
    private final double[] last;
    private final double[] slopes;
    private final double[] means;

    Modulation(Pitches pitches) {
        patternsASecond = Pitches.RATE_HZ / pitches.step;
        poles = pitches.poles(0.050, 0.008);
        noiseLoudness = new double[pitches.count];
        for (int k = 0; k < pitches.count; k++) {
            noiseLoudness[k] = Math.pow(pitches.noise[k], 0.3);
        }
        depths = new double[pitches.count];
        last = new double[pitches.count];
        slopes = new double[pitches.count];
        means = new double[pitches.count];
    }

    void take(double[] unsmeared) {
        for (int k = 0; k < depths.length; k++) {
            double loudness = Math.exp(0.3 * Math.log(unsmeared[k]));
            slopes[k] = poles[k] * slopes[k] + (1 - poles[k]) * patternsASecond * Math.abs(loudness - last[k]);
            means[k] = poles[k] * means[k] + (1 - poles[k]) * loudness;
            last[k] = loudness;
            depths[k] = slopes[k] / (1 + means[k] / 0.3);
        }
    }

    /** Returns the test's mean difference from this reference, in percent; a loss of modulation has its own weight (63, 64). */
    double difference(Modulation test, double lossWeight, double offset) {
        double sum = 0;
        for (int k = 0; k < depths.length; k++) {
            double change = test.depths[k] - depths[k];
            sum += (change > 0 ? change : -lossWeight * change) / (offset + depths[k]);
        }
        return 100 * sum / depths.length;
    }

    /** Returns how much the moment counts, which is little where this reference is near the threshold in quiet (65). */
    double weight(double quietWeight) {
        double sum = 0;
        for (int k = 0; k < depths.length; k++) {
            sum += means[k] / (means[k] + quietWeight * noiseLoudness[k]);
        }
        return sum;
    }
}
