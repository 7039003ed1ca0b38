package dev.polyband.internal.groups;

import dev.polyband.internal.kernel.CellLoops;
import dev.polyband.internal.stream.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The filters of all bands that carry a fine edge, and their weights for any gains. */
final class CurveFilters {
    /** A band that carries less of an edge needs no filter for it. */
    private static final double LEAST_SHARE = 3e-4;

    private static final double GLIDE_SECONDS = 0.0027;
    private static final int MOST_GLIDE_FRAMES = 8;

    /** The level of a narrow group moves slowly, so a band that has only such groups may take this long. */
    private static final double SLOWEST_SECONDS = 0.0055;

    static final int MOST_GLIDES = 4;

    /** The frames from one look at the gains to the next, for the quickest filters. */
    final int glideFrames;

    // By filter: its band, where its cells start, and how many glides it takes to follow, which is a power of two.
    final int[] bands;
    final int[] starts;
    final int[] glides;

    final float[] poles;

    private final MovingCurve[] curves;

    // The last weights, which linked channels share, and what they were made for.
    private final float[] weights;
    private final float[] weighedGains;
    private int weighedGlides;

    CurveFilters(Groups groups, CellLoops loops) {
        curves = findCurves(groups, loops).toArray(MovingCurve[]::new);
        List<BandBasis> bases =
                Arrays.stream(curves).flatMap(curve -> curve.bands.stream()).toList();
        glideFrames = (int) Math.max(1, Math.min(MOST_GLIDE_FRAMES, GLIDE_SECONDS * groups.layout.frameRateHz()));
        bands = bases.stream().mapToInt(basis -> basis.band).toArray();
        glides = Arrays.stream(bands).map(band -> glides(groups, band)).toArray();
        starts = new int[bands.length + 1];
        poles = new float[bases.stream().mapToInt(BandBasis::floats).sum()];
        for (int i = 0; i < bands.length; i++) {
            bases.get(i).writePoles(poles, starts[i]);
            starts[i + 1] = starts[i] + bases.get(i).floats();
        }
        weights = new float[poles.length];
        weighedGains = new float[groups.count()];
        if (curves.length > 0) { // No curve moves while the gains are equal, as in a compressor below its threshold.
            MovingCurve curve = curves[0];
            float[] gains = new float[groups.count()];
            Layout.of(groups.layout).setDrill(() -> curve.move(gains));
        }
    }

    /** A band looks at the gains at least as often as its widest group is wide. */
    private int glides(Groups groups, int band) {
        double centerHz = groups.bands.get(band).centerHz();
        double reachHz = groups.reachHz(0.1);
        double widestHz = IntStream.rangeClosed(groups.at(centerHz - reachHz), groups.at(centerHz + reachHz))
                .mapToDouble(group -> groups.edgeHz(group + 1) - groups.edgeHz(group))
                .max()
                .orElseThrow();
        double most = groups.layout.frameRateHz() / glideFrames * Math.min(SLOWEST_SECONDS, 1 / widestHz);
        return Integer.highestOneBit((int) Math.max(1, Math.min(MOST_GLIDES, most)));
    }

    /** A run of bands ends at an edge that is not fine, and where no fine one is within reach. */
    private static List<MovingCurve> findCurves(Groups groups, CellLoops loops) {
        List<MovingCurve> curves = new ArrayList<>();
        for (int first = 1; first < groups.count(); first++) {
            if (groups.isFine(first)) {
                double reachHz = groups.reachHz(LEAST_SHARE);
                int last = first;
                while (groups.isFine(last + 1) && band(groups, last + 1, -reachHz) <= band(groups, last, reachHz)) {
                    last++;
                }
                int from = Math.max(band(groups, first, -reachHz), groups.firstBand(first - 1));
                int to = Math.min(band(groups, last, reachHz), groups.firstBand(last + 1));
                curves.add(new MovingCurve(groups, from, to, first - 1, last, loops));
                first = last;
            }
        }
        return curves;
    }

    /** Returns the first band whose centre is not below a signed distance beyond an edge's blur. */
    private static int band(Groups groups, int edge, double beyondHz) {
        double hz = groups.edgeHz(edge) + Math.copySign(groups.blurHz(edge), beyondHz) + beyondHz;
        return (int) Math.ceil(hz / groups.middle().widthHz() - 0.5);
    }

    /** Returns the weights for some gains, of the filters that take at most some glides. They last until the next call. */
    float[] weigh(float[] gains, int mostGlides) {
        if (mostGlides > weighedGlides || !Arrays.equals(weighedGains, gains)) {
            System.arraycopy(gains, 0, weighedGains, 0, gains.length);
            weighedGlides = mostGlides;
            int first = 0;
            for (MovingCurve curve : curves) {
                weigh(curve, gains, first);
                first += curve.bands.size();
            }
        }
        return weights;
    }

    private void weigh(MovingCurve curve, float[] gains, int first) {
        float common = curve.commonGain(gains);
        if (Float.isNaN(common)) {
            curve.move(gains);
        }
        for (int i = first; i < first + curve.bands.size(); i++) {
            if (!Float.isNaN(common)) { // Exactly, so that at rest the sound passes bit for bit.
                Arrays.fill(weights, starts[i], starts[i + 1], 0);
                weights[starts[i]] = common;
            } else if (glides[i] <= weighedGlides) {
                curve.bands.get(i - first).weigh(curve.values, weights, starts[i]);
            }
        }
    }
}
