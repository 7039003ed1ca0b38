package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.internal.math.Polynomials;
import dev.polyband.io.Banks;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Banks from one's own taps, at any scale. */
class UnitGainTest {
    private static double snrDb(Bank bank) {
        float[][] noise = Signals.noise(1, 5000, 1);
        return Signals.snrDb(noise[0], new Engine(bank, Signals.settings(1, Kernel.SCALAR)).render(noise)[0]);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, -32768, 1e-20})
    void aSineWindowReconstructsExactly(double scale) {
        double[] window = IntStream.range(0, 32)
                .mapToDouble(n -> scale * Math.sin(Math.PI * (n + 0.5) / 32))
                .toArray();
        ModulatedBank cosine = ModulatedBank.cosine(16, window, 31).withUnitGain();

        assertThat(snrDb(cosine)).isGreaterThan(120);
        assertThat(snrDb(MdftBank.of(cosine))).isGreaterThan(120);
        assertThat(snrDb(ModulatedBank.oversampled(16, 2, window, 31).withUnitGain()))
                .isGreaterThan(120);
        assertThat(snrDb(ModulatedBank.oversampled(16, 4, window, 31).withUnitGain()))
                .isGreaterThan(120);
        assertThat(cosine.prototype()[0]).isPositive();
    }

    @Test
    void soDoesAnAsymmetricPrototypeOfLowDelay() {
        ModulatedBank live = (ModulatedBank) Banks.preset("live");
        double[] loud = Polynomials.scale(live.prototype(), 7);
        assertThat(snrDb(ModulatedBank.oversampled(live.bandCount(), live.oversampling(), loud, live.delaySamples())
                        .withUnitGain()))
                .isGreaterThan(snrDb(live) - 1);
    }

    @Test
    void soDoTwoChannelBanksOfWholeNumbers() {
        TwoChannelBank leGall = TwoChannelBank.fir(new double[] {-1, 2, 6, 2, -1}, new double[] {1, -2, 1}, 3)
                .withUnitGain();
        // The highpass filter's numerator undoes the lowpass filter's denominator.
        TwoChannelBank recursive = TwoChannelBank.rational(
                        new double[] {3, 3}, new double[] {2, -2, 1, -1}, new double[] {1, 0.5}, new double[] {1}, 1)
                .withUnitGain();

        assertThat(snrDb(leGall)).isGreaterThan(120);
        assertThat(snrDb(TreeBank.octave(3, List.of(leGall)))).isGreaterThan(120);
        assertThat(snrDb(recursive)).isGreaterThan(120);
    }

    @Test
    void aDelayAtWhichNothingPassesIsRefused() {
        assertThatThrownBy(ModulatedBank.cosine(2, new double[] {0.001, 1, 1, 0.001}, 1)::withUnitGain)
                .hasMessageContaining("next to nothing");
        assertThatThrownBy(ModulatedBank.cosine(2, new double[] {1, 1, 0, 0}, 5)::withUnitGain)
                .hasMessageContaining("next to nothing at a delay of 5");
        assertThatThrownBy(ModulatedBank.cosine(2, new double[4], 3)::withUnitGain)
                .hasMessageContaining("next to nothing");
        assertThatThrownBy(TwoChannelBank.fir(new double[] {-1, 2, 6, 2, -1}, new double[] {1, -2, 1}, 1)::withUnitGain)
                .hasMessageContaining("next to nothing at a delay of 1");
    }
}
