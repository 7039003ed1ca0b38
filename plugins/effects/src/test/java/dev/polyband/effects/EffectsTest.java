package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EffectsTest {
    /** What an effect does to a steady tone, in dB: its gain, and all else that comes out. */
    private record Heard(double gainDb, double spuriousDb) {}

    private static Heard play(String preset, int rate, String effect, double hz) {
        Bank bank = Banks.preset(preset);
        int span = 4800;
        int start = bank.delaySamples();
        double omega = 2 * Math.PI * hz / rate;
        float[] tone = new float[span + 2 * start];
        for (int n = 0; n < tone.length; n++) {
            tone[n] = (float) Math.sin(omega * n);
        }
        float[] out = new Engine(bank, StreamSettings.of(rate, 1), Effects.parse(effect)).render(tone)[0];
        double product = 0;
        double energy = 0;
        for (int n = start; n < start + span; n++) {
            product += (double) out[n] * tone[n];
            energy += (double) tone[n] * tone[n];
        }
        double gain = product / energy; // The presets have linear phase, so the tone stays in phase.
        double rest = 0;
        for (int n = start; n < start + span; n++) {
            rest += Math.pow(out[n] - gain * tone[n], 2);
        }
        return new Heard(20 * Math.log10(Math.abs(gain)), 10 * Math.log10(rest / energy));
    }

    @ParameterizedTest
    @CsvSource({"default, 48000", "default, 44100", "live, 48000", "cosine-32, 48000", "oversampled-256, 16000"})
    void gainActsBetweenItsFrequenciesOnAnyBankAndRate(String preset, int rate) {
        String cut = "gain:db=-20,from=3k,to=6k";
        assertThat(play(preset, rate, cut, 4500).gainDb()).isCloseTo(-20, within(0.1));
        assertThat(play(preset, rate, cut, 1000).gainDb()).isCloseTo(0, within(0.05));
        assertThat(play(preset, rate, cut, 7700).gainDb()).isCloseTo(0, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"default, 11, -90", "live, 97, -70"})
    void aCutAddsNothingSpuriousAroundItsEdge(String preset, double stepHz, double limitDb) {
        for (int i = -8; i <= 8; i++) {
            assertThat(play(preset, 48_000, "gain:db=-20,from=3k,to=6k", 3001 + i * stepHz)
                            .spuriousDb())
                    .isLessThan(limitDb);
        }
    }

    @Test
    void aCriticallySampledBankDoesAlias() {
        assertThat(play("cosine-32", 48_000, "gain:db=-20,from=3k,to=6k", 3020).spuriousDb())
                .isGreaterThan(-10);
    }

    /** 316.2 Hz and 2828 Hz are midway between points on a log scale. */
    @ParameterizedTest
    @CsvSource({
        "30, -6, 0.1",
        "100, -6, 0.5",
        "316.2, -3, 0.1",
        "1000, 0, 0.1",
        "2828, 1.5, 0.1",
        "8000, 3, 0.1",
        "20000, 3, 0.01"
    })
    void eqFollowsItsCurve(double hz, double db, double tolerance) {
        assertThat(play("default", 48_000, "eq:100=-6,1k=0,8k=3", hz).gainDb()).isCloseTo(db, within(tolerance));
    }

    @Test
    void takesUnitsSpacesRangesAndMutes() {
        assertThat(play("live", 48_000, "Gain: db = +6 dB, from = 2.5kHz", 9000).gainDb())
                .isCloseTo(6, within(0.01));
        assertThat(play("live", 48_000, "eq:1k=-12,to=4k", 9000).gainDb()).isCloseTo(0, within(0.01));
        assertThat(play("live", 48_000, "gain:db=-inf,from=4k", 9000).gainDb()).isLessThan(-100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            reverb                    | the effects are gain, eq
            gain                      | db is missing
            gain:db=loud              | 'loud' is not a level
            gain:db=nan               | 'nan' is not a level
            gain:db=1,5               | decimals take a point
            gain:db=500               | at most 120 dB
            gain:db=1,db=2            | twice
            gain:db=1,form=3k         | 'form' is not a setting
            gain:db=1,from=6k,to=3k   | less than to
            eq                        | at least one
            eq:0=3                    | above 0
            eq:1k=3,1000=4            | twice
            """)
    void mistakesAreNamed(String text, String message) {
        assertThatThrownBy(() -> Effects.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }
}
