package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** MIDI controllers, as a chain maps them to its settings. */
class MappingTest {
    private static final int CHANGE = 0xB0;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain:mix.cc=7              | mix       | 0         | 0.5  | 1
            gain:db.cc=7               | db        | -Infinity | -15.5| 24
            gain:db.cc=7:0..-40 dB     | db        | 0         | -20  | -40
            pitch:semitones.cc=7ch1    | semitones | -24       | 0    | 24
            pitch:formants.cc=7        | formants  | 0         | 1    | 1
            gain:phase.cc=7            | phase     | 0         | 1    | 2
            gain:to.cc=7:1k..16k       | to        | 1000      | 4000 | 16000
            eq:1k=3,1 kHz.cc=7         | 1000      | -24       | 0    | 24
            """)
    void aControllerSpansTheRange(String effect, String key, double bottom, double middle, double top) {
        EffectChain chain = EffectChain.of(effect);
        double[] wanted = {bottom, middle, top};
        int[] positions = {0, 64, 127};
        for (int i = 0; i < 3; i++) {
            chain.receiveMidi(CHANGE, 7, positions[i]);
            var settings = chain.slots().get(0).settings();
            double got = key.equals("1000") ? settings.points().get(1000.0) : settings.number(key);
            assertThat(got).isCloseTo(wanted[i], within(i == 1 ? Math.abs(middle) / 200 : 0));
        }
    }

    @Test
    void theRangesAreTold() {
        EffectChain chain = EffectChain.of("gain:db.cc=7,mix.cc=learn", "eq:1k=0,1k.cc=8ch2:3..-3,bypass.cc=9");

        assertThat(chain.controllers())
                .containsExactly(
                        "controller 7 turns gain:db from -inf to 24 dB",
                        "controller 8 of channel 2 turns eq:1000 from 3 to -3 dB",
                        "controller 9 turns eq:bypass from off to on");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mix.cc=1           | give one to an effect, like gain:mix.cc=1
            db.cc=7            | write it like EFFECT:db.cc=7
            gain:db.cc=200     | or learn or off
            gain:db=0@0s/-30   | written like 0@0s/-30@2.5s
            mix 0@2s/1@1s      | but 1s follows 2s
            """)
    void aRefusalEndsWithWhatHelps(String line, String end) {
        assertThatThrownBy(() -> EffectChain.of().apply(line)).hasMessageEndingWith(end);
    }

    @Test
    void everyPositionOfEveryNumberIsWithinItsRange() {
        EffectChain.of()
                .plugins()
                .all()
                .forEach(plugin -> plugin.parameters().stream()
                        .filter(parameter -> parameter.max() > parameter.min() && !parameter.isRepeatable())
                        .filter(parameter -> !plugin.name().matches("eq|onnx"))
                        .forEach(parameter -> {
                            EffectChain chain = EffectChain.of(plugin.name() + ":" + parameter.name() + ".cc=1");
                            chain.onWarning(refusal -> assertThat(refusal).doesNotContain("must be from"));
                            double last = Double.NEGATIVE_INFINITY;
                            for (int position : new int[] {0, 1, 2, 63, 64, 65, 126, 127}) {
                                chain.receiveMidi(CHANGE, 1, position);
                                double value = chain.slots().get(0).settings().number(parameter.name());
                                assertThat(value).as(chain.toString()).isGreaterThanOrEqualTo(last);
                                last = value;
                            }
                        }));
    }

    @Test
    void aLearntMappingMovesWithItsEffectAndIsSaved() throws IOException {
        EffectChain chain = EffectChain.of("gain:db.cc=learn:-12..0", "compress:mix.cc=9");
        chain.receiveMidi(0x92, 60, 100);
        chain.receiveMidi(CHANGE + 2, 123, 0);
        chain.receiveMidi(CHANGE + 2, 21, 50);
        chain.move("gain", 2);
        String saved = ChainFile.of(chain).toString();
        EffectChain loaded = EffectChain.of();
        ChainFile.read(new ByteArrayInputStream(saved.getBytes(StandardCharsets.UTF_8)))
                .applyTo(loaded);
        loaded.receiveMidi(CHANGE + 2, 21, 64);
        loaded.receiveMidi(CHANGE + 3, 21, 0);
        loaded.receiveMidi(CHANGE + 3, 9, 0);
        loaded.set("compress:mix.cc=off");
        loaded.receiveMidi(CHANGE, 9, 127);

        assertThat(saved).isEqualTo("# Polyband chain, version 2\ncompress:mix.cc=9\ngain:db.cc=21ch3:-12..0\n");
        assertThat(loaded.effects()).containsExactly("compress:mix=0", "gain:db=-6,db.cc=21ch3:-12..0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gain:db.cc=120        | is no controller
            gain:db.cc=7ch17      | is no controller
            gain:db.cc=7ch0       | is no controller
            gain:db.cc=7:0..200   | db must be from
            gain:volume.cc=7      | 'volume' is not a setting
            gain:channel.cc=7     | not a number
            eq:1k=0,2k.cc=7       | no point at 2000 Hz
            denoise:learn.cc=7    | is a command
            """)
    void aWrongMappingIsRefused(String effect, String reason) {
        assertThatThrownBy(() -> EffectChain.of(effect)).hasMessageContaining(reason);
    }
}
