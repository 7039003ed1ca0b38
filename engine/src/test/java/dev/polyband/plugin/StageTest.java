package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Analyzer;
import dev.polyband.AudioStage;
import dev.polyband.Engine;
import dev.polyband.Late;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StageTest {
    private static final int RATE = 48_000;
    private static final StreamSettings STEREO = StreamSettings.of(RATE, 2);

    /** Clips, a whole number of samples late. */
    static final class Clip implements StagePlugin {
        @Override
        public String name() {
            return "clip";
        }

        @Override
        public String summary() {
            return "Clips.";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(
                    Parameter.number("at", Unit.NUMBER, 0, 100, 0.25, ""),
                    Parameter.number("late", Unit.NUMBER, 0, 1000, 37, ""));
        }

        @Override
        public AudioStage create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            float most = (float) settings.number("at");
            int late = (int) settings.number("late");
            float[][] rings = new float[layout.channels()][late + 1];
            return new AudioStage() {
                @Override
                public void process(Subbands block) {
                    for (int channel = 0; channel < rings.length; channel++) {
                        float[] audio = AudioStage.samples(block, channel);
                        for (int n = 0; n < block.frames(); n++) {
                            long at = block.audioPosition() + n;
                            rings[channel][(int) (at % (late + 1))] = audio[n];
                            audio[n] = Math.max(-most, Math.min(most, rings[channel][(int) ((at + 1) % (late + 1))]));
                        }
                    }
                }

                @Override
                public int latencySamples() {
                    return late;
                }

                @Override
                public void reset() {
                    for (float[] ring : rings) {
                        Arrays.fill(ring, 0);
                    }
                }
            };
        }
    }

    /** Multiplies the bands by 4. */
    static final class Boost implements Plugin {
        @Override
        public String name() {
            return "boost";
        }

        @Override
        public String summary() {
            return "Boosts.";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of();
        }

        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            float[] gains = new float[layout.bands().size()];
            Arrays.fill(gains, 4);
            return block -> block.scale(gains);
        }
    }

    static EffectChain chain(String... effects) {
        EffectChain chain = new EffectChain(Plugins.none().with(new Clip()).with(new Boost()));
        Arrays.stream(effects).forEach(chain::add);
        return chain;
    }

    static float[][] noise(int channels, int length) {
        SplittableRandom random = new SplittableRandom(channels);
        float[][] audio = new float[channels][length];
        for (float[] channel : audio) {
            for (int n = 0; n < length; n++) {
                channel[n] = (float) random.nextDouble(-0.2, 0.2);
            }
        }
        return audio;
    }

    static float[] tone(int length) {
        float[] audio = new float[length];
        for (int n = 0; n < length; n++) {
            audio[n] = (float) (0.2 * Math.sin(0.02 * n));
        }
        return audio;
    }

    /** A click shows in the second difference, which is 8e-5 for the plain tone. */
    static double sharpestBend(float[] audio, int from) {
        double most = 0;
        for (int n = from; n < audio.length; n++) {
            most = Math.max(most, Math.abs(audio[n] - 2 * audio[n - 1] + audio[n - 2]));
        }
        return most;
    }

    private static float[][] played(String bank, int block, SubbandProcessor... processors) {
        float[][] audio = noise(2, 9000);
        new Engine(Banks.preset(bank), STEREO.withMaxBlock(block), processors).process(audio);
        return audio;
    }

    @Test
    void keepsTheContract() {
        PluginContract.check(new Clip(), "clip:at=100,mix=0.5");
    }

    @ParameterizedTest
    @CsvSource({"live, 1", "live, 0.3", "live, 0", "cosine-32, 0.3", "mdft-64, 0.3", "octave, 0.3", "bark-24, 0.3"})
    void aChainIsItsStagesOnItsSynthesisMixedWithTheDrySound(String bank, float mix) {
        float[][] dry = played(bank, 2048);
        float[][] wet = played(bank, 2048, chain("boost"));
        float[][] first = null;
        for (int block : new int[] {2048, 7}) {
            EffectChain chain = chain("boost", "clip");
            chain.setMix(mix);
            float[][] out = played(bank, block, chain);
            double error = 0;
            for (int n = 37; n < out[1].length; n++) {
                float clipped = Math.max(-0.25f, Math.min(0.25f, wet[1][n - 37]));
                error = Math.max(error, Math.abs(out[1][n] - (mix * clipped + (1 - mix) * dry[1][n - 37])));
            }
            assertThat(error).isLessThanOrEqualTo(mix == 0 || mix == 1 ? 0 : 1e-6);
            first = first == null ? out : first;
            assertThat(out).isDeepEqualTo(first);
        }
    }

    @Test
    void latencyIsCountedOnceHoweverTheChainIsWrapped() {
        EffectChain chain = chain("boost", "clip", "clip:late=5");
        Engine engine =
                new Engine(Banks.preset("live"), STEREO, SubbandProcessor.chain(List.of(chain)), chain("clip:late=1"));

        assertThat(chain.latencySamples()).isEqualTo(42);
        assertThat(engine.latencySamples()).isEqualTo(Banks.preset("live").delaySamples() + 43);
    }

    @Test
    void aBareStageGetsTheOutputsAndASideInputInTimeWithThem() {
        AudioStage subtract = block -> {
            assertThat(block.channels()).isEqualTo(1);
            for (int n = 0; n < block.frames(); n++) {
                AudioStage.samples(block, 0)[n] -= AudioStage.samples(block.side(), 0)[n];
            }
        };
        EffectChain before = chain().add("late", new Late(3)).add("clip:at=100");
        float[][] audio = noise(2, 5000);
        Engine engine =
                new Engine(Banks.preset("live"), STEREO.withOutputChannels(1).withSideChannels(1), before, subtract);

        assertThat(engine.render(audio, new float[][] {audio[0]})[0]).containsOnly(new float[] {0}, within(1e-6f));
    }

    @Test
    void aStageThatFailsIsCountedAndNeverHeard() {
        AudioStage broken = block -> AudioStage.samples(block, 0)[0] = Float.NaN;
        Engine engine = new Engine(Banks.preset("live"), STEREO, broken);
        float[][] audio = noise(2, 100);
        engine.process(audio);

        assertThat(audio[0][0]).isZero();
        assertThat(engine.faults().badBlocks()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"live, 1", "live, 0.5", "default, 1", "bark-24, 0.5"})
    void noChangeClicksAndEachEndsAsAFreshChainWould(String bank, double mix) {
        EffectChain chain = chain("boost");
        chain.setMix(mix);
        Engine engine = new Engine(Banks.preset(bank), StreamSettings.of(RATE, 1), chain);
        List<String> changes = List.of(
                "+clip:at=9", "clip:late=300", "bypass", "bypass", "-boost", "boost", "mix 0.7", "-clip", "+clip:at=9");
        int span = 9001;
        float[][] audio = {tone(span * (changes.size() + 1))};
        engine.process(audio, audio, 0, span);
        for (int i = 0; i < changes.size(); i++) {
            chain.apply(changes.get(i));
            engine.process(audio, audio, span * (i + 1), span);
        }
        EffectChain fresh = chain("boost", "clip:at=9");
        fresh.setMix(0.7);
        float[][] expected = {tone(audio[0].length)};
        new Engine(Banks.preset(bank), StreamSettings.of(RATE, 1), fresh).process(expected);

        assertThat(chain.effects()).isEqualTo(fresh.effects());
        assertThat(sharpestBend(audio[0], span)).isLessThan(2 * sharpestBend(expected[0], span));
        for (int n = audio[0].length - 500; n < audio[0].length; n++) {
            assertThat(audio[0][n]).isCloseTo(expected[0][n], within(1e-5f));
        }
    }

    @Test
    void noBypassLetsTheUnclippedBoostThrough() {
        EffectChain chain = chain("boost", "clip:at=0.2,late=500");
        Engine engine = new Engine(Banks.preset("default"), StreamSettings.of(RATE, 1), chain);
        float[][] audio = {tone(40_000)};
        for (int at = 0; at < audio[0].length; at += 10_000) {
            engine.process(audio, audio, at, 10_000);
            chain.apply("bypass");
        }

        assertThat(audio[0]).containsOnly(new float[] {0}, within(0.201f));
    }

    @Test
    void aBandEffectCannotFollowAStage() {
        String reason = "boost works on the bands, so it cannot follow clip, which works on the audio after the bank";
        EffectChain chain = chain("boost", "clip");
        AudioStage stage = block -> {};

        assertThatThrownBy(() -> chain.add("boost")).hasMessageStartingWith(reason);
        assertThatThrownBy(() -> chain.move("clip", 1)).hasMessageStartingWith(reason);
        assertThatThrownBy(() -> chain.replace(List.of("clip", "boost"))).hasMessageStartingWith(reason);
        assertThatThrownBy(() -> played("live", 64, chain("clip"), chain("boost")))
                .hasMessageStartingWith(reason);
        assertThatThrownBy(() -> played("live", 64, stage, block -> {}))
                .hasMessageStartingWith("a hook works on the bands");
        assertThat(chain.insert("boost:mix=0.5").effects()).containsExactly("boost", "boost:mix=0.5", "clip");

        EffectChain ahead = chain();
        played("live", 64, ahead, chain("boost"));
        assertThatThrownBy(() -> ahead.add("clip")).hasMessageStartingWith(reason);
        assertThat(ahead.effects()).isEmpty();
    }

    @Test
    void aStageIsNeverSilentlyLeftOut() {
        Analyzer analyzer = Banks.preset("live").analyzer(STEREO);
        AudioStage stage = block -> AudioStage.samples(block, 0);
        EffectChain later = chain("boost");
        later.prepare(analyzer.layout());

        assertThatThrownBy(() -> chain("clip").prepare(analyzer.layout()))
                .hasMessageContaining("an Engine must run it");
        assertThatThrownBy(() -> later.add("clip")).hasMessageContaining("an Engine must run it");
        assertThatThrownBy(() -> SubbandProcessor.chain(List.of(stage)).prepare(analyzer.layout()))
                .hasMessageContaining("an Engine must run it");
        assertThatThrownBy(() -> stage.process(analyzer.analyze(noise(2, 64), 0, 64)))
                .hasMessageContaining("give it to an Engine");
        assertThatThrownBy(() -> played("live", 64, chain().add("inner", chain("clip"))))
                .hasMessageContaining("inside another effect");
    }

    @ParameterizedTest
    @ValueSource(strings = {"clip:from=100", "clip:to=5k"})
    void aStageTakesNoRange(String effect) {
        assertThatThrownBy(() -> chain(effect)).hasMessageContaining("works on the whole audio");
        assertThat(chain("clip").slots().get(0).parameters())
                .extracting(Parameter::name)
                .doesNotContain("from", "to")
                .contains("mix");
    }
}
