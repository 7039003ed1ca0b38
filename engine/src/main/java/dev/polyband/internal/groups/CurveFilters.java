package dev.polyband.internal.groups;

import static dev.polyband.internal.kernel.CellLoops.POLES;

import dev.polyband.internal.kernel.CellLoops;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The filters of all bands that carry a fine edge, and their weights for any gains. A band's output is the sum of its filters'. */
final class CurveFilters {
    /** A band that carries less of an edge needs no filter for it. */
    private static final double LEAST_SHARE = 3e-4;

    final Resonators resonators;

    /** The bands that have filters. */
    final int[] bands;

    private final MovingCurve[] curves;
    private final int lanes;

    /** A band's weights as its basis gives them. For each band, where each weight lies there and where among the resonators. */
    private final float[] given;

    private final int[] sources;
    private final int[][] targets;

    /** The last weights, which linked channels share. */
    private final float[] weights;

    private final float[] weighedGains;

    CurveFilters(Groups groups, CellLoops loops) {
        lanes = loops.lanes();
        curves = findCurves(groups, loops).toArray(MovingCurve[]::new);
        List<BandBasis> bases =
                Arrays.stream(curves).flatMap(curve -> curve.bands.stream()).toList();
        bands = bases.stream().mapToInt(basis -> basis.band).toArray();
        resonators = new Resonators(
                loops,
                bases.stream()
                        .flatMapToInt(
                                basis -> IntStream.generate(() -> basis.band).limit(basis.filters()))
                        .toArray());
        targets = new int[bands.length][];
        int filters = 0;
        for (int i = 0; i < bands.length; i++) {
            Complex[] poles = bases.get(i).poles;
            int first = filters;
            filters += bases.get(i).filters();
            targets[i] = new int[1 + poles.length];
            targets[i][0] = resonators.place(first, 0);
            for (int n = 0; n < poles.length; n++) {
                resonators.setPole(first + n / POLES, 1 + n % POLES, poles[n]);
                targets[i][1 + n] = resonators.place(first + n / POLES, 1 + n % POLES);
            }
        }
        int most = Arrays.stream(targets).mapToInt(terms -> terms.length).max().orElse(0);
        sources = IntStream.range(0, most).map(loops::place).toArray();
        given = new float[loops.floats(most)];
        weights = resonators.array();
        weighedGains = new float[groups.count()];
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

    /** Returns the weights for some gains. They last until the next call. */
    float[] weigh(float[] gains) {
        if (!Arrays.equals(weighedGains, gains)) {
            System.arraycopy(gains, 0, weighedGains, 0, gains.length);
            int index = 0;
            for (MovingCurve curve : curves) {
                weigh(curve, gains, index);
                index += curve.bands.size();
            }
        }
        return weights;
    }

    private void weigh(MovingCurve curve, float[] gains, int firstIndex) {
        float common = curve.commonGain(gains);
        if (Float.isNaN(common)) {
            curve.move(gains);
        } else { // Exactly, so that at rest the sound passes bit for bit.
            Arrays.fill(given, 0);
            given[0] = common;
        }
        for (int i = 0; i < curve.bands.size(); i++) {
            if (Float.isNaN(common)) {
                curve.bands.get(i).weigh(curve.values, given);
            }
            int[] terms = targets[firstIndex + i];
            for (int term = 0; term < terms.length; term++) {
                weights[terms[term]] = given[sources[term]];
                weights[terms[term] + lanes] = given[sources[term] + lanes];
            }
        }
    }
}
