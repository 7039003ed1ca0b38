package dev.polyband.design.twochannel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.design.Inspection;
import dev.polyband.design.Objective;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.twochannel.OptimalPair;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.design.internal.twochannel.PairLimits;
import dev.polyband.design.internal.twochannel.PairShape;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrthogonalTest {
    private static TwoChannelDesign orthogonal(int length, double edge) {
        return TwoChannelDesign.of(TwoChannelDesign.Type.ORTHOGONAL)
                .length(length)
                .edge(edge);
    }

    private static double[] stopbandDb(TwoChannelBank bank, double edge) {
        double[] lowpass = bank.filters(0).analysis();
        int points = 40 * lowpass.length;
        // Ripples crowd together next to the edge.
        return Vectors.of(
                points + 1,
                i -> Vectors.db(Polynomials.gain(
                                lowpass, Math.PI * (1 - (1 - edge) * Math.cos(Math.PI / 2 * i / points)))
                        / Math.sqrt(2)));
    }

    /**
     * The squared response less half its peak is the error of a half-band filter with N/2 free taps. If that alternates N/2 + 1
     * times, no such filter is better than its smallest extreme, by de la Vallée Poussin's theorem.
     */
    @ParameterizedTest
    @CsvSource({"4, 0.586", "30, 0.586", "96, 0.586", "112, 0.586", "54, 0.65", "18, 0.9", "160, 0.52", "462, 0.52"})
    void aMinimaxBankIsExactAndReachesTheHalfBandBound(int length, double edge) {
        TwoChannelBank bank = orthogonal(length, edge).minimize(Objective.PEAK).design();
        double[] levels = stopbandDb(bank, edge);
        List<Double> peaks = new ArrayList<>();
        int valleys = 0;
        for (int i = 0; i < levels.length; i++) {
            double before = levels[Math.abs(i - 1)];
            double after = levels[i + 1 < levels.length ? i + 1 : i - 1];
            if (levels[i] >= before && levels[i] >= after) {
                peaks.add(levels[i]);
            } else if (levels[i] <= before && levels[i] <= after && levels[i] < levels[0] - 20) {
                valleys++;
            }
        }

        assertThat(peaks.size() + valleys).isEqualTo(length / 2 + 1);
        assertThat(Collections.max(peaks) - Collections.min(peaks)).isLessThan(0.05);
        assertThat(Inspection.of(bank).distortion()).isLessThan(1e-12);
    }

    @Test
    void theSearchFindsTheLengthsThatARemezExchangeDoes() {
        assertThat(TwoChannelDesign.of(TwoChannelDesign.Type.ORTHOGONAL)
                        .attenuationDb(140)
                        .design()
                        .delaySamples())
                .isEqualTo(111);
        assertThat(TwoChannelDesign.of(TwoChannelDesign.Type.ORTHOGONAL)
                        .attenuationDb(110)
                        .design()
                        .delaySamples())
                .isEqualTo(87);
    }

    @Test
    void theGeneralOptimiserFindsNoLessEnergy() {
        PairEdges edges = PairEdges.of(0.6);
        TwoChannelBank searched = new OptimalPair(
                        PairShape.fir(PairShape.Relation.REVERSED, 22, 21),
                        edges,
                        new PairLimits(0, Double.POSITIVE_INFINITY, 1),
                        Goal.ENERGY)
                .design();

        assertThat(PairFigures.of(orthogonal(22, 0.6).design(), edges).stopbandEnergy()
                        / PairFigures.of(searched, edges).stopbandEnergy())
                .isBetween(0.99, 1.0001);
    }

    @Test
    void theEnergyFallsWithEveryLength() {
        assertThat(IntStream.of(44, 46, 48, 50, 96, 128)
                        .mapToDouble(length -> -PairFigures.of(
                                        orthogonal(length, 0.586).design(), 0.586)
                                .stopbandEnergy())
                        .toArray())
                .isSorted();
    }
}
