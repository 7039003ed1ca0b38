package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GainAndEqTest {
    private static final String CUT = "gain:db=-20,from=3k,to=6k";

    private static Rig.Heard play(String preset, int rate, String effect, double hz) {
        Bank bank = Banks.preset(preset);
        double start = 0.05 + (double) bank.delaySamples() / rate;
        Engine engine = new Engine(bank, StreamSettings.of(rate, 1), EffectChain.of(effect));
        return Rig.hear(engine.render(Rig.tone(hz, 0.1 + 2 * start, rate, t -> 0))[0], rate, hz, start, start + 0.1);
    }

    @ParameterizedTest
    @CsvSource({"default, 48000", "default, 44100", "live, 48000", "cosine-32, 48000", "oversampled-256, 16000"})
    void gainActsBetweenItsFrequenciesOnAnyBankAndRate(String preset, int rate) {
        assertThat(play(preset, rate, CUT, 4500).db()).isCloseTo(-20, within(0.1));
        assertThat(play(preset, rate, CUT, 1000).db()).isCloseTo(0, within(0.05));
        assertThat(play(preset, rate, CUT, 7700).db()).isCloseTo(0, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"default, 11, -90", "live, 97, -70"})
    void aCutAddsNothingSpuriousAroundItsEdge(String preset, double stepHz, double limitDb) {
        for (int i = -8; i <= 8; i++) {
            assertThat(play(preset, 48_000, CUT, 3001 + i * stepHz).restDb()).isLessThan(limitDb);
        }
    }

    @Test
    void theQuickestPresetIsExactAndCleanWithABandMuted() {
        Bank bank = Banks.preset("live-3ms");
        StreamSettings mono = StreamSettings.of(Rig.RATE, 1);
        assertThat(bank.delaySamples()).isLessThanOrEqualTo(144);
        float[] noise = Rig.noise(0, 0.2, 1);
        float[] back = new Engine(bank, mono).render(noise)[0];
        IntStream.range(0, back.length).forEach(n -> back[n] -= noise[n]);
        assertThat(Rig.levelDb(back, 0, 0.2)).isLessThan(-100);
        Engine muted = new Engine(bank, mono, block -> block.scale(4, 0));
        for (double hz = 1013; hz < 6000; hz += 61) {
            assertThat(Rig.hear(muted.render(Rig.tone(hz, 0, 0.04))[0], Rig.RATE, hz, 0.01, 0.03)
                            .restDb())
                    .isLessThan(-100);
        }
    }

    @Test
    void aCriticallySampledBankDoesAlias() {
        assertThat(play("cosine-32", 48_000, CUT, 3020).restDb()).isGreaterThan(-10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "100=-6,1000=0,8000=3",
                "100=12,400=-6,2000=6,16000=-24",
                "60=6,250=-4,1000=3,4000=-9,12000=9",
                "1000=0"
            })
    void aLinearPhaseEqFollowsItsCurveWithoutPhaseShift(String points) {
        double[][] curve = Pattern.compile(",")
                .splitAsStream(points)
                .map(p -> Pattern.compile("=")
                        .splitAsStream(p)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
        float[] impulse = new float[16_384];
        impulse[8192] = 1;
        float[] response = Rig.sideEngine("default", true, "eq:" + points + ",phase=linear")
                .render(impulse)[0];

        double worst = 0;
        for (double hz = 20; hz < 23_000; hz *= 1.05) {
            double wanted = curve[0][1];
            for (int i = 1; i < curve.length; i++) {
                double share = Math.log(hz / curve[i - 1][0]) / Math.log(curve[i][0] / curve[i - 1][0]);
                wanted += Math.max(0, Math.min(1, share)) * (curve[i][1] - curve[i - 1][1]);
            }
            double omega = 2 * Math.PI * hz / Rig.RATE;
            double gain = IntStream.range(0, 16_384)
                    .mapToDouble(n -> response[n] * Math.cos(omega * (n - 8192)))
                    .sum();
            worst = Math.max(worst, Math.abs(20 * Math.log10(gain) - wanted));
        }
        assertThat(worst).isLessThan(curve.length == 1 ? 0.001 : 0.3);
    }

    @Test
    void takesUnitsSpacesRangesAndMutes() {
        assertThat(play("live", 48_000, "Gain: db = +6 dB, from = 2.5kHz", 9000).db())
                .isCloseTo(6, within(0.01));
        assertThat(play("live", 48_000, "eq:1k=-12,to=4k", 9000).db()).isCloseTo(0, within(0.01));
        assertThat(play("live", 48_000, "gain:db=-inf,from=4k", 9000).db()).isLessThan(-100);
        assertThat(play("live", 48_000, "gain:db=-inf,mix=50%", 9000).db()).isCloseTo(-6.02, within(0.01));
    }
}
