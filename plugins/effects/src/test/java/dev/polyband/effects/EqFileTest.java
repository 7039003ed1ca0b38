package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as Equalizer APO, AutoEq and REW save them, against the same filters in SoX. */
class EqFileTest {
    private static final String AUTO_EQ = """
            Preamp: -6.4 dB
            Filter 1: ON LSC Fc 105 Hz Gain 6.5 dB Q 0.70
            Filter 2: ON PK Fc 31 Hz Gain -4.1 dB Q 2.41
            Filter 3: ON PK Fc 5803 Hz Gain 5.9 dB Q 5.74
            Filter 4: ON HSC Fc 10000 Hz Gain -3.2 dB Q 0.70
            """;
    private static final String AUTO_EQ_IN_SOX =
            "gain -6.4 bass 6.5 105 0.7q equalizer 31 2.41q -4.1 equalizer 5803 5.74q 5.9 treble -3.2 10000 0.7q";
    private static final String REW = """
            Filter Settings file

            Room EQ V5,31
            Dated: 08.01.2025 11:32:39

            Notes:Wohnzimmer, gr\u00fcnes Sofa
            Delay: later

            Equaliser: Generic
            L+R Mittel
            Filter  1: ON  PK       Fc    48,75 Hz  Gain  -5,50 dB  Q 12,248
            Filter  2: ON  Modal    Fc    70,8 Hz  Gain -10,8 dB  Q  6,69  T60 target   300 ms
            Filter  3: ON  PK       Fc   3.155 Hz  Gain   3,0 dB  Q  1,81
            Filter  4: OFF PK       Fc    99,0 Hz  Gain   9,0 dB  Q  1,00
            Filter  5: ON  None
            Filter  6: ON  HP       Fc    30,0 Hz
            """;
    private static final String REW_IN_SOX =
            "equalizer 48.75 12.248q -5.5 equalizer 70.8 6.69q -10.8 equalizer 3155 1.81q 3 highpass 30";

    @TempDir
    Path folder;

    private Path file(String text, Charset charset) throws IOException {
        return Files.writeString(folder.resolve("HD 600, left ear.txt"), text, charset);
    }

    private DoubleUnaryOperator sox(String effects, int rate) throws IOException, InterruptedException {
        Needs.tools("sox");
        ByteBuffer impulse =
                ByteBuffer.allocate(4 << 17).order(ByteOrder.nativeOrder()).putFloat(0, 0.125f);
        Path in = Files.write(folder.resolve("in.f32"), impulse.array());
        Path out = folder.resolve("out.f64");
        List<String> command =
                new ArrayList<>(List.of("sox", "-D", "-r", "" + rate, "-c", "1", in.toString(), out.toString()));
        command.addAll(List.of(effects.split(" ")));
        assertThat(new ProcessBuilder(command).inheritIO().start().waitFor()).isZero();
        ByteBuffer heard = ByteBuffer.wrap(Files.readAllBytes(out)).order(ByteOrder.nativeOrder());
        double[] spectrum = IntStream.range(0, 2 << 17)
                .mapToDouble(i -> i % 2 == 0 ? 8 * heard.getDouble(4 * i) : 0)
                .toArray();
        Fft.forward(spectrum);
        return hz -> {
            int bin = 2 * (int) Math.round(hz * (1 << 17) / rate);
            return 20 * Math.log10(Math.hypot(spectrum[bin], spectrum[bin + 1]));
        };
    }

    private static DoubleUnaryOperator ours(Path file, String preset, StreamSettings settings, int channel) {
        List<String> warnings = new ArrayList<>();
        Engine engine = new Engine(
                Banks.preset(preset),
                settings,
                EffectChain.of("eq:file=" + file + ",mix=1").onWarning(warnings::add));
        assertThat(warnings).isEmpty();
        return Rig.response(engine, preset, channel);
    }

    private static void assertAlike(DoubleUnaryOperator got, DoubleUnaryOperator wanted, int rate) {
        assertThat(Rig.frequencies(rate)
                        .filter(hz -> wanted.applyAsDouble(hz) > -40)
                        .map(hz -> Math.abs(got.applyAsDouble(hz) - wanted.applyAsDouble(hz)))
                        .max()
                        .orElseThrow())
                .isLessThan(0.3);
    }

