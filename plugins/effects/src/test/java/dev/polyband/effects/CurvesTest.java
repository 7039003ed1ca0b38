package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Curves that are finer than the bands, measured through the engine against the curve's definition. */
class CurvesTest {
    private static double wantedDb(NavigableMap<Double, Double> points, double hz) {
        Map.Entry<Double, Double> below = points.floorEntry(hz);
        Map.Entry<Double, Double> above = points.higherEntry(hz);
        if (below == null || above == null) {
            return (below == null ? above : below).getValue();
        }
        return below.getValue()
                + (above.getValue() - below.getValue())
                        * Math.log(hz / below.getKey())
                        / Math.log(above.getKey() / below.getKey());
    }

    private static double miss(Engine engine, String preset, String curve) {
        NavigableMap<Double, Double> points =
                EffectChain.of("eq:" + curve).slots().get(0).settings().points();
        DoubleUnaryOperator got = Rig.response(engine, preset, 0);
        return Rig.frequencies(Rig.RATE)
                .map(hz -> Math.abs(got.applyAsDouble(hz) - wantedDb(points, hz)))
                .max()
                .orElseThrow();
    }

    private static void check(String preset, String curve) {
        Engine engine = Rig.sideEngine(preset, false, "eq:" + curve);
        assertThat(engine.latencySamples()).isEqualTo(Banks.preset(preset).delaySamples());
        double miss = miss(engine, preset, curve);
        System.out.printf("%s misses %s by %.2f dB%n", preset, curve, miss);
        assertThat(miss).as(preset + " " + curve).isLessThan(0.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "live", "live-3ms", "live-1ms"})
    void fineCurvesAreMetWithoutLatency(String preset) {
        List.of("40=-24,80=0", "60=6,150=0,250=-6,400=0", "900=0,1000=-18,1100=0", "100=-6,1000=0,8000=3")
                .forEach(curve -> check(preset, curve));
    }

