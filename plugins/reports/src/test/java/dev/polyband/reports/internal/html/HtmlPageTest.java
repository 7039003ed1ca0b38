package dev.polyband.reports.internal.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
                    .doesNotContain("NaN", "Infinity");
        }
    }

    @Test
    void ticksFallOnRoundNumbers() {
        Axis axis = Axis.exactly(0, 2.3);

        assertThat(Arrays.stream(axis.ticks()).mapToObj(axis::label))
                .containsExactly("0.0", "0.5", "1.0", "1.5", "2.0");
    }
}
