package dev.polyband.reports.internal.html;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The points of a curve that go into a page: all of them, or for a long curve the extremes of short stretches. */
final class Trace {
    private static final int POINTS_A_CHART = 24_000;
    private static final int FEWEST_POINTS = 700;
    private static final int COLOURS = 10;

    /** How many times finer the upper half of a plot with a floor is kept: that is where the bands' lobes are. */
    private static final int LOBE_WEIGHT = 8;

    final String name;
    final Chart.Curve.Style style;
    final int colour;
    final double[] x;

    /** NaN marks a gap, and minus infinity is the level of zero. */
    final double[] y;

    private Trace(Chart.Curve curve, int[] kept, int colour) {
        name = curve.name;
        style = curve.style;
        this.colour = colour;
        x = Arrays.stream(kept).mapToDouble(curve.place).toArray();
        y = Arrays.stream(kept).mapToDouble(i -> curve.values[i]).toArray();
    }

    /** Returns a plot's curves in as much detail as zooming needs. */
    static List<Trace> of(Chart chart) {
        return of(
                chart,
                Math.max(
                        FEWEST_POINTS,
                        POINTS_A_CHART / Math.max(1, chart.curves().size())));
    }

    /** Returns them with about {@code most} points each, at most. */
    static List<Trace> of(Chart chart, int most) {
        Map<String, Integer> colours = new HashMap<>();
        List<Trace> traces = new ArrayList<>();
        for (Chart.Curve curve : chart.curves()) {
            int colour = curve.colour >= 0
                    ? curve.colour % COLOURS
                    : colours.computeIfAbsent(
                            curve.name.isEmpty() ? "\0" + traces.size() : curve.name, name -> colours.size() % COLOURS);
            traces.add(new Trace(curve, kept(chart, curve, most), colour));
        }
        return traces;
    }

    private static int[] kept(Chart chart, Chart.Curve curve, int most) {
        double[] values = curve.values;
        if (values.length <= most || curve.style != Chart.Curve.Style.LINE) {
            return IntStream.range(0, values.length).toArray();
        }
        double middle = (chart.floor()
                        + Arrays.stream(values).filter(Double::isFinite).max().orElse(0))
                / 2;
        // Low frequencies count for more, so that they bear a logarithmic axis.
        double low = chart.across() == Chart.Across.FREQUENCY ? values.length / 8.0 : 0;
        IntToDoubleFunction weight = i -> (values[i] > middle ? LOBE_WEIGHT : 1) * (1 + low / (i + 32));
        double stretch =
                2 * IntStream.range(0, values.length).mapToDouble(weight).sum() / most;
        IntStream.Builder kept = IntStream.builder().add(0);
        for (int i = 0; i < values.length; ) {
            int lowest = i;
            int highest = i;
            for (double sum = 0; i < values.length && sum < stretch; sum += weight.applyAsDouble(i++)) {
                lowest = values[i] < values[lowest] ? i : lowest;
                highest = values[i] > values[highest] ? i : highest;
            }
            kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
        }
        return kept.add(values.length - 1).build().distinct().toArray();
    }

    /** Returns the attributes from which the page's script reads the points: little-endian floats, in Base64. */
    String attributes() {
        return " data-name=\"" + Markup.escape(name) + "\" data-x=\"" + packed(x) + "\" data-y=\"" + packed(y) + "\"";
    }

    /** Returns its classes in the style sheet. */
    String classes() {
        return "curve c" + colour + " " + style.name().toLowerCase(Locale.ROOT);
    }

    private static String packed(double[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(values).forEach(value -> bytes.putFloat((float) value));
        return Base64.getEncoder().encodeToString(bytes.array());
    }
}
