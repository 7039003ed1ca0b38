package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Changing a chain while it runs. */
class ChangesTest {
    private static double largestStep(float[] x, double from, double to) {
        return IntStream.range((int) (from * Rig.RATE), (int) (to * Rig.RATE))
                .mapToDouble(n -> Math.abs(x[n] - x[n - 1]))
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain:db=0                    | gain:db=-inf
            gain:db=-40                  | gain:db=6
            gain:db=-20,to=200           | gain:bypass=on
            gain:db=-20                  | bypass
            gain:db=-20                  | -gain
            gain:db=0                    | +eq:100=-12,1k=12
            eq:50=12,200=-12             | eq:100=6
            compress                     | compress:threshold=-50,ratio=20
            compress:makeup=10           | compress:scale=full,link=off
            compress                     | clear
            gain:db=0                    | +eq:40=-24,80=0,phase=linear
            compress                     | compress:lookahead=21
            compress:to=150              | compress:to=80,threshold=-40
            compress                     | compress:from=70
            dehum:hz=60                  | dehum:hz=45,width=2
            gate:threshold=0             | gate:threshold=-60,attack=0
            denoise                      | denoise:floor=0
            gain:db=0                    | +denoise
            delay:time=101,feedback=0.5  | delay:time=38
            delay:time=37,feedback=0.5   | delay:time=205,feedback=-0.5
            gain:db=0                    | +delay:time=105,mix=1
            gain:db=0                    | +freeze
            freeze                       | -freeze
            shift:hz=25                  | shift:hz=-30
            shift:hz=25                  | mix 0.3
            limit                        | limit:ceiling=-30
            limit:ceiling=-30            | limit:ceiling=0,release=5
            limit:ceiling=-12            | limit:lookahead=7
            limit:ceiling=-12            | -limit
            gain:db=0                    | +limit:ceiling=-12
            """)
    void aChangeMakesNoClick(String effect, String change) {
        for (String preset : List.of("live", "default", effect.startsWith("dehum") ? "live-3ms" : "cosine-32")) {
            for (int at : new int[] {48_000, 48_120}) { // At a zero of the tone, and at a peak.
                EffectChain chain = EffectChain.of(effect);
                Engine engine = Rig.engine(preset, 1, chain);
                float[][] audio = {Rig.tone(100, -6, 3)};
                engine.process(audio, audio, 0, at);
                String before = chain.toString();
                chain.apply(change);
                engine.process(audio, audio, at, audio[0].length - at);

                double steady = Math.max(largestStep(audio[0], 0.8, 1), largestStep(audio[0], 2.8, 3));
                double ratio = largestStep(audio[0], 1, 2.8) / steady;
                assertThat(chain.toString()).isNotEqualTo(before);
                assertThat(ratio).as(preset).isLessThan(1.5);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bypass", "mix 0.5", "compress:mix=0.5", "compress:bypass=on"})
    void anOfflineChainTurnsToItsDrySoundWithoutAGap(String change) {
        EffectChain chain = EffectChain.of("eq:40=-24,80=0", "compress:threshold=0,lookahead=100");
        Engine engine =
                new Engine(Banks.preset("live"), StreamSettings.of(Rig.RATE, 1).withOffline(true), chain);
        float[][] audio = {Rig.tone(1000, -20, 3)};
        engine.process(audio, audio, 0, Rig.RATE);
        chain.apply(change);
        engine.process(audio, audio, Rig.RATE, 2 * Rig.RATE);

        for (int i = 0; i < 200; i++) {
            assertThat(Rig.toneDb(audio[0], 1000, 0.9 + i / 100.0, 0.91 + i / 100.0))
                    .isBetween(-21.0, -19.0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 128, 5000})
    void bypassAndDryKeepTheLatency(int block) {
        for (String change : List.of("bypass on", "mix 0", "shift:bypass=on", "shift:mix=0")) {
            EffectChain chain = EffectChain.of("shift:hz=500");
            chain.apply(change);
            Engine engine = Rig.engine("live", 1, chain);
            float[][] audio = new float[1][5000 / block * block];
            audio[0][10] = 1;
            for (int n = 0; n < audio[0].length; n += block) {
                engine.process(audio, audio, n, block);
            }
            assertThat(audio[0][10 + engine.latencySamples()]).isCloseTo(1, within(1e-4f));
        }
    }

    @Test
    void aRefusedChangeLeavesTheChain() {
        EffectChain chain = EffectChain.of("gain:db=-3", "gain:db=-4,from=1k");
        Rig.engine("live", 64, chain);
        chain.apply("#2:db=-5");
        for (String bad : List.of("gain:db=x", "#3:db=1", "-eq", "mix 2", "#2:to=500", "delay:time=10s")) {
            assertThatThrownBy(() -> chain.apply(bad)).isInstanceOf(IllegalArgumentException.class);
        }
        assertThat(chain.effects()).containsExactly("gain:db=-3", "gain:db=-5,from=1k");
    }

    @Test
    @Timeout(60)
    void changesFromAnotherThreadArriveWithoutGarbageOrSteps() throws InterruptedException {
        EffectChain chain = EffectChain.of("gain:db=0");
        Engine engine =
                new Engine(Banks.preset("live"), StreamSettings.of(Rig.RATE, 1).withKernel(Kernel.SCALAR), chain);
        Thread hand = new Thread(() -> {
            Random random = new Random(1);
            for (int i = 0; i < 3000; i++) {
                chain.apply(List.of("gain:db=-" + random.nextInt(30), "bypass", "eq:1k=-9", "clear", "compress")
                        .get(random.nextInt(5)));
            }
            List.of("clear", "bypass off", "gain:db=-20").forEach(chain::apply);
        });
        float[][] tone = {Rig.tone(100, 0, 0.01)};
        float[][] out = new float[1][480];
        engine.process(tone, out, 0, 480);
        engine.process(tone, out, 0, 480);
        hand.start();
        double step = 0;
        int dirtyBlocks = 0;
        for (int after = 0; after < 20; after += hand.isAlive() ? 0 : 1) {
            float last = out[0][479];
            long before = Allocations.ofThisThread();
            engine.process(tone, out, 0, 480);
            dirtyBlocks += Allocations.ofThisThread() == before ? 0 : 1;
            for (float sample : out[0]) {
                step = Math.max(step, Math.abs(sample - last));
                last = sample;
            }
        }
        hand.join();

        assertThat(step).isLessThan(1.5 * 2 * Math.PI / 480);
        assertThat(Rig.levelDb(out[0], 0, 0.01)).isCloseTo(-20, within(0.01));
        assertThat(dirtyBlocks)
                .as("the JVM allocates when it first links a class")
                .isLessThan(20);
    }
}
