package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.Late;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a host owes a hook that declares latency. */
class LatencyTest {
    private static final StreamSettings MONO = StreamSettings.of(48_000, 1).withKernel(Kernel.SCALAR);

    private static final Plugin LATE = new Plugin() {
        @Override
        public String name() {
            return "late";
        }

        @Override
        public String summary() {
            return "Delays.";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(
                    Parameter.number("steps", Unit.NUMBER, 0, 1000, 3, ""),
                    Parameter.number("boast", Unit.NUMBER, 0, 1, 0, ""),
                    Parameter.toggle("meddle", false, ""));
        }

        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            boolean meddles = settings.isOn("meddle") && layout.sideChannels() > 0;
            int boast = ((int) settings.number("boast")) * layout.latencyStep();
            return new Late((int) settings.number("steps")) {
                @Override
                public int latencySamples() {
                    return super.latencySamples() + boast;
                }

                @Override
                public void process(Subbands block) {
                    super.process(block);
                    if (meddles) {
                        block.side().scale(2, 0.5f);
                    }
                }
            };
        }
    };

    private static EffectChain chain(String... changes) {
        EffectChain chain = new EffectChain(Plugins.none().with(LATE));
        List.of(changes).forEach(chain::apply);
        return chain;
    }

    private static float[] noise(int length) {
        Random random = new Random(1);
        float[] noise = new float[length];
        for (int n = 0; n < length; n++) {
            noise[n] = random.nextFloat() - 0.5f;
        }
        return noise;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "live",
                "cosine-32",
                "mdft-64",
                "octave",
                "tree",
                "bark-24",
                "../testdata/shifted-v1.json",
                "../testdata/allpass-v1.json"
            })
    void dryAndWetLineUpOnEveryFamily(String name) throws IOException {
        Bank bank = Banks.load(name);
        float[] input = noise(6000);
        float[] plain = new Engine(bank, MONO).render(input)[0];
        for (EffectChain chain :
                List.of(chain("late:mix=0.5", "+late:steps=1,from=3k", "mix 0.3"), chain("late:bypass=on"))) {
            Engine engine = new Engine(bank, MONO.withMaxBlock(100), new Late(1), chain);
            assertThat(engine.latencySamples()).isGreaterThan(bank.delaySamples());
            assertThat(engine.render(input)[0]).containsExactly(plain, within(1e-6f));
        }
    }

    @Test
    void theSideInputStaysInStepThroughNestedHosts() {
        float[][] input = {noise(5000)};
        SubbandProcessor subtract = block -> {
            for (int k = 0; k < block.bandCount(); k++) {
                block.scale(k, -1);
            }
            block.add(block.side());
        };
        EffectChain inner = chain("late:steps=2,mix=0.5", "+late:bypass=on");
        Engine engine = new Engine(
                Banks.preset("live"),
                MONO.withSideChannels(1),
                new Late(1),
                SubbandProcessor.chain(List.of(inner, new Late(5))),
                subtract);
        assertThat(engine.latencySamples()).isEqualTo(239 + 11 * 32);
        assertThat(engine.render(input, input)[0]).containsExactly(new float[5000], within(1e-6f));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            late:steps=0        | late:steps=100 | 100
            late:steps=100      | late:steps=7   | 7
            late:steps=100      | -late          | 0
            late:mix=0.5        | +late:steps=97 | 100
            late:bypass=on      | late:steps=100 | 100
            late:steps=100      | late:mix=0.2   | 100
            late:steps=100      | bypass         | 100
            """)
    void aChangeOfLatencyMakesNoClickAndNoGap(String effect, String change, int steps) {
        for (String whole : List.of("mix 1", "mix 0.5", "mix 0")) {
            EffectChain chain = chain(effect, whole);
            Engine engine = new Engine(Banks.preset("live"), MONO.withMaxBlock(64), chain);
            float[][] audio = new float[1][24_000];
            // Both a steady level, which any gap would dent, and a tone, which any jump would break.
            double omega = 2 * Math.PI * 1000 / 48_000;
            for (int n = 0; n < audio[0].length; n++) {
                audio[0][n] = (float) (1 + 0.1 * Math.sin(omega * n));
            }
            engine.process(audio, audio, 0, 8000);
            chain.apply(change);
            assertThat(engine.latencySamples()).isEqualTo(239 + 32 * steps);
            engine.process(audio, audio, 8000, 16_000);
            for (int n = 7000; n < audio[0].length; n++) {
                assertThat(audio[0][n]).isBetween(0.899f, 1.101f);
                assertThat(Math.abs(audio[0][n] - audio[0][n - 1])).isLessThan((float) (0.101 * omega));
            }
            assertThat((double) audio[0][23_999])
                    .isCloseTo(1 + 0.1 * Math.sin(omega * (23_999 - engine.latencySamples())), within(1e-3));
        }
    }

    @Test
    void aLatencyBetweenFramesIsRefused() {
        SubbandProcessor odd = new Late(0) {
            @Override
            public int latencySamples() {
                return 33;
            }
        };
        assertThatThrownBy(() -> new Engine(Banks.preset("live"), MONO, odd))
                .hasMessageContaining("multiple of 32 samples");
    }

    @Test
    void theContractCoversLatencyAndTheSideInput() {
        PluginContract.check(LATE);
        assertThatThrownBy(() -> PluginContract.check(LATE, "late:boast=1"))
                .hasMessageContaining("declares a latency of 128 samples, but has 96");
        assertThatThrownBy(() -> PluginContract.check(LATE, "late:meddle=on"))
                .hasMessageContaining("changes the side input");
    }

    @Test
    void effectsAreSetByNumberMovedAndReplaced() {
        EffectChain chain = chain("late:steps=1", "+late:steps=2", "+late:steps=3");
        Engine engine = new Engine(Banks.preset("live"), MONO, chain);
        long id = chain.slots().get(0).id();
        chain.set("#1", "mix", 1 / 3.0);
        chain.set("#2", "bypass", 1);
        for (int i = 0; i < 200; i++) { // Until the numbers between two places run out.
            chain.move("#3", 2);
        }
        chain.move("#1", 3);
        assertThat(chain.effects())
                .containsExactly("late:steps=2,bypass=on", "late:steps=3", "late:steps=1,mix=0.3333333333333333");
        assertThat(chain.slots().get(2).id()).isEqualTo(id);
        assertThat(chain.slots().get(2).settings().number("mix")).isEqualTo(1 / 3.0);
        assertThatThrownBy(() -> chain.set("#1", "mix", Double.NaN)).hasMessageContaining("not a number");
        assertThatThrownBy(() -> chain.replace(List.of("late", "early"))).hasMessageContaining("early");
        chain.replace(List.of("late:steps=9"));
        assertThat(engine.latencySamples()).isEqualTo(239 + 9 * 32);
    }
}
