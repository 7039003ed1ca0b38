package dev.polyband.effects.internal.fit;

import dev.polyband.Fft;
import dev.polyband.SubbandLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a short FIR filter with which one band follows a target, wherever the band passes sound.
 *
 * <p>The fit is by weighted least squares, and is repeated with more taps until it is close enough. Errors count relative
 * to the target's gain, and by the root of the band's share. That root spreads the taps over overlapping bands so that
 * their sum is least, since the error at a corner falls as one over the taps.
 */
final class BandFit {
    private static final int MOST_TAPS = 4096;
    private static final double MOST_SECONDS = 4;
    private static final int POINTS_A_TAP = 4;
    private static final int LEAST_POINTS = 16;

    /** Below this share, errors count by the share itself, since its root would overstate them. */
    private static final double SMALL_SHARE = 0.1;

    /** Keeps the filter tame where the band passes next to nothing. */
    private static final double LEAST_WEIGHT = 5e-3;

    /**
     * More taps must bring the error down to this share. At a band's edges, frequencies that share an angle pull the filter
     * two ways, which no number of taps cures.
     */
    private static final double PROGRESS = 0.9;

    /** A phase error changes the gain only where bands differ in it. */
    private static final double PHASE_WEIGHT = 0.3;

    /** Least squares leaves its largest error at a corner, so a corner gets the weight of this many cells of the filter's resolution. */
    private static final double CORNER_WEIGHT = 1;

    /** A filter of up to this many taps is held to half the tolerance, which costs little. */
    private static final int FEW_TAPS = 16;

    private record Point(double hz, Complex wanted, double weight) {}

    private final Target target;
    private final BandShape shape;
    private final double sampleRateHz;
    private final double rateHz;
    private final double centerHz;
    private final double reachHz;
    private final double leastWeight;
    private final List<Point> corners = new ArrayList<>();

    private final List<Point> grid = new ArrayList<>();
    private long firstPoint;
    private int points;
    private double[] correlation = {};
    private double[] cross = {};
    private double error;
    private boolean worstIsAtCorner;

    private BandFit(Target target, SubbandLayout layout, BandShape shape, double reachHz, int band) {
        this.target = target;
        this.shape = shape;
        this.reachHz = reachHz;
        sampleRateHz = layout.sampleRateHz();
        rateHz = layout.frameRateHz();
        centerHz = layout.bands().get(band).centerHz();
        leastWeight = LEAST_WEIGHT
                / IntStream.rangeClosed(-2, 2)
                        .mapToDouble(i -> target.response()
                                .around(centerHz + i * rateHz / 4, sampleRateHz)
                                .size())
                        .reduce(target.floor(), Math::max);
        for (double corner : target.cornersHz()) {
            for (double hz : new double[] {corner, -corner, sampleRateHz - corner}) {
                if (corner < sampleRateHz / 2 && Math.abs(hz - centerHz) <= rateHz / 2) {
                    corners.add(point(hz));
                }
            }
        }
    }

    /** Returns the filter of each band of an oversampled bank. */
    static List<BandTaps> fit(Target target, SubbandLayout layout) {
        BandShape shape = BandShape.of(layout);
        double reachHz = Math.max(layout.frameRateHz() / 2, Math.min(layout.frameRateHz(), shape.reachHz(1e-5)));
        return IntStream.range(0, layout.bands().size())
                .mapToObj(band -> new BandFit(target, layout, shape, reachHz, band).shortest())
                .toList();
    }

    private Point point(double hz) {
        Complex wanted = target.response().around(hz, sampleRateHz);
        double share = shape.at(hz - centerHz).size();
        double weight = share / Math.sqrt(share + SMALL_SHARE) / Math.max(wanted.size(), target.floor());
        boolean inside = Math.abs(hz - centerHz) <= rateHz / 2;
        return new Point(hz, wanted, (inside ? Math.max(leastWeight, weight) : weight));
    }

    private BandTaps shortest() {
        int most = (int) Math.max(FEW_TAPS, Math.min(MOST_TAPS, MOST_SECONDS * rateHz));
        int count = 1;
        double before = Double.POSITIVE_INFINITY;
        while (true) {
            BandTaps taps = solve(count);
            boolean stalled = count > FEW_TAPS
                    && error > PROGRESS * before
                    && !(worstIsAtCorner && error > 3 * target.tolerance());
            before = error;
            double excess = error / (count < FEW_TAPS ? target.tolerance() / 4 : target.tolerance() / 2);
            if (!(excess > 1) || stalled || count >= most - 1) {
                return taps;
            }
            int wanted = (int) Math.min(most, Math.ceil(count * Math.max(1.25, Math.min(4, 1.05 * excess))));
            // The kernels pad to an even count, and above 8 taps to a multiple of 16.
            int unit = wanted <= 8 ? 2 : 16;
            count = (wanted + unit) / unit * unit
                    - (wanted % unit == 0 && target.causal() ? unit : 0)
                    - (target.causal() ? 0 : 1);
        }
    }

