package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Effects as people type them, and paste them from documents. */
class TypedTextTest {
    private static final class Knobs implements Plugin {
        @Override
        public String name() {
            return "knobs";
        }

        @Override
        public String summary() {
            return "Has a parameter of each unit.";
        }

        @Override
        public List<Parameter> parameters() {
            return List.of(
                    Parameter.number("db", Unit.DB, Double.NEGATIVE_INFINITY, 120, 0, ""),
                    Parameter.number("time", Unit.MS, 0, 1e6, 0, ""),
                    Parameter.number("ratio", Unit.NUMBER, 1, Double.POSITIVE_INFINITY, 1, ""),
                    Parameter.text("label", "", ""));
        }

        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            return block -> {};
        }
    }

    private static Settings settings(String text) {
        return Effect.of(1, new Knobs(), text).settings();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        db=\u20136                        | db    | -6
        db=\u22126\u00a0dB                | db    | -6
        db=\u2014 6  decibels             | db    | -6
        db=\u20111e\u22121                | db    | -0.1
        \u00a0DB\u202f=\u200b-6\u00a0,\u00a0 | db | -6
        db=\u2212\u221e                   | db    | -Infinity
        db=-Infinity dB                   | db    | -Infinity
        db=\u201c-6\u201d                 | db    | -6
        ratio=4 : 1                       | ratio | 4
        ratio=4 to 1                      | ratio | 4
        ratio=inf:1                       | ratio | Infinity
        time=10msec                       | time  | 10
        time=1.5 seconds                  | time  | 1500
        time=500\u00b5s                   | time  | 0.5
        time=2 min                        | time  | 120000
        from=12\u202f500 Hz               | from  | 12500
        from=2.5 k Hz                     | from  | 2500
        mix=50\u00a0%                     | mix   | 0.5
        bypass=\u00a0On                   | bypass | 1
        """)
    void aValueIsReadAsItIsMeant(String text, String name, double value) {
        assertThat(settings(text).number(name)).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        db=loud      | the value 'loud' of db is not a number in dB
        db=          | the value '' of db is not a number
        db=NaN       | is not a number
        db\uff1d\uff0d\uff16\uff0ctime=1 | db\uff1d\uff0d\uff16\uff0ctime
        db=\uff0d6   | is not a number
        db=6\uff0ctime=1 | is not a number
        db=--6       | is not a number
        db=1.2.3     | is not a number
        db=1 2       | is not a number
        db=\u00ad6   | is not a number
        time=10\u00b2 | is not a number
        time=3kHz    | the value '3kHz' of time is not a number in ms
        ratio=4:10   | is not a number
        db=121       | db must be from -inf to 120 dB, not '121'
        """)
    void whatIsNoNumberIsCalledThat(String text, String message) {
        assertThatThrownBy(() -> settings(text)).hasMessageContaining(message);
    }

    @Test
    void anAutomaticNumberIsZeroOrInItsRange() {
        Settings mains = Settings.defaults(List.of(Parameter.automatic("hz", Unit.HZ, 40, 70, "")));
        assertThat(List.of(mains, mains.with("hz=60"), mains.with("hz=60").with("hz=Auto"), mains.with("hz", 0)))
                .extracting(settings -> settings.number("hz"))
                .containsExactly(0.0, 60.0, 0.0, 0.0);
        assertThatThrownBy(() -> mains.with("hz=20")).hasMessageContaining("from 40 to 70 Hz, or auto, not '20'");
    }

    @Test
    void aCurveTakesThemTooAndTextIsLeftAlone() {
        Settings curve = Settings.defaults(List.of(Parameter.curve(-20, 20, "")));
        assertThat(curve.with("100\u00a0Hz=\u20136,\u00a01\u00a0kHz=+3").points())
                .isEqualTo(Map.of(100.0, -6.0, 1000.0, 3.0));
        assertThat(settings("label=A\u2013B\u00a0C").text("label")).isEqualTo("A\u2013B\u00a0C");
    }

    @Test
    void soDoTheLinesOfALiveRun() {
        EffectChain chain = new EffectChain(Plugins.none().with(new Knobs()));
        chain.apply("\u2013fx\u00a0\u201cknobs\u00a0:\u00a0time=1\u201d\u00a0");
        chain.apply("+knobs:time=2");
        chain.apply("#2\u00a0:time=3");
        chain.apply("mix\u00a050\u00a0%");
        chain.apply("\u2013knobs");
        assertThat(chain).hasToString("#1 knobs:time=3  (mix 0.5)");
    }
}
