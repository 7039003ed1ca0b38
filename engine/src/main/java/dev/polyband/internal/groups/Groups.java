package dev.polyband.internal.groups;

import dev.polyband.Band;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.internal.kernel.BandRows;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How some groups of frequencies lie on a bank's bands. Edge {@code e} is the lower end of group {@code e}.
 *
 * <p>The gain passes from one group's to the next within an edge's <em>blur</em> to each side. Where the bands would blur an edge
 * more than that, it is <em>fine</em>, and filters inside the bands make it. Any other edge moves to the nearest one between bands.
 */
public final class Groups {
    private static final int MOST_EDGES = 128;

    // The blur, as a share of the edge's frequency and of the narrower group's width. A sharper edge would ring for too
    // long.
    private static final double BLUR_BY_FREQUENCY = 0.2;
    private static final double BLUR_BY_WIDTH = 0.4;
    private static final double LEAST_BLUR_HZ = 10;

    /** The blur of an edge between bands, in their noise bandwidths. */
    private static final double BANDS_BLUR = 0.55;

    /** In noise bandwidths. Below this, the band under an edge hears a tone that is an octave lower. */
    private static final double LOW_EDGE = 4.6;

    /** A scale's edge is left out below this frequency, and within this many of its steps from an end of the range. */
    private static final double LOWEST_EDGE_HZ = 50;

    private static final double NEAR = 0.3;

    final SubbandLayout layout;
    final List<Band> bands;
    final double topHz;

    /** The distance between frames in a block of an oversampled bank. The imaginary parts lie halfway. */
    final int stride;

    private final double[] edgesHz;
    private final boolean[] fine;
    private final boolean[] low;
    private final int[] firstBands;

    private Groups(SubbandLayout layout, double[] innerHz, DoublePredicate mayBeFine) {
        this.layout = layout;
        bands = layout.bands();
        topHz = layout.sampleRateHz() / 2;
        stride = BandRows.complexStride(bands.size());
        edgesHz = new double[innerHz.length + 2];
        System.arraycopy(innerHz, 0, edgesHz, 1, innerHz.length);
        edgesHz[edgesHz.length - 1] = Double.POSITIVE_INFINITY;
        double[] centersHz = bands.stream().mapToDouble(Band::centerHz).toArray();
        firstBands = Arrays.stream(edgesHz)
                .mapToInt(hz -> Arrays.binarySearch(centersHz, hz))
                .map(found -> found < 0 ? -found - 1 : found)
                .toArray();
        fine = new boolean[edgesHz.length];
        low = new boolean[edgesHz.length];
        for (int edge = 1; layout.isOversampled() && edgesHz[edge] < topHz; edge++) {
            fine[edge] = mayBeFine.test(edgesHz[edge]) && blurHz(edge) < BANDS_BLUR * middle().noiseBandwidthHz();
            low[edge] = mayBeFine.test(edgesHz[edge]) && edgesHz[edge] < LOW_EDGE * middle().noiseBandwidthHz();
        }
    }

    /** Returns the groups below, between and above some edges. */
    public static Groups of(SubbandLayout layout, double[] edgesHz) {
        if (edgesHz.length > MOST_EDGES) {
            throw new IllegalArgumentException("there may be " + MOST_EDGES + " edges, not " + edgesHz.length);
        }
        for (int i = 0; i < edgesHz.length; i++) {
            if (!(edgesHz[i] > (i == 0 ? 0 : edgesHz[i - 1]))) {
                throw new IllegalArgumentException("edges must rise from above 0 Hz, not " + Arrays.toString(edgesHz));
            }
        }
        return new Groups(layout, edgesHz, hz -> true);
    }