    private void sample(int size) {
        points = size;
        grid.clear();
        correlation = new double[2 * size];
        cross = new double[2 * size];
        double stepHz = rateHz / size;
        firstPoint = (long) Math.ceil((centerHz - reachHz) / stepHz);
        for (long i = firstPoint; i * stepHz <= centerHz + reachHz; i++) {
            Point point = point(i * stepHz);
            grid.add(point);
            int at = 2 * Math.floorMod(i, size);
            double weight = point.weight * point.weight / size;
            correlation[at] += weight;
            cross[at] += weight * point.wanted.re();
            cross[at + 1] += weight * point.wanted.im();
        }
        Fft.backward(correlation);
        Fft.backward(cross);
    }

    private BandTaps solve(int count) {
        int size = Math.max(LEAST_POINTS, Integer.highestOneBit(2 * POINTS_A_TAP * count - 1));
        if (size != points) {
            sample(size);
        }
        int middle = target.causal() ? 0 : count / 2;
        double[] r = Arrays.copyOf(correlation, 2 * count);
        double[] c = new double[2 * count];
        Arrays.setAll(c, i -> cross[Math.floorMod(i - 2 * middle, 2 * size)]);
        for (int i = 0; count >= FEW_TAPS - 1 && i < corners.size(); i++) {
            pull(corners.get(i), r, c, middle);
        }
        r[0] *= 1 + 1e-13;
        double[][] taps = Toeplitz.solve(r, c, count);
        return judge(taps[0], taps[1], middle);
    }

    /** Adds one weighted point to the normal equations. */
    private void pull(Point corner, double[] r, double[] c, int middle) {
        double angle = 2 * Math.PI * corner.hz / rateHz;
        Complex step = Complex.polar(1, angle);
        Complex lead = corner.wanted.times(Complex.polar(1, -angle * middle));
        double re = CORNER_WEIGHT * corner.weight * corner.weight * 2 / r.length;
        double im = 0;
        for (int i = 0; i < r.length; i += 2) {
            r[i] += re;
            r[i + 1] += im;
            c[i] += re * lead.re() - im * lead.im();
            c[i + 1] += re * lead.im() + im * lead.re();
            double next = re * step.re() - im * step.im();
            im = re * step.im() + im * step.re();
            re = next;
        }
    }

    /** Leaves the largest weighted error in {@link #error}. */
    private BandTaps judge(double[] real, double[] imag, int middle) {
        double[] response = new double[2 * points];
        for (int n = 0; n < real.length; n++) {
            response[2 * Math.floorMod(n - middle, points)] = real[n];
            response[2 * Math.floorMod(n - middle, points) + 1] = imag[n];
        }
        Fft.forward(response);
        BandTaps taps = new BandTaps(real, imag, middle, 0);
        double worstHz = 0;
        error = 0;
        for (int i = 0; i < grid.size() + corners.size(); i++) {
            Point point = i < grid.size() ? grid.get(i) : corners.get(i - grid.size());
            int at = 2 * Math.floorMod(firstPoint + i, points);
            double miss = i < grid.size()
                    ? miss(point, new Complex(response[at], response[at + 1]))
                    : miss(point, taps.at(2 * Math.PI * point.hz / rateHz));
            if (miss > error) {
                error = miss;
                worstHz = point.hz;
            }
        }
        worstIsAtCorner = false;
        for (Point corner : corners) {
            worstIsAtCorner |= Math.abs(corner.hz - worstHz) < rateHz / real.length;
        }
        return new BandTaps(real, imag, middle, Math.abs(Math.IEEEremainder(worstHz, sampleRateHz)));
    }

    private double miss(Point point, Complex got) {
        double whole = got.minus(point.wanted).power();
        double inSize = got.size() - point.wanted.size();
        return point.weight * Math.sqrt(inSize * inSize + PHASE_WEIGHT * PHASE_WEIGHT * (whole - inSize * inSize));
    }
}
