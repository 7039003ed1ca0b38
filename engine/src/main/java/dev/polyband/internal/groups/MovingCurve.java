package dev.polyband.internal.groups;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.CellLoops;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The minimum-phase curve that a run of bands follows across some fine edges. Its logarithm is linear in the groups' gains in dB,
 * so each new curve is a matrix product and an exponential.
 *
 * <p>The bands beside the run have plain gains. A delay of a part of a frame therefore brings the phase to 0 at the run's ends.
 */
final class MovingCurve {
    /** The poles cannot follow a higher step, so the quieter group is raised. */
    private static final float STEEPEST = 1e-3f;

    private static final float LEAST_GAIN = 1e-10f;

    final List<BandBasis> bands;

    /** At the grid's points, in cells. */
    final float[] values;

    private final CellLoops loops;
    private final int firstGroup;
    private final int groupCount;

    // The groups' gains, and their logarithms two by two, as the numbers that the matrix takes.
    private final float[] raised;
    private final float[] logs;
    private final int[] places;
    private final AlignedFloats matrix;

    MovingCurve(Groups groups, int fromBand, int toBand, int firstGroup, int lastGroup, CellLoops loops) {
        this.loops = loops;
        this.firstGroup = firstGroup;
        groupCount = lastGroup - firstGroup + 1;
        double half = groups.layout.frameRateHz() / 2;
        Grid grid = new Grid(
                groups,
                firstGroup,
                lastGroup,
                groups.bands.get(fromBand).centerHz() - half,
                groups.bands.get(toBand - 1).centerHz() + half);
        bands = IntStream.range(fromBand, toBand)
                .mapToObj(band -> new BandBasis(grid, band, loops))
                .toList();
        values = new float[loops.floats(grid.pointsHz.length)];
        int lanes = loops.lanes();
        places = IntStream.range(0, (groupCount + 1) / 2).map(loops::place).toArray();
        raised = new float[groupCount];
        logs = new float[loops.floats(places.length)];
        float[] entries = new float[values.length * 2 * places.length];
        double lowHz = groups.bands.get(fromBand).lowHz();
        double highHz = groups.bands.get(toBand - 1).highHz();
        int cell = loops.floats(1);
        for (int point = 0; point < grid.pointsHz.length; point++) {
            double hz = grid.pointsHz[point];
            double way = (hz - lowHz) / (highHz - lowHz);
            for (int i = 0; i < groupCount; i++) {
                Complex log = shape(groups, i, hz);
                double ends = (1 - way) * shape(groups, i, lowHz).im()
                        + way * shape(groups, i, highHz).im();
                int at = (point / lanes * 2 * places.length + i) * cell + point % lanes;
                new Complex(log.re(), log.im() - ends).store(entries, at, lanes);
            }
        }
        matrix = AlignedFloats.copyOf(entries);
    }

    /** Returns what a neper of one of the run's groups adds to the curve's logarithm. */
    private Complex shape(Groups groups, int index, double hz) {
        Complex rise = index == 0 ? Complex.ONE : step(groups, firstGroup + index, hz);
        return index == groupCount - 1 ? rise : rise.minus(step(groups, firstGroup + index + 1, hz));
    }

    /**
     * A step at {@code u} has the phase {@code ln|(f + u)/(f − u)|/π}, by Bode's relation. Blurring by a triangle is the second
     * difference of the second integral.
     */
    private static Complex step(Groups groups, int edge, double hz) {
        double blur = groups.blurHz(edge);
        double size = 0;
        double phase = 0;
        for (int i = -1; i <= 1; i++) {
            double factor = i == 0 ? -2 : 1;
            double past = (hz - groups.edgeHz(edge)) / blur + i;
            size += factor * Math.pow(Math.max(0, past), 2) / 2;
            phase += factor * (integral((hz + groups.edgeHz(edge)) / blur + i) - integral(past)) / Math.PI;
        }
        return new Complex(size, phase);
    }

    /** Of {@code ln|x|}, twice, but for a square that cancels. */
    private static double integral(double x) {
        return x == 0 ? 0 : x * x * Math.log(Math.abs(x)) / 2;
    }

    /** Returns the gain that all its groups have, or NaN if they differ. */
    float commonGain(float[] gains) {
        for (int i = 1; i < groupCount; i++) {
            if (gains[firstGroup + i] != gains[firstGroup]) {
                return Float.NaN;
            }
        }
        return gains[firstGroup];
    }

    /** Works out the {@link #values}. */
    void move(float[] gains) {
        float least = LEAST_GAIN;
        for (int i = 0; i < groupCount; i++) {
            raised[i] = gains[firstGroup + i] > least ? gains[firstGroup + i] : least;
            least = raised[i] > LEAST_GAIN / STEEPEST ? raised[i] * STEEPEST : LEAST_GAIN;
        }
        least = 0;
        for (int i = groupCount - 1; i >= 0; i--) {
            float gain = raised[i] > least ? raised[i] : least;
            least = gain * STEEPEST;
            logs[places[i / 2] + i % 2 * loops.lanes()] = (float) Math.log(gain);
        }
        loops.multiply(matrix, logs, places, values, 0, values.length);
        loops.exponentiate(values);
    }
}
