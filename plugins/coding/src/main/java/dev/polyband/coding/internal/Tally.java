package dev.polyband.coding.internal;

/** The running sums of a comparison, for one range of frequencies. */
public final class Tally {
    private static final double MOST_DB = 200;
    private static final double DISTURBED_RATIO = Math.pow(10, 0.15);

    /** Frames of the reference below this mean square have no segmental SNR. */
    private static final double SILENCE = 1e-10;

    public final double lowHz;
    public final double highHz;

    private double signal;
    private double noise;
    private double segmentDb;
    private long segments;
    private double ratios;
    private long disturbed;
    private long frames;

    public Tally(double lowHz, double highHz) {
        this.lowHz = lowHz;
        this.highHz = highHz;
    }

    /** Counts towards the SNR. */
    public void addEnergies(double ofSignal, double ofNoise) {
        signal += ofSignal;
        noise += ofNoise;
    }

    /** Counts one frame's mean squares towards the segmental SNR. */
    public void addSegment(double ofSignal, double ofNoise) {
        if (ofSignal > SILENCE) {
            segmentDb += Math.max(-10, db(ofSignal, ofNoise));
            segments++;
        }
    }

    /** Counts one frame's noise-to-mask ratios: the mean of its bands', and the worst. */
    public void addNoiseToMask(double mean, double worst) {
        ratios += mean;
        disturbed += worst >= DISTURBED_RATIO ? 1 : 0;
        frames++;
    }

    public double snrDb() {
        return db(signal, noise);
    }

    public double segmentalSnrDb() {
        return segments == 0 ? snrDb() : segmentDb / segments;
    }

    public double nmrDb() {
        return db(ratios, (double) frames);
    }

    public double disturbedShare() {
        return (double) disturbed / frames;
    }

    private static double db(double above, double below) {
        return below == 0 ? MOST_DB : Math.max(-MOST_DB, Math.min(MOST_DB, 10 * Math.log10(above / below)));
    }
}