    @ParameterizedTest
    @CsvSource({"default, 44100, true", "default, 48000, false", "live, 48000, false", "live-3ms, 48000, false"})
    void parametricFilesMatchTheirBiquads(String preset, int rate, boolean offline) throws Exception {
        StreamSettings settings = StreamSettings.of(rate, 1).withOffline(offline);
        assertAlike(ours(file(AUTO_EQ, StandardCharsets.UTF_8), preset, settings, 0), sox(AUTO_EQ_IN_SOX, rate), rate);
        assertAlike(
                ours(file(REW.replace("\n", "\r\n"), StandardCharsets.ISO_8859_1), preset, settings, 0),
                sox(REW_IN_SOX, rate),
                rate);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Filter: ON PEQ Fc 300 Hz Gain 6 dB BW Oct 0.5              | equalizer 300 0.5o 6
            Filter 1: ON LS Fc 300 Hz Gain 5.0 dB                      | bass 5 300 0.9s
            Filter 1: ON LS Fc 105 Hz Gain 5.5 dB Q 0.71               | bass 5.5 105 0.71q
            Filter: ON HSC 10.8 dB Fc 3000 Hz Gain -5 dB               | treble -5 3000 0.9s
            Filter: ON LS 12dB Fc 100 Hz Gain 8 dB                     | bass 8 125.8925 1s
            Filter: ON LPQ Fc 10000 Hz Q 0.400                         | lowpass 10000 0.4q
            Filter: ON PK Fc 62.500 Hz Gain 6.0 dB Q 1.414             | equalizer 62.5 1.414q 6
            Filter: ON PK Fc 20.000 Hz Gain 6.0 dB Q 1.414             | equalizer 20 1.414q 6
            Filter: ON PK Fc 12.500 Hz Gain 6,0 dB Q 1,414             | equalizer 12500 1.414q 6
            Filter: ON BP Fc 1000 Hz Q 2                               | bandpass 1000 2q
            Filter: ON NO Fc 800 Hz                                    | bandreject 800 30q
            Filter: ON AP Fc 900 Hz Q 0.707                            | allpass 900 0.707q
            Filter: ON IIR Order 2 Coefficients 1 -1.9 0.95 1 -1.8 0.9 | biquad 1 -1.9 0.95 1 -1.8 0.9
            1 True Auto PK 66.00 -12.00 7.40 8.92                      | equalizer 66 7.4q -12
            """)
    void soDoesEachKindOfFilter(String line, String effect) throws Exception {
        assertAlike(
                ours(file(line, StandardCharsets.UTF_16), "live", StreamSettings.of(48_000, 1), 0),
                sox(effect, 48_000),
                48_000);
    }

    @Test
    void anInversionIsKeptInAStreamAndToldOfOffline() throws IOException {
        String effect =
                "eq:file=" + file("Delay: 0 ms\nFilter: ON IIR Order 1 Coefficients -1 0 1 0", StandardCharsets.UTF_8);
        assertThat(Rig.sideEngine("live", false, effect).render(new float[] {0.1f})[0][0])
                .isCloseTo(-0.1f, within(1e-4f));
        assertThat(Rig.warnings("live", effect + ",phase=linear"))
                .singleElement()
                .asString()
                .contains("phase=minimum");
    }

    @Test
    void graphicCurvesChannelsAndIncludesAddUp() throws IOException {
        Files.writeString(folder.resolve("graphic.txt"), "\ufeffGraphicEQ: 20 -6.0; 80 -6; 320 2,5; 19871 2.5\n");
        Path file = file(
                "# Both\nDevice: Speakers\nPreamp: \u22121 dB\nChannel: R\nInclude: graphic.txt\nChannel: all\nPreamp: -2 dB # more\n",
                StandardCharsets.UTF_8);
        StreamSettings stereo = StreamSettings.of(48_000, 2).withOffline(true);
        assertThat(ours(file, "live", stereo, 0).applyAsDouble(160)).isCloseTo(-3, within(0.01));
        assertThat(ours(file, "live", stereo, 1).applyAsDouble(160)).isCloseTo(-3 - 1.75, within(0.2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Convolution: room.wav                    | line 1 of
            Filter: ON PK Fc 100 Hz Gain 3 dB        | needs a Q
            Filter: ON PK Fc 100 Hz Gain 3 dB Q 1 x  | 'x' is not a filter's setting
            Filter: ON XY Fc 100 Hz                  | the type XY
            GraphicEQ: 20 1; 40                      | '40' is not a frequency
            Include: HD 600, left ear.txt            | in a circle
            Include: gone.txt                        | there is no such file
            Stage: capture~Preamp: 1~Stage: post-mix | both capture and playback
            Dear diary                               | has no Preamp, Filter or GraphicEQ line
            """)
    void whatCannotBeFollowedIsRefused(String line, String message) throws IOException {
        Path file = file(line.replace('~', '\n'), StandardCharsets.UTF_8);
        assertThatThrownBy(() -> Rig.warnings("live", "eq:file=" + file))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Fitler 1: ON PK Fc 100 Hz Gain 3 dB Q 1 | not understood
            Filter: ON PK Fc 30000 Hz Gain 3 dB Q 1 | the audio ends at 24000 Hz
            Channel: R                              | no channel R
            """)
    void whatIsLeftOutIsTold(String line, String message) throws IOException {
        assertThat(Rig.warnings("live", "eq:file=" + file("Preamp: -1 dB\n" + line, StandardCharsets.UTF_8)))
                .singleElement()
                .asString()
                .contains(message);
    }
}
