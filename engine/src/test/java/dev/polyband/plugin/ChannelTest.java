package dev.polyband.plugin;

import static dev.polyband.plugin.StageTest.chain;
import static dev.polyband.plugin.StageTest.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.Late;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelTest {
    private static Engine engine(String bank, int channels, int mask, SubbandProcessor... processors) {
        return new Engine(
                Banks.preset(bank), StreamSettings.of(48_000, channels).withChannelMask(mask), processors);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 2, 0, 2",
        "Left, 2, 0, 1",
        "right + 1, 3, 0, 1 2",
        "all, 2, 0, 1 2",
        "center, 1, 0, 1",
        "lfe, 6, 0, 4",
        "lfe, 3, 0xB, 3",
        "side left, 6, 0, 5",
        "back-right, 6, 0x60F, 6",
        "sl+bl, 8, 0, 5 7",
        "tfr, 4, 0x5003, 4",
        "12+3+3, 12, 0, 3 12"
    })
    void onlyTheNamedChannelsChange(String choice, int channels, int mask, String changed) {
        float[][] bare = engine("live", channels, mask).render(noise(channels, 600));
        for (String effect : List.of("boost:mix=0.3", "clip:at=0.1,mix=0.3")) {
            float[][] all = engine("live", channels, mask, chain(effect)).render(noise(channels, 600));
            float[][] out = engine("live", channels, mask, chain(effect + ",channel=" + choice))
                    .render(noise(channels, 600));

            assertThat(IntStream.range(0, channels)
                            .filter(c -> !Arrays.equals(out[c], bare[c]))
                            .peek(c -> assertThat(out[c]).isEqualTo(all[c]))
                            .mapToObj(c -> Integer.toString(c + 1))
                            .collect(Collectors.joining(" ")))
                    .isEqualTo(changed);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"live", "cosine-32", "octave"})
    void theOthersAndTheSideInputStayInTimeWithALateEffect(String bank) {
        EffectChain chain = chain().add("late", new Late(3));
        chain.set("late:channel=2");
        StreamSettings settings =
                StreamSettings.of(48_000, 2).withSideChannels(2).withMaxBlock(100);
        SubbandProcessor addSide = block -> block.add(block.side());
        float[][] audio = noise(2, 3000);

        assertThat(new Engine(Banks.preset(bank), settings, chain, addSide).render(audio, audio))
                .isDeepEqualTo(new Engine(Banks.preset(bank), settings, addSide).render(audio, audio));
    }

    @Test
    void anEffectGetsOnlyItsChannelsAndTheyKeepTheirNames() {
        List<SubbandLayout> seen = new ArrayList<>();
        EffectChain chain = chain().add("spy", new SubbandProcessor() {
            @Override
            public void prepare(SubbandLayout layout) {
                seen.add(layout);
            }

            @Override
            public void process(Subbands block) {
                assertThat(block.channels()).isEqualTo(2);
            }
        });
        chain.set("spy:channel=lfe+right");
        engine("live", 6, 0, chain).render(noise(6, 100));
        chain.set("spy:mix=0.5");

        assertThat(seen).hasSize(1);
        assertThat(seen.get(0).channelMask()).isEqualTo(0xA);
        assertThat(seen.get(0).channel("lfe")).hasValue(1);
        assertThat(seen.get(0).channel("2")).hasValue(0);
        assertThat(seen.get(0).channel("1")).isEmpty();
        assertThatThrownBy(() -> chain.set("spy:channel=1")).hasMessageContaining("keeps its channels");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        3      | 2  | 0   | no channel 3; it has 1 (left), 2 (right)
        left   | 1  | 0   | no channel left; it has 1 (centre)
        1+lfe  | 4  | 0x3 | no channel lfe; it has 1 (left), 2 (right), and 3 to 4 with no speaker stated
        left   | 12 | 0   | no channel left; it has 1 to 12 with no speaker stated
        0      | 2  | 0   | '0' names no channel; give a number from 1 up
        1+     | 2  | 0   | '1+' names no channel
        1.5    | 2  | 0   | '1.5' names no channel
        middle | 2  | 0   | 'middle' names no channel
        1,2    | 2  | 0   | several channels are written like 1+2
        """)
    void aChannelThatIsNotThereIsRefused(String choice, int channels, int mask, String message) {
        assertThatThrownBy(() -> engine("live", channels, mask, chain("boost:channel=" + choice)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"boost", "clip:at=0,mix=0.5"})
    void aChangeOfChannelsFades(String effect) {
        EffectChain chain = chain(effect);
        Engine engine = engine("live", 2, 0, chain);
        float[][] audio = {StageTest.tone(25_000), StageTest.tone(25_000)};
        List<String> choices = List.of("all", "left", "2", "all", "1");
        for (int i = 0; i < choices.size(); i++) {
            chain.set("#1:channel=" + choices.get(i));
            engine.process(audio, audio, 5000 * i, 5000);
        }

        assertThat(engine.faults().exceptions()).isZero();
        assertThat(StageTest.sharpestBend(audio[0], 2000)).isLessThan(5e-4);
        assertThat(StageTest.sharpestBend(audio[1], 2000)).isLessThan(5e-4);
        assertThat(audio[1][24_999]).isCloseTo(StageTest.tone(25_000)[24_999 - engine.latencySamples()], within(1e-4f));
    }

    @Test
    void someChannelsKeepTheContract() {
        PluginContract.check(new StageTest.Boost(), "boost:channel=right");
    }

    @Test
    void aPluginWithAChannelOfItsOwnKeepsIt() {
        Plugin plugin = new Plugin() {
            @Override
            public String name() {
                return "own";
            }

            @Override
            public String summary() {
                return "";
            }

            @Override
            public List<Parameter> parameters() {
                return List.of(Parameter.number("channel", Unit.NUMBER, 0, 15, 0, ""));
            }

            @Override
            public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
                warn.accept(settings.number("channel") + " of " + layout.channels());
                return block -> {};
            }
        };
        List<String> heard = new ArrayList<>();
        engine(
                "live",
                2,
                0,
                new EffectChain(Plugins.none().with(plugin))
                        .onWarning(heard::add)
                        .add("own:channel=9"));

        assertThat(heard).containsExactly("own: 9.0 of 2");
    }
}
