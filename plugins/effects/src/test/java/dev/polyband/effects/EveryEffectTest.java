package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.PluginContract;
import dev.polyband.plugin.Plugins;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EveryEffectTest {
    static List<Plugin> plugins() {
        return Plugins.installed().all();
    }

    @Test
    void allAreFound() {
        assertThat(plugins())
                .extracting(Plugin::name)
                .containsExactly(
                        "gain",
                        "eq",
                        "compress",
                        "gate",
                        "denoise",
                        "aec",
                        "delay",
                        "freeze",
                        "pitch",
                        "shift",
                        "dehum",
                        "vocode",
                        "limit");
    }

    @ParameterizedTest
    @MethodSource("plugins")
    void keepsTheContract(Plugin plugin) {
        String ranged = plugin.example() + (plugin.example().contains(":") ? "," : ":") + "mix=0.7";
        assertThatCode(() -> PluginContract.check(plugin, ranged)).doesNotThrowAnyException();
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "eq:40=-24,80=0",
                "eq:900=0,1k=-18,1100=0,phase=linear",
                "compress:to=150,lookahead=3,upward=2",
                "gate:side=on,link=off"
            })
    void soDoFiltersInsideBandsSideInputsAndLookAhead(String effect) {
        Plugin plugin = EffectChain.of(effect).slots().get(0).plugin();
        assertThatCode(() -> PluginContract.check(plugin, effect)).doesNotThrowAnyException();
    }

    @ParameterizedTest
    @MethodSource("plugins")
    void aSilentChannelStaysSilentAndNoStateGoesSubnormal(Plugin plugin) throws IllegalAccessException {
        EffectChain chain = EffectChain.of(plugin.example());
        String preset = chain.widestBandHz() < 125 ? "oversampled-256" : "live";
        Engine engine =
                new Engine(Banks.preset(preset), StreamSettings.of(16_000, 2).withSideChannels(1), chain);
        float[][] burst = {Rig.noise(0, 0.2, 1), new float[9600]};
        engine.process(burst, new float[][] {Rig.noise(-10, 0.2, 2)}, burst, 0, 9600);
        assertThat(Rig.levelDb(burst[1], 0, 0.2)).isEqualTo(Double.NEGATIVE_INFINITY);

        for (int second = 0; second < 60; second++) {
            engine.process(new float[2][16_000]);
            if (second < 10 || second % 10 == 9) {
                assertThat(subnormals(chain, Collections.newSetFromMap(new IdentityHashMap<>())))
                        .isZero();
            }
        }
    }

    /** Counts through every field that can be reached by way of arrays and Polyband's own classes. */
    private static long subnormals(Object value, Set<Object> seen) throws IllegalAccessException {
        long count = 0;
        if (value instanceof Float x) {
            return x != 0 && Math.abs(x) < Float.MIN_NORMAL ? 1 : 0;
        }
        if (value instanceof Double x) {
            return x != 0 && Math.abs(x) < Double.MIN_NORMAL ? 1 : 0;
        }
        if (value == null || value instanceof Number || !seen.add(value)) {
            return 0;
        }
        for (int i = 0; value.getClass().isArray() && i < java.lang.reflect.Array.getLength(value); i++) {
            count += subnormals(java.lang.reflect.Array.get(value, i), seen);
        }
        for (Class<?> type = value.getClass();
                type.getName().matches("dev\\.polyband\\.(effects|plugin)\\..*");
                type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                field.setAccessible(true);
                count += subnormals(field.get(value), seen);
            }
        }
        return count;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            live      | delay:from=50,to=70         | narrower than this bank
            live      | gate:from=1000,to=1010      | narrower than 20 Hz
            live      | gain:db=-20,from=30k        | does nothing
            cosine-32 | eq:100=0,200=-20,400=0      | finer than this bank
            default   | compress:attack=0.5         | quicker than this bank
            default   | delay:time=2                | steps of 5.33 ms
            default   | freeze:size=20              | shorter than this bank
            default   | pitch:semitones=3           | chords and low voices
            cosine-32 | shift:hz=100                | false tones
            """)
    void whatTheBankCannotResolveGetsAWarning(String preset, String effect, String warning) {
        assertThat(Rig.warnings(preset, effect)).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @MethodSource("plugins")
    void theExamplesNeedNoWarning(Plugin plugin) {
        boolean isFine = EffectChain.of(plugin.example()).bandWidthHz() < 25;
        assertThatCode(() -> Rig.sideEngine(isFine ? "oversampled-1024" : "default", false, plugin.example()))
                .doesNotThrowAnyException();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            reverb                    | the effects are gain, eq
            reverb                    | --plugin loads others
            gain:db=loud              | the value 'loud' of db is not a number in dB
            gain:db=nan               | 'nan' of db is not a number
            gain:db=1,5               | decimals take a point
            gain:db=1,db=2            | twice
            gain:db=1,form=3k         | 'form' is not a setting
            gain:db=1,from=6k,to=3k   | less than to
            compress:scale=mel        | one of octave, bark
            compress:attack=3dB       | is not a number in ms
            delay:feedback=1          | from -0.99 to 0.99
            eq                        | at least one
            eq:0=3                    | above 0
            eq:1k=3,1000=4            | twice
            """)
    void mistakesAreNamed(String text, String message) {
        assertThatThrownBy(() -> EffectChain.of(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }
}
