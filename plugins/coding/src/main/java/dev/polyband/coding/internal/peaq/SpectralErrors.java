package dev.polyband.coding.internal.peaq;

/** What both versions take from the spectra of one channel: the noise-to-mask ratio (4.5) and the harmonic structure. */
final class SpectralErrors {
    final Lines reference = new Lines();
    final Lines test = new Lines();
    final FftEar referenceEar;

    private final Harmonics harmonics = new Harmonics();
    private final double[] lineNoise = new double[Lines.HEARD];
    private final double[] bandNoise;
    private double meanRatio;
    private double worstRatio;

    SpectralErrors(double barks) {
        referenceEar = new FftEar(barks);
        bandNoise = new double[referenceEar.pitches.count];
    }

    void take(float[] referenceFrame, float[] testFrame) {
        reference.take(referenceFrame);
        test.take(testFrame);
        referenceEar.take(reference);
        for (int k = 0; k < lineNoise.length; k++) {
            lineNoise[k] =
                    reference.weighted[k] + test.weighted[k] - 2 * Math.sqrt(reference.weighted[k] * test.weighted[k]);
        }
        referenceEar.group(lineNoise, bandNoise);
        meanRatio = 0;
        worstRatio = 0;
        for (int k = 0; k < bandNoise.length; k++) {
            double ratio = bandNoise[k] / referenceEar.mask(k);
            meanRatio += ratio / bandNoise.length;
            worstRatio = Math.max(worstRatio, ratio);
        }
    }

    double meanNoiseToMask() {
        return meanRatio;
    }

    double worstNoiseToMask() {
        return worstRatio;
    }

    double harmonicStructure() {
        return 1000 * harmonics.of(reference, test);
    }

    /** Tells whether the newer half of any of these frames has the energy for its harmonic structure to count (5.2.4.3). */
    static boolean hasEnergy(float[][] frames) {
        for (float[] frame : frames) {
            double energy = 0;
            for (int n = Lines.HOP; n < Lines.SIZE; n++) {
                energy += frame[n] * frame[n];
            }
            if (energy >= 8000.0 / 32_768 / 32_768) {
                return true;
            }
        }
        return false;
    }
}
