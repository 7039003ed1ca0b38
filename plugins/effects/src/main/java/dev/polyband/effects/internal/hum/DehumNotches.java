package dev.polyband.effects.internal.hum;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;

/**
 * A notch on each of a range of harmonics. It allocates nothing once it is made.
 *
 * <p>A band keeps a turning phasor for every harmonic that it hears, and corrects them all by what their sum leaves over. That
 * rest is its output. Every band runs the same causal filter, so their sum does too, and nothing rings ahead of a sound.
 * Negative harmonics are the mirror images, which the lowest bands hear.
 *
 * <p>The share of the rest that corrects the phasors sets the notches' width. It is a Kalman gain, for a hum that changes in
 * proportion to its size, under a noise that is the rest. So the notches narrow while other sound is far louder than the hum.
 */
final class DehumNotches {
    /** The notches have their full width while the rest has at most this many times the power of their harmonic. */
    private static final double TOLERATED = 3;

    /** The rest's power is its peak over one or two such spans, since a gain that rippled with it would modulate it. */
    private static final double REST_SECONDS = 0.045;

    /** How quickly a notch that is kept wide opens to a louder sound. That spares an attack, whose bands rise ahead of it. */
    private static final double OPENING_MS = 8;

    private final double frameRateHz;
    private final double bandHz;
    private final int restFrames;

    /** The harmonic {@code n} is at {@code most + n}. */
    private final int most;

    private final double[] turnRe;
    private final double[] turnIm;

    /** By band: the places of its first harmonic and of the one after its last, first of the mirror images. */
    private final int[][] spans;

    /** By channel and band. */
    private final Phasors[][] phasors;

    /** By channel and harmonic: the variance that a frame adds to its phasor, over the square of the full step. A channel without hum has none, and so no notches. */
    private final double[][] drifts;

    private final double[] steps;
    private double growth;
    private double leastDrift;
    private double fullStep;
    private double mix;

    private static final class Phasors {
        final double[] re;
        final double[] im;
        final double[] variances;
        double earlierPeak;
        double peak;
        int age;

        Phasors(int size) {
            re = new double[size];
            im = new double[size];
            variances = new double[size];
        }

        void flush() {
            for (int i = 0; i < re.length; i++) {
                if (Math.abs(re[i]) + Math.abs(im[i]) < Levels.TINY) {
                    re[i] = 0;
                    im[i] = 0;
                }
            }
        }
    }

    DehumNotches(int most, double highestHz, SubbandLayout layout) {
        this.most = most;
        frameRateHz = layout.frameRateHz();
        bandHz = layout.bands().get(0).widthHz();
        restFrames = (int) Math.ceil(REST_SECONDS * frameRateHz);
        turnRe = new double[2 * most + 1];
        turnIm = new double[2 * most + 1];
        steps = new double[2 * most + 1];
        drifts = new double[layout.channels()][2 * most + 1];
        spans = new int[Math.min(layout.bands().size(), (int) ((highestHz + frameRateHz / 2) / bandHz + 0.5))][4];
        phasors = new Phasors[layout.channels()][spans.length];
        for (Phasors[] channel : phasors) {
            Arrays.setAll(channel, band -> new Phasors(2 * most + 1));
        }
    }

    void shape(double widthHz, double mix) {
        fullStep = Math.PI * widthHz / frameRateHz;
        this.mix = mix;
    }

    /** Returns how many of the lowest bands it changes. */
    int bandCount() {
        return spans.length;
    }

    /** Puts notches on the harmonics from {@code first} to {@code last}. Those that are {@code wide} do not stay narrow. */
    void tune(MainsTracker hum, int first, int last, boolean wide) {
        double mainsHz = hum.hz();
        leastDrift = wide ? Levels.TINY : 0;
        growth = wide ? Math.exp(1000 / OPENING_MS / frameRateHz) : 1;
        for (int n = -most; n <= most; n++) {
            for (int c = 0; c < drifts.length; c++) {
                drifts[c][most + n] = TOLERATED * hum.power(c, Math.abs(n));
            }
            turnRe[most + n] = Math.cos(2 * Math.PI * n * mainsHz / frameRateHz);
            turnIm[most + n] = Math.sin(2 * Math.PI * n * mainsHz / frameRateHz);
        }
        for (int band = 0; band < spans.length; band++) {
            int low = (int) Math.ceil(((band + 0.5) * bandHz - frameRateHz / 2) / mainsHz);
            int high = (int) Math.floor(((band + 0.5) * bandHz + frameRateHz / 2) / mainsHz);
            int[] span = spans[band];
            span[0] = most + Math.max(low, -last);
            span[1] = most - first + 1;
            span[2] = most + Math.max(low, first);
            span[3] = most + Math.min(high, last) + 1;
        }
    }

