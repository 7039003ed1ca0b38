package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Dynamics on a part of a band, from a side input and with look-ahead; and the vocoder. */
class SideAndRangeTest {
    private static float[] play(String preset, boolean offline, String effect, float[] main, float[] side) {
        return Rig.sideEngine(preset, offline, effect).render(new float[][] {main}, new float[][] {side})[0];
    }

    @ParameterizedTest
    @CsvSource({
        "default, false",
        "live, false",
        "live-3ms, false",
        "default, true",
        "live-3ms, true",
        "oversampled-128, true"
    })
    void aRangeActsInsideABand(String preset, boolean offline) {
        float[] both = Rig.sum(Rig.tone(60, -12, 1.5), Rig.tone(600, -6, 1.5));
        float[] low = play(preset, offline, "compress:to=150,threshold=-36", both, both);
        assertThat(Rig.toneDb(low, 60, 0.8, 1.2)).isCloseTo(-30, within(1.5));
        assertThat(Rig.toneDb(low, 600, 0.8, 1.2)).isCloseTo(-6, within(0.5));
        float[] high = play(preset, offline, "compress:from=200,threshold=-30", both, both);
        assertThat(Rig.toneDb(high, 60, 0.8, 1.2)).isCloseTo(-12, within(0.5));
        assertThat(Rig.toneDb(high, 600, 0.8, 1.2)).isCloseTo(-24, within(1.5));
        float[] gated = play(preset, offline, "gate:from=500,to=700,threshold=0,floor=-20", both, both);
        assertThat(Rig.toneDb(gated, 60, 0.8, 1.2)).isCloseTo(-12, within(0.5));
        assertThat(Rig.toneDb(gated, 600, 0.8, 1.2)).isCloseTo(-26, within(1.5));
    }

