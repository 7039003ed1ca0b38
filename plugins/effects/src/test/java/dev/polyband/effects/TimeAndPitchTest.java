package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeAndPitchTest {
    @ParameterizedTest
    @ValueSource(strings = {"live", "default", "cosine-32"})
    void delayRepeatsTheSoundWithItsFeedback(String preset) {
        float[] in = new float[Rig.RATE];
        in[5000] = 1;
        float[] out = Rig.render(preset, "delay:time=80,feedback=0.5,mix=0.5", in);

        for (int n = 0; n < out.length; n++) {
            int echo = (n - 5000) / 3840;
            double wanted = n < 5000 || (n - 5000) % 3840 != 0 ? 0 : Math.pow(0.5, Math.max(1, echo));
            assertThat((double) out[n]).isCloseTo(wanted, within(1e-4));
        }
    }

    @ParameterizedTest
    @CsvSource({"2000, 0.25", "4000, 0.3", "16000, 0.4"})
    void tiltGivesEachBandItsOwnTime(double hz, double seconds) {
        float[] out = Rig.render(
                "oversampled-128",
                "delay:time=200,tilt=50,mix=1",
                Rig.tone(hz, 1, Rig.RATE, t -> -Math.pow((t - 0.3) * 50, 2)));
        double energy = IntStream.range(0, out.length)
                .mapToDouble(n -> Math.pow(out[n], 2))
                .sum();
        double centre = IntStream.range(0, out.length)
                        .mapToDouble(n -> n * Math.pow(out[n], 2))
                        .sum()
                / energy;
        assertThat(centre / Rig.RATE - 0.3).isCloseTo(seconds, within(0.004));
    }

    @ParameterizedTest
    @CsvSource({"live, 0, 0.01", "live, 0.01, 0", "octave, 0, 0"})
    void anEchoOutlastsAChangeAndDiesAwayToNothing(String preset, double tilt, double newTilt) {
        EffectChain chain = EffectChain.of("delay:time=200,feedback=0.01,mix=1,tilt=" + tilt);
        Engine engine = Rig.engine(preset, 1, chain);
        float[][] audio = {Rig.tone(1000, 4, Rig.RATE, t -> t < 0.1 ? 0 : Double.NEGATIVE_INFINITY)};
        engine.process(audio, audio, 0, 7200);
        chain.set("delay:time=240,tilt=" + newTilt);
        engine.process(audio, audio, 7200, audio[0].length - 7200);

        double late = 0.24 + (double) engine.latencySamples() / Rig.RATE;
        assertThat(Rig.toneDb(audio[0], 1000, late + 0.03, late + 0.07)).isCloseTo(0, within(0.1));
        assertThat(Rig.levelDb(audio[0], 3.8, 4)).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "default"})
    void freezeHoldsAToneAtItsPitchAndLevelAndThenLetsGo(String preset) {
        float[] out =
                Rig.render(preset, "freeze:at=500,hold=2000", Rig.tone(1234.5, 3, Rig.RATE, t -> t < 0.6 ? -6 : -300));

        Rig.Heard held = Rig.hear(out, Rig.RATE, 1234.5, 1, 2.4);
        assertThat(held.db()).isCloseTo(-6, within(0.1));
        assertThat(held.restDb()).isLessThan(-50);
        assertThat(Rig.levelDb(out, 2.8, 3)).isLessThan(-100);
    }

    @Test
    void aFreezeThatTheSoundDoesNotReachIsNamed() {
        EffectChain chain = EffectChain.of("freeze:at=400");
        Engine engine = Rig.engine("live", 1, chain);

        engine.process(Rig.noise(-20, 0.3, 3));
        assertThat(chain.findings()).singleElement().asString().contains("ended before the freeze");
        engine.process(Rig.noise(-20, 0.3, 4));
        assertThat(chain.findings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "default", "cosine-32"})
    void freezeKeepsTheLevelOfNoise(String preset) {
        float[] in = Arrays.copyOf(Rig.noise(-20, 0.5, 3), 2 * Rig.RATE);
        assertThat(Rig.levelDb(Rig.render(preset, "freeze:at=400", in), 1, 1.9)).isCloseTo(-20, within(1.0));
    }

    @ParameterizedTest
    @CsvSource({"default, 100, -70", "default, -333, -70", "default, 5, -70", "live, 100, -60", "live, -1000, -60"})
    void shiftMovesATone(String preset, double shiftHz, double restDb) {
        for (double hz : new double[] {2000, 3111, 9876}) {
            Rig.Heard heard = Rig.hear(
                    Rig.render(preset, "shift:hz=" + shiftHz, Rig.tone(hz, 0, 0.5)), Rig.RATE, hz + shiftHz, 0.1, 0.4);
            assertThat(heard.db()).isCloseTo(0, within(0.2));
            assertThat(heard.restDb()).isLessThan(restDb);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "live, 30",
        "live, -20",
        "live, 250",
        "live-3ms, 30",
        "live-3ms, 400",
        "default, 5",
        "oversampled-128, 30"
    })
    void shiftGivesNoMirrorImageAtEitherEnd(String preset, double shiftHz) {
        for (double hz : new double[] {60, 80, 110, 400, 23_500}) {
            Rig.Heard heard = Rig.hear(
                    Rig.render(preset, "shift:hz=" + shiftHz, Rig.tone(hz, 0, 1)), Rig.RATE, hz + shiftHz, 0.5, 0.9);
            assertThat(heard.db()).as("%s Hz", hz).isCloseTo(0, within(0.7));
            assertThat(heard.restDb()).as("%s Hz", hz).isLessThan(-55);
        }
    }

    @ParameterizedTest
    @CsvSource({"-200, 110", "300, 23900"})
    void whatIsShiftedPastAnEndDoesNotFoldBack(double shiftHz, double hz) {
        assertThat(Rig.levelDb(Rig.render("live", "shift:hz=" + shiftHz, Rig.tone(hz, 0, 1)), 0.5, 0.9))
                .isLessThan(-50);
    }

    @ParameterizedTest
    @ValueSource(ints = {5000, -4000})
    void aShiftThatLeavesNothingIsRefused(int hz) {
        assertThatThrownBy(() ->
                        new Engine(Banks.preset("live"), StreamSettings.of(8000, 1), EffectChain.of("shift:hz=" + hz)))
                .hasMessageContaining("ends at 4000 Hz");
    }

    @Test
    void shiftMovesAToneWithinARealBand() {
        assertThat(Rig.toneDb(Rig.render("cosine-32", "shift:hz=50", Rig.tone(2600, 0, 0.5)), 2650, 0.1, 0.4))
                .isCloseTo(0, within(0.5));
    }

    @Test
    void aChainStatesHowLongItsDelayAndFreezeHoldSound() {
        EffectChain chain = EffectChain.of("delay:time=300", "freeze:size=150,hold=900", "compress");
        Rig.engine("default", 1, chain);

        assertThat(chain.holdSeconds()).isCloseTo(0.3 + 0.15, within(0.006));
    }

    @Test
    void aTiltedDelayStatesItsLongestEcho() {
        EffectChain chain = EffectChain.of("delay:time=300,tilt=100");
        Rig.engine("default", 1, chain);

        assertThat(chain.holdSeconds()).isCloseTo(0.3 + 0.1 * Math.log(24) / Math.log(2), within(0.006));
    }
}