    /** Filters a frame of one channel. Unless it {@code adapts}, it subtracts the hum as it knows it. */
    void run(int channel, float[] real, float[] imag, boolean adapts) {
        for (int band = 0; band < spans.length; band++) {
            Phasors own = phasors[channel][band];
            int[] span = spans[band];
            double[] re = own.re;
            double[] im = own.im;
            double restRe = real[band];
            double restIm = imag[band];
            for (int side = 0; side < span.length; side += 2) {
                for (int i = span[side]; i < span[side + 1]; i++) {
                    restRe -= re[i];
                    restIm -= im[i];
                }
            }
            // Each phasor takes half of its step before it is used and half after, so that it never raises other sound.
            double left = 1
                    / (1
                            + chooseSteps(
                                            own,
                                            drifts[channel],
                                            span,
                                            restRe * restRe + restIm * restIm,
                                            adapts ? fullStep : 0)
                                    / 2);
            restRe *= left;
            restIm *= left;
            for (int side = 0; side < span.length; side += 2) {
                for (int i = span[side]; i < span[side + 1]; i++) {
                    double nowRe = re[i] + steps[i] * restRe;
                    double nowIm = im[i] + steps[i] * restIm;
                    re[i] = turnRe[i] * nowRe - turnIm[i] * nowIm;
                    im[i] = turnRe[i] * nowIm + turnIm[i] * nowRe;
                }
            }
            real[band] = Levels.flush((float) (real[band] + mix * (restRe - real[band])));
            imag[band] = Levels.flush((float) (imag[band] + mix * (restIm - imag[band])));
        }
    }

    /** Fills {@link #steps} for a band, and returns their sum. */
    private double chooseSteps(Phasors own, double[] drift, int[] span, double restPower, double mostStep) {
        if (++own.age >= restFrames) {
            own.earlierPeak = own.peak;
            own.peak = 0;
            own.age = 0;
            own.flush();
        }
        own.peak = restPower > own.peak ? restPower : own.peak;
        double noise = (own.peak > own.earlierPeak ? own.peak : own.earlierPeak) + Levels.TINY;
        double inverse = 1 / noise;
        double squaredStep = fullStep * fullStep;
        double sum = 0;
        for (int side = 0; side < span.length; side += 2) {
            for (int i = span[side]; i < span[side + 1]; i++) {
                double step = (growth * own.variances[i] + (squaredStep * drift[i] + leastDrift)) * inverse;
                steps[i] = step < mostStep ? step : mostStep;
                own.variances[i] = steps[i] * noise * (1 - steps[i]);
                sum += steps[i];
            }
        }
        return sum;
    }

    /** Turns the phasors round, for frames that come in the opposite order and conjugated. The last one comes again. */
    void reverse() {
        for (Phasors[] channel : phasors) {
            for (Phasors own : channel) {
                for (int i = 0; i < turnRe.length; i++) {
                    double re = own.re[i];
                    own.re[i] = turnRe[i] * re + turnIm[i] * own.im[i];
                    own.im[i] = turnIm[i] * re - turnRe[i] * own.im[i];
                }
            }
        }
    }

    void takeOver(DehumNotches old) {
        int shared = Math.min(most, old.most);
        for (int c = 0; c < phasors.length; c++) {
            for (int band = 0; band < Math.min(spans.length, old.spans.length); band++) {
                Phasors own = phasors[c][band];
                Phasors twin = old.phasors[c][band];
                System.arraycopy(twin.re, old.most - shared, own.re, most - shared, 2 * shared + 1);
                System.arraycopy(twin.im, old.most - shared, own.im, most - shared, 2 * shared + 1);
                System.arraycopy(twin.variances, old.most - shared, own.variances, most - shared, 2 * shared + 1);
                own.earlierPeak = twin.earlierPeak;
                own.peak = twin.peak;
                own.age = twin.age;
            }
        }
    }

    void reset() {
        for (Phasors[] channel : phasors) {
            for (Phasors own : channel) {
                Arrays.fill(own.re, 0);
                Arrays.fill(own.im, 0);
                own.earlierPeak = 0;
                own.peak = 0;
                own.age = 0;
                Arrays.fill(own.variances, 0);
            }
        }
    }
}
