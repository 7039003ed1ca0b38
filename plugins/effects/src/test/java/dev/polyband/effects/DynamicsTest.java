package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicsTest {
    /** 707 and 2828 Hz lie on the borders between octave groups. */
    @ParameterizedTest
    @ValueSource(strings = {"default", "oversampled-128", "live", "cosine-32"})
    void theCompressorFollowsItsStaticCurve(String preset) {
        double worst = 0;
        for (double hz : new double[] {110, 707, 1000, 2828, 9000}) {
            for (double db : new double[] {-50, -29, -24, -20, -12, 0}) {
                double over = db + 24;
                double wanted =
                        3 + (over < -6 ? db : over > 6 ? -24 + over / 4 : db - 0.75 * Math.pow(over + 6, 2) / 24);
                float[] out =
                        Rig.render(preset, "compress:threshold=-24,ratio=4,knee=12,makeup=3", Rig.tone(hz, db, 0.7));
                worst = Math.max(worst, Math.abs(Rig.toneDb(out, hz, 0.5, 0.6) - wanted));
            }
        }
        assertThat(worst).isLessThan(0.5);
    }

    private static float[] render(String preset, int rate, String effect, float[] input) {
        return new Engine(Banks.preset(preset), StreamSettings.of(rate, 1), EffectChain.of(effect)).render(input)[0];
    }

    /** The last two banks are those that a file job chooses. 88, 354, 707 and 1414 Hz lie on borders. */
    @ParameterizedTest
    @CsvSource({
        "live, 16000",
        "live, 48000",
        "live-3ms, 44100",
        "live-1ms, 96000",
        "oversampled-32, 16000",
        "oversampled-128, 48000"
    })
    void octavesAreOctavesOnEveryBank(String preset, int rate) {
        for (double hz : new double[] {60, 88, 250, 354, 707, 1414}) {
            float[] in = Rig.sum(
                    Rig.tone(hz, 0.6, rate, t -> -6),
                    Rig.tone(4 * hz, 0.6, rate, t -> -40),
                    Rig.tone(hz / 4, 0.6, rate, t -> hz < 200 ? -200 : -40));
            float[] out = render(preset, rate, "compress:release=30", in);
            assertThat(Rig.hear(out, rate, hz, 0.25, 0.5).db()).as("%s Hz", hz).isCloseTo(-19.5, within(0.75));
            for (double quiet : hz < 200 ? new double[] {4 * hz} : new double[] {4 * hz, hz / 4}) {
                assertThat(Rig.hear(windowed(out, rate), rate, quiet, 0.2, 0.5).db() + 6.02)
                        .as("%s Hz beside %s", quiet, hz)
                        .isCloseTo(-40, within(0.3));
            }
        }
        Rig.Heard bass = Rig.hear(render(preset, rate, "compress", Rig.tone(60, 1, rate, t -> -6)), rate, 60, 0.7, 0.9);
        assertThat(bass.restDb() - bass.db()).isLessThan(-50);
    }

    /** Each pair lies two octaves apart, with the loud tone as near to the quiet one's group as that allows. */
    @ParameterizedTest
    @CsvSource({"170, 42.5", "203, 51", "85, 340", "170, 682", "685, 2741"})
    void aToneFarAboveTheThresholdLeavesOtherOctavesAlone(double loud, double quiet) {
        float[] in = Rig.sum(Rig.tone(loud, -6, 0.6), Rig.tone(quiet, -60, 0.6));
        float[] out = render("live", Rig.RATE, "compress:threshold=-46,release=20", in);
        assertThat(Rig.toneDb(windowed(windowed(out, Rig.RATE), Rig.RATE), quiet, 0.2, 0.5))
                .isCloseTo(-60 + 20 * Math.log10(3 / 8.0), within(0.5));
    }

    /** A Hann window from 0.2 to 0.5 s, which halves a tone and keeps a loud one from leaking into a quiet one's fit. */
    private static float[] windowed(float[] x, int rate) {
        float[] windowed = x.clone();
        for (int n = 0; n < x.length; n++) {
            windowed[n] *= (float) Math.pow(Math.sin(Math.PI * ((double) n / rate - 0.2) / 0.3), 2);
        }
        return windowed;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            live            | compress
            live-1ms        | compress:mix=0.3,to=150
            live-3ms        | compress:mix=0.5,scale=erb,from=70
            oversampled-128 | compress:mix=0.7,scale=band,from=100
            """)
    void belowTheThresholdItIsTheBareBankBitForBit(String preset, String effect) {
        float[] in = Rig.noise(-50, 0.3, 1);
        assertThat(Rig.render(preset, effect, in))
                .isEqualTo(Rig.engine(preset, 1, EffectChain.of()).render(in)[0]);
    }

    /** The masks are those of 5.1, of six channels without an LFE, and none, which is taken for 5.1. */
    @ParameterizedTest
    @CsvSource({"0x3f, 3, -40", "0x3f, 0, -40", "0, 3, -40", "0x137, 3, -58"})
    void theLfeIsNoPartOfTheLinkedChannels(int mask, int loud, double quietDb) {
        float[][] in = new float[6][];
        Arrays.setAll(in, channel -> Rig.tone(60, channel == loud ? 0 : -40, 0.5));
        float[][] out = new Engine(
                        Banks.preset("live"),
                        StreamSettings.of(Rig.RATE, 6).withChannelMask(mask),
                        EffectChain.of("compress"))
                .render(in);
        assertThat(Rig.toneDb(out[loud], 60, 0.3, 0.4)).isCloseTo(-18, within(0.5));
        assertThat(Rig.toneDb(out[3 - loud], 60, 0.3, 0.4)).isCloseTo(quietDb, within(0.5));
        assertThat(Rig.toneDb(out[1], 60, 0.3, 0.4)).isCloseTo(loud == 0 ? -58 : quietDb, within(0.5));
    }

    @ParameterizedTest
    @CsvSource({"live, 5, 50", "oversampled-128, 10, 100", "default, 50, 300"})
    void attackAndReleaseCoverSixtyThreePerCentInTheirTimes(String preset, double attack, double release) {
        float[] in = Rig.tone(4000, 3, Rig.RATE, t -> t >= 1 && t < 2 ? -6 : -26);
        float[] out = Rig.render(
                preset, "compress:threshold=-30,ratio=4,knee=0,attack=" + attack + ",release=" + release, in);

        // The reduction moves between 3 and 18 dB.
        DoubleUnaryOperator moved =
                t -> (Rig.levelDb(in, t - 5e-4, t + 5e-4) - Rig.levelDb(out, t - 5e-4, t + 5e-4) - 3) / 15;
        double attackMs = millisUntil(t -> moved.applyAsDouble(1 + t) > 1 - Math.exp(-1));
        double releaseMs = millisUntil(t -> moved.applyAsDouble(2 + t) < Math.exp(-1));
        assertThat(releaseMs).isCloseTo(release, withinPercentage(2));
        // The bands hear an onset coming, so the attack starts a little early; its second time constant shows the rate.
        assertThat(attackMs).isBetween(0.8 * attack, attack);
        assertThat(millisUntil(t -> moved.applyAsDouble(1 + t) > 1 - Math.exp(-2)) - attackMs)
                .isCloseTo(attack, withinPercentage(3));
    }

    private static double millisUntil(DoublePredicate reached) {
        return 1000
                * DoubleStream.iterate(0.003, t -> t + 5e-5)
                        .filter(reached)
                        .findFirst()
                        .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"on, -58", "off, -40"})
    void linkedChannelsShareOneGain(String link, double quietDb) {
        float[][] out = Rig.engine("live", 2, EffectChain.of("compress:link=" + link))
                .render(Rig.tone(2000, 0, 0.5), Rig.tone(2000, -40, 0.5));
        assertThat(Rig.toneDb(out[1], 2000, 0.3, 0.4)).isCloseTo(quietDb, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"octave, -40", "bark, -40", "erb, -40", "band, -40", "full, -58"})
    void aLoudToneTurnsDownOnlyItsOwnGroup(String scale, double quietDb) {
        float[] in = Rig.tone(500, 0, 0.5);
        float[] quiet = Rig.tone(8000, -40, 0.5);
        for (int n = 0; n < in.length; n++) {
            in[n] += quiet[n];
        }
        assertThat(Rig.toneDb(Rig.render("oversampled-128", "compress:scale=" + scale, in), 8000, 0.3, 0.4))
                .isCloseTo(quietDb, within(0.2));
    }

    /** A processor that was made with the new numbers is the reference. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            compress                 | threshold=-40,ratio=8,knee=2,makeup=3,mix=0.8
            compress:threshold=0     | upward=2,below=0,boost=4
            gate:release=10          | threshold=-3,hysteresis=1,floor=-12,hold=5
            vocode                   | boost=2,mix=0.5
            delay:time=10            | feedback=0.4
            dehum:hz=50              | width=8,mix=0.5
            """)
    void numbersMoveToWhatTheyWouldGiveFromTheStart(String effect, String change) {
        String name = effect.split(":", -1)[0];
        float[][] moved = {Rig.tone(300, -16, 1.5)};
        float[][] side = {Rig.tone(300, -6, 1.5)};
        float[][] fixed = {moved[0].clone()};
        StreamSettings settings =
                StreamSettings.of(Rig.RATE, 1).withSideChannels(1).withKernel(Kernel.SCALAR);
        EffectChain chain = EffectChain.of(effect);
        Engine engine = new Engine(Banks.preset("live"), settings, chain);
        Object before = chain.parts().get(0).parts().get(0);
        engine.process(moved, side, moved, 0, 14_400);
        chain.apply(name + ":" + change);
        engine.process(moved, side, moved, 14_400, 57_600);
        EffectChain twin = EffectChain.of(effect + (effect.equals(name) ? ":" : ",") + change);
        new Engine(Banks.preset("live"), settings, twin).process(fixed, side, fixed, 0, 72_000);

        assertThat(chain.parts().get(0).parts().get(0)).isSameAs(before);
        assertThat(Rig.toneDb(moved[0], 300, 1.3, 1.5)).isCloseTo(Rig.toneDb(fixed[0], 300, 1.3, 1.5), within(0.05));
    }

    @Test
    void theGateOpensHoldsAndClosesWithHysteresis() {
        double[] levels = {-42, -38, -42, -50};
        float[] in = Rig.tone(3000, 4, Rig.RATE, t -> levels[(int) t]);
        float[] out = Rig.render("live", "gate:threshold=-40,hysteresis=6,floor=-30,hold=200,release=100", in);
        DoubleUnaryOperator gain = t -> Rig.levelDb(out, t, t + 0.002) - Rig.levelDb(in, t, t + 0.002);

        assertThat(gain.applyAsDouble(0.9)).isCloseTo(-30, within(0.1));
        for (double open : new double[] {1.02, 2.9, 3.19}) {
            assertThat(gain.applyAsDouble(open)).isCloseTo(0, within(0.1));
        }
        assertThat(gain.applyAsDouble(3.3)).isCloseTo(-30 * 0.632, within(0.5));
    }
}
