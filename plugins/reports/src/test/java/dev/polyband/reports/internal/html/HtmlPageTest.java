package dev.polyband.reports.internal.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HtmlPageTest {
    @Test
    void markupInAnyTextStaysText() {
        String text = "<b>\"&";
        Chart chart =
                new Chart(text, text, text, text, -100, List.of(new Chart.Curve(text, 0, 1, new double[] {0, -6})));

        String page = HtmlPage.of(
                text, Map.of(text, text), List.of(text), List.of(chart), Map.of(text, List.of(List.of(text))));

        assertThat(page).doesNotContain("<b>").contains("<h1>&lt;b&gt;&quot;&amp;</h1>", "<svg");
    }

    @Test
    void aFlatCurveAndOneBelowTheFloorHaveFiniteCoordinates() {
        for (double[] values : new double[][] {{3, 3, 3}, {Double.NEGATIVE_INFINITY, -500, 0}}) {
            Chart chart = new Chart("", "", "x", "y", -100, List.of(new Chart.Curve("", 0, 1, values)));

            assertThat(HtmlPage.of("", Map.of(), List.of(), List.of(chart)))
                    .contains("class=\"curve")
                    .doesNotContainPattern("( d|data-view)=\"[^\"]*(NaN|Infinity)");
        }
    }

    @Test
    void aValueBelowTheFloorKeepsItsValue() {
        Chart.Curve curve = new Chart.Curve("", 0, 1, new double[] {0, -122, Double.NEGATIVE_INFINITY});

        assertThat(Trace.of(Chart.spectrum("", "", "dB", -60, List.of(curve))).get(0).y)
                .containsExactly(0, -122, Double.NEGATIVE_INFINITY);
    }

    @Test
    void ticksFallOnRoundNumbers() {
        Axis axis = Axis.exactly(0, 2.3);

        assertThat(Arrays.stream(axis.ticks()).mapToObj(axis::label))
                .containsExactly("0.0", "0.5", "1.0", "1.5", "2.0");
    }

    @Test
    void aLongCurveKeepsItsLoneExtremes() {
        double[] values = new double[1_000_000];
        values[777_777] = 3;
        values[777_778] = -2;
        Trace trace = Trace.of(Chart.spectrum("", "", "dB", -100, List.of(new Chart.Curve("", 0, 1, values))))
                .get(0);

        assertThat(trace.y).hasSizeLessThan(30_000).contains(3, -2);
        assertThat(trace.x).isSorted().startsWith(0).endsWith(1);
    }

    @Test
    void plotsOfOneTitleAreLaidOverEachOtherWithAColourForEachOwner() {
        Chart.Curve curve = new Chart.Curve("", 0, 1, new double[] {0, 1});
        Chart shared = new Chart("shared", "", "x", "y", 0, List.of(curve, curve));
        Chart own = new Chart("own", "", "x", "y", 0, List.of(curve));

        List<Chart> charts = Chart.overlaid(new TreeMap<>(Map.of("a", List.of(shared), "b", List.of(own, shared))));

        assertThat(charts).map(Chart::title).containsExactly("shared", "own");
        assertThat(Trace.of(charts.get(0)))
                .map(trace -> trace.name + trace.colour)
                .containsExactly("a0", "a0", "b1", "b1");
        assertThat(Trace.of(charts.get(1))).isNotEmpty().allMatch(trace -> trace.colour == 1);
    }
}