    /** Returns the groups of a scale within a range, and one more on each side where the spectrum goes on. */
    public static Groups of(SubbandLayout layout, Scale scale, double fromHz, double toHz) {
        if (!(fromHz >= 0 && toHz > fromHz)) {
            throw new IllegalArgumentException("a range must rise from 0 Hz or more, not " + fromHz + " to " + toHz);
        }
        double topHz = layout.sampleRateHz() / 2;
        DoubleStream inner = scale == Scale.BAND
                ? bandEdges(layout.bands(), fromHz > 0 ? fromHz : -topHz, toHz < topHz ? toHz : 2 * topHz)
                : steps(scale, fromHz, Math.min(toHz, topHz));
        DoubleStream ends = DoubleStream.of(fromHz, toHz).filter(hz -> hz > 0 && hz < topHz);
        return new Groups(
                layout,
                DoubleStream.concat(inner, ends).sorted().toArray(),
                hz -> scale != Scale.BAND || hz == fromHz || hz == toHz);
    }

    /** Leaves the filters at an end of the range two bands to work in. */
    private static DoubleStream bandEdges(List<Band> bands, double fromHz, double toHz) {
        return bands.stream()
                .skip(1)
                .filter(band -> Math.min(band.lowHz() - fromHz, toHz - band.lowHz()) >= 2 * band.widthHz())
                .mapToDouble(Band::lowHz);
    }

    private static DoubleStream steps(Scale scale, double fromHz, double toHz) {
        int first = (int) Math.ceil(scale.position(fromHz) + NEAR);
        int last = (int) Math.floor(scale.position(toHz) - NEAR);
        return IntStream.rangeClosed(first, last)
                .mapToDouble(step -> lowest(toHz, hz -> scale.position(hz) >= step))
                .filter(hz -> hz >= LOWEST_EDGE_HZ && hz > 1.05 * fromHz);
    }

    /** Returns the frequency from which on something holds, by bisection. */
    private static double lowest(double mostHz, DoublePredicate holds) {
        double hz = mostHz;
        for (double step = mostHz / 2; step > 1e-6; step /= 2) {
            hz -= holds.test(hz - step) ? step : 0;
        }
        return hz;
    }

    public int count() {
        return edgesHz.length - 1;
    }

    /** The first is 0, and the last infinite. */
    public double edgeHz(int edge) {
        return edgesHz[edge];
    }

    /** Returns the group that holds a frequency. */
    public int at(double hz) {
        int found = Arrays.binarySearch(edgesHz, 1, count(), hz);
        return found < 0 ? -found - 2 : found;
    }

    /** Tells whether the other's groups are made by the same filters. */
    public boolean isLike(Groups other) {
        return layout == other.layout && Arrays.equals(edgesHz, other.edgesHz) && Arrays.equals(fine, other.fine);
    }

    boolean isFine(int edge) {
        return fine[edge];
    }

    /** Tells whether the group above an edge must listen through a filter, even if the bands' gains make that edge. */
    boolean isLow(int edge) {
        return low[edge];
    }

    /** Returns the first band whose centre is not below an edge. */
    int firstBand(int edge) {
        return firstBands[edge];
    }

    double blurHz(int edge) {
        double hz = edgesHz[edge];
        // The highest group goes on in its mirror image.
        double above = edgesHz[edge + 1] < topHz ? edgesHz[edge + 1] - hz : 2 * (topHz - hz);
        double narrower = Math.min(hz - edgesHz[edge - 1], above);
        return Math.max(LEAST_BLUR_HZ, Math.min(BLUR_BY_FREQUENCY * hz, BLUR_BY_WIDTH * narrower));
    }

    /** Returns a band that is far from its mirror image. In an oversampled bank, all have its shape. */
    Band middle() {
        return bands.get(bands.size() / 2);
    }

    /** Returns how much of a tone a band carries, by the tone's distance from its centre. */
    double share(double offsetHz) {
        return Math.abs(layout.share(bands.size() / 2, middle().centerHz() - Math.abs(offsetHz)));
    }

    /** Returns the distance from its centre at which a band's share has fallen to a value. It is at most half the bands' rate. */
    double reachHz(double share) {
        return lowest(layout.frameRateHz() / 2, hz -> share(hz) < share);
    }
}
