package dev.polyband.coding.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatisticsTest {
    @Test
    void studentsQuantilesAreThoseOfTheTables() {
        assertThat(IntStream.of(1, 2, 5, 10, 1000)
                        .mapToDouble(Estimate::student)
                        .toArray())
                .containsExactly(new double[] {12.706, 4.303, 2.571, 2.228, 1.962}, within(5e-4));
    }

    @Test
    void theJackknifeOfAMeanIsStudentsInterval() {
        double[] values = {1, 2, 6};
        assertThat(Estimate.ofMean(values).margin()).isCloseTo(4.3027 * Math.sqrt(7.0 / 3), within(1e-3));
        assertThat(Estimate.ofJackknife(3, out -> out < 0 ? 3 : (9 - values[out]) / 2)
                        .margin())
                .isCloseTo(Estimate.ofMean(values).margin(), within(1e-9));
        assertThat(Estimate.ofMean(new double[] {4}).text("%.1f")).isEqualTo("4.0");
    }

    @Test
    void theBdRateIsThatOfScipysPchip() {
        double[] rates = {50, 66, 99, 131};
        double[] qualities = {-2.5, -1.6, -0.5, -0.3};
        assertThat(BdRate.logRatio(
                        new double[] {48, 64, 96, 128}, new double[] {-2, -0.9, -0.4, -0.1}, rates, qualities))
                .isCloseTo(-0.226526, within(1e-5));
        assertThat(BdRate.logRatio(rates, new double[] {1, 2, 3, 4}, rates, qualities))
                .isNaN();
        assertThat(BdRate.logRatio(
                        new double[] {50, 66, 80, 99, 131},
                        new double[] {-2.5, -1.6, -1.7, -0.5, -0.3},
                        rates,
                        qualities))
                .as("with a point that folds back")
                .isZero();
    }

    @Test
    void meansAreOverTheFilesThatAllCouldCodeAndARefusedRateIsOnlyLeftOut() {
        List<SweepRow> lines = new ArrayList<>();
        for (int file = 0; file < 3; file++) {
            for (String codec : List.of("half", "base")) {
                for (double rate : new double[] {32, 64, 100, 128}) {
                    boolean fails = codec.equals("base") && (rate == 100 || (file == 2 && rate == 32));
                    double kbps = codec.equals("half") ? rate / 2 : rate;
                    Map<String, Double> figures =
                            Map.of(Figure.PAYLOAD.column, kbps, Figure.ODG.column, Math.log(rate) + file);
                    lines.add(new SweepRow("f" + file, codec, rate, figures, "counted", fails ? "refused" : ""));
                }
            }
        }
        Means means = new Means(lines, "base");
        assertThat(means.rates("base")).containsExactly(32.0, 64.0, 128.0);
        assertThat(means.mean("half", 100, Figure.ODG).value()).isCloseTo(Math.log(100) + 0.5, within(1e-9));
        assertThat(means.lead("half", 64, Figure.PAYLOAD)).isEqualTo(new Estimate(-32, 0));
        assertThat(means.bdRate("half", Figure.ODG).value()).isCloseTo(-50, within(1e-6));
        assertThat(means.omissions()).singleElement().asString().endsWith("failed on: f2");
    }

    @Test
    void aRateWithAnUngradedDecodeHasNoMeanGradeAndTheOthersKeepAllFiles() {
        List<SweepRow> lines = new ArrayList<>();
        for (int file = 0; file < 2; file++) {
            for (String codec : List.of("half", "base")) {
                for (double rate : new double[] {16, 64, 128}) {
                    double grade = file == 1 && rate == 16 && codec.equals("half") ? Double.NaN : Math.log(rate) + file;
                    double kbps = codec.equals("half") ? rate / 2 : rate;
                    Map<String, Double> figures =
                            Map.of(Figure.PAYLOAD.column, kbps, Figure.ADVANCED_ODG.column, grade);
                    lines.add(new SweepRow("f" + file, codec, rate, figures, "counted", ""));
                }
            }
        }
        Means means = new Means(lines, "base");
        assertThat(means.mean("half", 16, Figure.ADVANCED_ODG).value()).isNaN();
        assertThat(means.mean("base", 16, Figure.ADVANCED_ODG).value()).isCloseTo(Math.log(16) + 0.5, within(1e-9));
        assertThat(means.bdRate("half", Figure.ADVANCED_ODG).value()).isCloseTo(-50, within(1e-6));
        assertThat(means.omissions()).singleElement().asString().startsWith("half has no mean advanced grade at 16");
        assertThat(means.meetAt("half", 64)).isFalse();
        assertThat(SweepReport.page(lines, means, Map.of(), List.of()))
                .contains("PEAQ, advanced version")
                .doesNotContain("Lead over");
    }

    @Test
    void aCurveOfGradesLiesAtTheRatesOfTheFilesThatWereGraded() {
        Means means = new Means(
                List.of(
                        new SweepRow(
                                "long",
                                "c",
                                64,
                                Map.of(Figure.PAYLOAD.column, 65.0, Figure.ODG.column, -1.0, Figure.SNR.column, 9.0),
                                "counted",
                                ""),
                        new SweepRow(
                                "brief",
                                "c",
                                64,
                                Map.of(Figure.PAYLOAD.column, 155.0, Figure.SNR.column, 7.0),
                                "counted",
                                "")),
                "c");
        assertThat(means.places("c", Figure.ODG)).containsExactly(65);
        assertThat(means.places("c", Figure.SNR)).containsExactly(110);
        assertThat(means.omissions()).singleElement().asString().endsWith("grades lack: brief");
    }
}