    @ParameterizedTest
    @CsvSource({"default, false", "live, false", "live-3ms, false", "live, true", "oversampled-128, true"})
    void aSideToneDucksItsOwnGroupAlone(String preset, boolean offline) {
        Engine engine = Rig.sideEngine(preset, offline, "compress:side=on,threshold=-30,ratio=4,release=30");
        for (double hz : new double[] {60, 125, 340, 500, 1000, 1450, 2500, 4000, 5700, 8000, 16_000}) {
            List<Double> others = Stream.of(hz / 8, hz * 8)
                    .filter(other -> other > 30 && other < 22_000)
                    .toList();
            float[] main = Rig.sum(Stream.concat(Stream.of(hz), others.stream())
                    .map(tone -> Rig.tone(tone, -40, 0.8))
                    .toArray(float[][]::new));
            float[] out = engine.render(new float[][] {main}, new float[][] {Rig.tone(hz, -6, 0.8)})[0];
            assertThat(Rig.toneDb(out, hz, 0.3, 0.7)).as(hz + " Hz").isCloseTo(-58, within(1.0));
            for (double other : others) {
                assertThat(Rig.toneDb(out, other, 0.3, 0.7))
                        .as(other + " beside " + hz)
                        .isCloseTo(-40, within(0.5));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            default         | false | compress:lookahead=10,mix=0.5
            default         | false | compress:lookahead=10,mix=0.5,side=on
            oversampled-128 | true  | compress:lookahead=5,mix=0.5,side=on,to=300
            """)
    void aQuietSignalComesBackExactly(String preset, boolean offline, String effect) {
        float[] in = Rig.noise(-60, 0.5, 1);
        float[] out = play(preset, offline, effect, in, in);
        for (int n = 0; n < in.length; n++) {
            out[n] -= in[n];
        }
        assertThat(Rig.levelDb(out, 0, 0.5)).isLessThan(-60 - 90);
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "cosine-32"})
    void lookAheadCatchesAnOnsetAndHoldsToItsEnd(String preset) {
        float[] burst = Rig.tone(4100, 1, Rig.RATE, t -> t > 0.4 && t < 0.6 ? 0 : -50);
        String effect = "compress:threshold=-20,ratio=inf,attack=2,release=5";
        assertThat(Rig.levelDb(Rig.render(preset, effect, burst), 0.4, 0.402)).isGreaterThan(-14);
        float[] out = Rig.render(preset, effect + ",lookahead=15", burst);
        assertThat(Rig.levelDb(out, 0.4, 0.402)).isLessThan(-17);
        assertThat(Rig.levelDb(out, 0.595, 0.6)).isLessThan(-17);
        assertThat(Rig.levelDb(Rig.render(preset, "gate:threshold=-30,lookahead=15", burst), 0.401, 0.403))
                .isGreaterThan(-0.5);
    }

    @ParameterizedTest
    @CsvSource({"-30, -30", "-50, -45", "-60, -50", "-80, -68"})
    void upwardCompressionRaisesQuietSoundUpToItsLimit(double in, double out) {
        assertThat(Rig.toneDb(Rig.render("live", "compress:upward=2,below=-40", Rig.tone(1000, in, 1.5)), 1000, 1, 1.4))
                .isCloseTo(out, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({
        "default, 6500, 9000, 'from=5k,to=8k'",
        "live, 6500, 11000, 'from=5k,to=8k'",
        "live, 60, 1000, 'to=150,scale=full'"
    })
    void soundOutsideTheRangeIsNotHeard(String preset, double quietHz, double loudHz, String range) {
        float[] both = Rig.sum(Rig.tone(quietHz, -40, 1), Rig.tone(loudHz, -6, 1));
        assertThat(Rig.toneDb(
                        Rig.render(preset, "compress:threshold=-30,ratio=inf,release=20," + range, both),
                        quietHz,
                        0.5,
                        0.9))
                .isCloseTo(-40, within(0.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"scale=bark", "side=on", "lookahead=5", "from=30"})
    void aChangeOfGroupsOrLatencyKeepsTheReduction(String change) {
        EffectChain chain = EffectChain.of("compress:attack=200,release=2000");
        Engine engine =
                new Engine(Banks.preset("live"), StreamSettings.of(Rig.RATE, 1).withSideChannels(1), chain);
        float[][] side = {Rig.tone(1000, -6, 2)};
        float[][] audio = {side[0].clone()};
        engine.process(audio, side, audio, 0, 72_000);
        chain.set("compress:" + change);
        engine.process(audio, side, audio, 72_000, 24_000);
        assertThat(Rig.levelDb(audio[0], 1.58, 1.62)).isCloseTo(-19.5, within(1.0));
    }

    @Test
    void unlinkedChannelsFollowTheirOwnSideChannels() {
        Engine engine = new Engine(
                Banks.preset("live"),
                StreamSettings.of(Rig.RATE, 2).withSideChannels(2),
                EffectChain.of("gate:side=on,link=off,scale=full"));
        float[] tone = Rig.tone(3000, -20, 0.5);
        float[][] out = engine.render(
                new float[][] {tone, tone}, new float[][] {new float[tone.length], Rig.tone(200, -20, 0.5)});
        assertThat(Rig.toneDb(out[0], 3000, 0.2, 0.4)).isCloseTo(-80, within(0.1));
        assertThat(Rig.toneDb(out[1], 3000, 0.2, 0.4)).isCloseTo(-20, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "live", "live-3ms"})
    void theVocoderGivesTheCarrierTheSidesLevelInTimeAndFrequency(String preset) {
        float[] carrier = Rig.sum(Rig.tone(1100, -30, 1.5), Rig.tone(9000, -10, 1.5));
        float[] voice = Rig.sum(
                Rig.tone(1090, 1.5, Rig.RATE, t -> t < 0.5 ? -12 : -200),
                Rig.tone(9100, 1.5, Rig.RATE, t -> t > 0.5 && t < 1 ? -25 : -200));
        float[] out = play(preset, false, "vocode", carrier, voice);
        assertThat(Rig.toneDb(out, 1100, 0.2, 0.4)).isCloseTo(-12, within(1.5));
        assertThat(Rig.toneDb(out, 9000, 0.2, 0.4)).isLessThan(-70);
        assertThat(Rig.toneDb(out, 9000, 0.8, 0.9)).isCloseTo(-25, within(1.5));
        assertThat(Rig.levelDb(out, 1.3, 1.45)).isLessThan(-110);
        assertThat(Rig.levelDb(out, 1.3, 1.5)).isLessThan(-80);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosine-32", "octave"})
    void aShiftOnRealBandsDeclaresItsLatency(String preset) {
        float[] burst = Rig.tone(1130, 1, Rig.RATE, t -> -300 * Math.pow(10 * (t - 0.5), 2));
        float[] out = Rig.render(preset, "shift:hz=5", burst);
        assertThat(Rig.levelDb(out, 0.4, 0.5)).isCloseTo(Rig.levelDb(out, 0.5, 0.6), within(0.5));
    }
}