    /** Half of the steps are as close and as high as is promised. The property {@code curves} sets how many are drawn. */
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"default", "live", "live-3ms"})
    void soAreRandomOnes(String preset) {
        Random random = new Random(15);
        for (int i = 0; i < Integer.getInteger("curves", 10); i++) {
            List<String> points = new ArrayList<>();
            double hz = 20 * Math.pow(2, random.nextDouble() * (i % 2 == 0 ? 2 : 8));
            int db = random.nextInt(13) - 6;
            for (int left = 2 + random.nextInt(12); left > 0 && hz < 22_000; left--) {
                points.add(Math.round(hz) + "=" + db);
                hz = Math.max(hz * 1.1225, hz + 30)
                        * (random.nextBoolean() ? 1 : Math.pow(2, 1.5 * random.nextDouble()));
                db = Math.max(
                        -24,
                        Math.min(
                                24,
                                db + (random.nextBoolean() ? 24 - 48 * random.nextInt(2) : random.nextInt(49) - 24)));
            }
            check(preset, String.join(",", points));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "live, true, linear, true",
        "default, false, linear, true",
        "live, true, auto, false",
        "live-3ms, true, minimum, false"
    })
    void theResponseIsSymmetricOnlyForLinearPhase(String preset, boolean offline, String phase, boolean symmetric) {
        Engine engine = Rig.sideEngine(preset, offline, "eq:40=-24,80=0,phase=" + phase);
        assertThat(miss(engine, preset, "40=-24,80=0")).isLessThan(0.3);
        assertThat(engine.latencySamples() > Banks.preset(preset).delaySamples())
                .isEqualTo(symmetric);
        float[] impulse = new float[8001];
        impulse[4000] = 1;
        float[] out = engine.render(impulse)[0];
        double skew = IntStream.range(1, 4000)
                .mapToDouble(n -> Math.abs(out[4000 + n] - out[4000 - n]))
                .max()
                .orElseThrow();
        assertThat(skew < 2e-5).as("skew " + skew).isEqualTo(symmetric);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        gain:db=-20,from=900,to=1100        | 1000 | -20   | 800
        gain:db=-30,from=45,to=75           | 60   | -30   | 100
        gain:db=12,to=150                   | 100  | 12    | 200
        gain:db=-inf,from=3k,to=6k,mix=0.5  | 3200 | -6.02 | 2800
        eq:100=-12,1k=-12,from=200,to=300   | 250  | -12   | 150
        """)
    void aRangeAndAMixActInsideABand(String effect, double insideHz, double db, double outsideHz) {
        for (String preset : List.of("default", "live-3ms")) {
            for (boolean offline : new boolean[] {false, true}) {
                DoubleUnaryOperator got = Rig.response(Rig.sideEngine(preset, offline, effect), preset, 0);
                assertThat(got.applyAsDouble(insideHz)).isCloseTo(db, within(0.3));
                assertThat(got.applyAsDouble(outsideHz)).isCloseTo(0, within(0.3));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        cosine-32 | 40=-24,80=0
        octave    | 30=12,90=0
        live-3ms  | 48=0,49.5=-40,50.5=-40,52=0
        """)
    void aWarningStatesTheTrueMiss(String preset, String curve) {
        List<String> warnings = new ArrayList<>();
        Engine engine = Rig.engine(preset, 1, EffectChain.of("eq:" + curve).onWarning(warnings::add));
        double stated = Double.parseDouble(warnings.get(0).replaceAll(".*missed by | dB.*", ""));
        assertThat(miss(engine, preset, curve)).isCloseTo(stated, within(0.1 + 0.15 * stated));
    }

    @Test
    void aDeepCurveIsFollowedToEightyDecibelsDown() {
        DoubleUnaryOperator got = Rig.response(Rig.sideEngine("default", false, "eq:1k=0,8k=-120"), "default", 0);
        assertThat(got.applyAsDouble(3364)).isCloseTo(-70, within(0.3));
    }

    @Test
    void theStatedGainIsTheAchievedOne() {
        EffectChain chain = EffectChain.of("eq:40=-24,80=0,1k=6");
        DoubleUnaryOperator got = Rig.response(Rig.engine("live", 1, chain), "live", 0);
        for (double hz : new double[] {25, 40, 57, 80, 300, 5000}) {
            assertThat(chain.slots().get(0).gainDb(hz)).isCloseTo(got.applyAsDouble(hz), within(0.15));
        }
    }

    /** A click would show as sound far above the tone, which the curve's own movement does not make. */
    @ParameterizedTest
    @CsvSource({"live, auto", "live-3ms, auto", "default, auto", "live, linear"})
    void aCurveIsDraggedWithoutAClick(String preset, String phase) {
        EffectChain chain = EffectChain.of("eq:50=0,100=0,200=0,phase=" + phase);
        Engine engine =
                new Engine(Banks.preset(preset), StreamSettings.of(Rig.RATE, 1).withMaxBlock(128), chain);
        float[][] audio = {Rig.tone(100, 3, Rig.RATE, t -> -12 - 200 * Math.pow(Math.max(0, 1 - 5 * t), 4))};
        int step = Rig.RATE / 30;
        for (int i = 0; i < 90; i++) {
            if (i >= 15 && i < 60) {
                chain.set("eq", "100", -9 + 9 * Math.cos(0.3 * (i - 15)) + (i == 40 ? 12 : 0));
            }
            engine.process(audio, audio, i * step, step);
        }
        float[] out = audio[0];
        double omega = 2 * Math.PI * 100 / Rig.RATE;
        double kink = IntStream.range(Rig.RATE / 2, out.length)
                .mapToDouble(n -> Math.abs(out[n] - 2 * Math.cos(omega) * out[n - 1] + out[n - 2]))
                .max()
                .orElseThrow();
        assertThat(20 * Math.log10(kink)).isLessThan(-80);
        assertThat(Rig.toneDb(out, 100, 2.8, 3)).isCloseTo(-12 - 9 + 9 * Math.cos(0.3 * 44), within(0.3));
    }
}
