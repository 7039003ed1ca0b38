package dev.polyband.effects.internal.eqfiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.Fft;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.Rig;
import dev.polyband.effects.internal.curves.Biquad;
import dev.polyband.effects.internal.curves.Curve;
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
        Filter 5: ON PK Fc 0 Hz Gain 0.0 dB Q 0.000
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
        Filter 1 ON PK Fc 60 Hz Gain -6 dB Q 1~Preamp -4 dB        | equalizer 60 1q -6 gain -4
        Filter #1: ON PK Fc 1 250 Hz Gain - 6 dB Q 1 # remark      | equalizer 1250 1q -6
        Filter 2: ON Modal Fc 100H z Gain 3,0 dB Q 5,41            | equalizer 100 5.41q 3
        Filter 1: ON Notch Q Fc 1,250.5 Hz Q 8                     | bandreject 1250.5 8q
        Filter 1: ON All pass Fc 900 Hz Q 0.707                    | allpass 900 0.707q
        Filter: ON LS Q Fc 100 Hz Gain 12 dB Q 0.7                 | bass 12 100 0.7q
        Filter: ON LSC Fc 100 Hz Gain 12 dB Q 0.7                  | bass 12 100 0.7q
        Filter: ON LS Fc 100 Hz Gain 12 dB Q 0.7                   | bass 12 142.05 0.7q
        Filter: ON HS Fc 8000 Hz Gain -8 dB Q 0.7071               | treble -8 6354.6 0.7071q
        Filter 1: ON PK Fc 1000 Hz Gain -6.0 dB BW/60 60           | equalizer 1000 1414h -6
        Filter 1: ON PA Fc 129.1Hz ( 125 +2 ) Gain -9dB BW/60 6    | equalizer 129.1 18.26h -9
        Filter 2: ON PK Fc 1.250 Hz Gain -4.1 dB Q 1.414           | equalizer 1250 1.414q -4.1
        Equaliser: DCX2496~Filter 1: ON BP Fc 63 Hz Gain -6 dB Q 4 | equalizer 63 22.25h -6
        Filter: ON HP Fc 20.000 Hz~Filter: ON HP Fc 63.000 Hz      | highpass 20 highpass 63
        Filter: ON LP Fc 20.000 Hz~Filter: ON LP Fc 8.000 Hz       | lowpass 20000 lowpass 8000
        Filter: ON LP Fc 12,000 Hz~Filter: ON HP Fc 31.5 Hz        | lowpass 12000 highpass 31.5
        Filter: ON LP Fc 12.000 Hz Q 0,5~Filter: ON HP Fc 31.5 Hz  | lowpass 12000 0.5q highpass 31.5
        """)
    void soDoesEachKindOfFilter(String line, String effect) throws Exception {
        assertAlike(
                ours(file(line.replace('~', '\n'), StandardCharsets.UTF_16), "live", StreamSettings.of(48_000, 1), 0),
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
        Path file = file("""
            # Both
            Device: Speakers
            Preamp: \u22121 dB
            Channel: R
            Include: graphic.txt
            Channel: all
            Preamp: -2 dB # more
            """, StandardCharsets.UTF_8);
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
        Preamp: -1 dB~Fitler 1: ON PK Fc 100 Hz Gain 3 dB Q 1        | 2 | cannot follow 'Fitler 1
        Premap: -6 dB~Preamp: -1 dB                                  | 1 | cannot follow
        Notes: mine~Chanel: L~Preamp: -1 dB                          | 2 | cannot follow
        Channel L~Preamp: -1 dB                                      | 1 | cannot follow
        20 -3.5~Preamp: -1 dB                                        | 1 | cannot follow
        PK 100 -3.0 1.4~Preamp: -1 dB                                | 1 | cannot follow
        Filter 1: ON PK Fc 5.000 Hz Gain -6.000 dB Q 1.000           | 1 | decimals or part thousands
        Left~Preamp: -1 dB~Right~Preamp: -2 dB                       | 3 | cannot follow 'Right'
        Notes:~Delay: 5 ms~Equaliser: Generic~Preamp: -1 dB          | 2 | cannot follow
        Notes:~Convolution: a.wav~Preamp: -1 dB                      | 2 | cannot follow
        Equaliser: Generic~ON PK Fc 60 Hz Gain -6 dB Q 1             | 2 | cannot follow
        Preamp: -1 dB~~Include: gone.txt                             | 3 | there is no such file
        Preamp: -100 dB~Preamp: -100 dB                              | 2 | must add up
        Preamp: -1 0 dB                                              | 1 | is not a number
        Channel: 0                                                   | 1 | is not a channel's number
        Stage: later~Preamp: -1 dB                                   | 1 | a stage is
        Filter 1: ON PK Fc 20.000 Hz Gain -6 dB Q 1                  | 1 | decimals or part thousands
        Filter: ON HP Fc 63.000 Hz~Filter: ON LP Fc 8.000 Hz         | 1 | decimals or part thousands
        Filter 1: ON BP Fc 63 Hz Gain -6 dB Q 4                      | 1 | takes no Gain
        Filter 1: ON LP 24 dB Fc 63 Hz                               | 1 | takes no such slope
        Filter 1: ON HP1 Fc 63 Hz Q 2                                | 1 | takes no Q
        Filter 1: ON LS Fc 63 Hz Gain 3 dB BW Oct 2                  | 1 | either a slope or a Q
        Filter 1: ON PK Fc 63 Hz Gain 3 dB Q 1 Fc 90 Hz              | 1 | only one Fc
        Filter 1: ON AP Fc 30000 Hz Q 1                              | 1 | above half
        Filter 1: ON L-T Fc 50 Hz Q 1.20 Fp 30 Qp 0.50               | 1 | the type L-T
        Equaliser: R-DES~Filter 1: ON PK Fc 63 Hz Gain 3 dB Q 1      | 2 | may define Q in its own way
        GraphicEQ: 20 1; 40 2; 40 -3                                 | 1 | two gains for 40 Hz
        Number Enabled Control Type Frequency(Hz) Gain(dB) BW(oct)~1 True Auto PK 66 -12 2 | 2 | the columns
        Number Enabled Control Type Frequency(Hz) Gain(dB) Q Bandwidth(Hz)~1 True Auto PK 66 -12 2 66 | 2 | disagree
        """)
    void noLineIsLeftOut(String text, int line, String message) throws IOException {
        assertThatThrownBy(() -> curves(text, 2, 0))
                .hasMessageStartingWith("line " + line + " of " + folder)
                .hasMessageContaining(message);
    }

    private List<Curve> curves(String text, int channels, int mask) throws IOException {
        return curves(file(text.replace('~', '\n'), StandardCharsets.UTF_8), layout(48_000, channels, mask));
    }

    private static List<Curve> curves(Path file, SubbandLayout layout) {
        return EqFile.read(file, layout, warning -> {});
    }

    private static SubbandLayout layout(int rate, int channels, int mask) {
        StreamSettings settings = StreamSettings.of(rate, channels).withChannelMask(mask);
        return Banks.preset("live-3ms").analyzer(settings).layout();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Notes: my speakers~Channel: L~Preamp: -10 dB                                      | -10 | 0
        Notes: my speakers~GraphicEQ: 100 -10; 1000 0~Preamp: -1 dB                       | -11 | -11
        HD 600, second try~; remark~// remark~Preamp: -3 dB                               | -3  | -3
        Notes:~cut 3 dB at 80 Hz~Channel: both~Equaliser: Generic~Channel 1~Preamp: -3 dB | -3  | -3
        Channel: L~Preamp: -1 dB~Channel: R~Filter Settings file~Room EQ V5.20~Notes:~Equaliser: Generic~Sub 80 Hz~Preamp: -2 dB | -1 | -2
        Notes:left~Generic~Number Enabled Control Type Frequency(Hz) Gain(dB) Q Bandwidth(Hz)~1 True Auto PK 100.0 -4.00 2.00 50.0~Compound_filters~Number Enabled Control Type Frequency(Hz) Shape~2 True Auto None | -4 | -4
        GraphicEQ: 100 -2,5; 1.000 0; 10.000 3                                            | -2.5 | -2.5
        """)
    void onlyTitlesAndNotesArePassedOver(String text, double leftDb, double rightDb) throws IOException {
        assertThat(curves(text, 2, 0).stream()
                        .mapToDouble(curve -> curve.db(100))
                        .toArray())
                .containsExactly(new double[] {leftDb, rightDb}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "3, 0x0B, LFE, 3", "3, 0x0B, C,", "3, 0x0B, SL,", "3, 0, C, 3",
        "4, 0x107, C, 3", "4, 0x107, RC, 4", "4, 0x107, SL,", "4, 0, SL, 3",
        "7, 0x70F, RC, 5", "7, 0x70F, SL, 6", "7, 0x13F, SL, 5", "7, 0x13F, RC, 7",
        "6, 0x60F, RR, 6", "6, 0, SUB, 4", "8, 0, SL, 7", "8, 0, RL, 5",
        "1, 0, C, 1", "1, 0, L,", "2, 0x0C, LFE, 2", "12, 0, 11, 11"
    })
    void speakersGoByTheChannelMask(int channels, int mask, String name, Integer number) throws IOException {
        List<Curve> curves = curves("Channel: " + name + "~Preamp: -20 dB", channels, mask);
        for (int channel = 0; channel < channels; channel++) {
            assertThat(curves.get(channel).db(100)).isEqualTo(number != null && number == channel + 1 ? -20 : 0);
        }
    }

    @Test
    void aFilesChannelsKeepTheirNumbersWhenTheEffectTakesOnlySome() throws IOException {
        Path file = file("Channel: 1\nPreamp: -20 dB\nChannel: 2\nPreamp: -6 dB", StandardCharsets.UTF_8);
        float[][] audio = new float[2][4800];
        audio[0][2400] = 1;
        audio[1][2400] = 1;
        EffectChain chain = EffectChain.of("eq:channel=2,file=" + file);
        float[][] out = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), chain).render(audio);
        assertThat(out[0][2400]).isCloseTo(1, within(0.01f));
        assertThat(out[1][2400]).isCloseTo(0.501f, within(0.01f));
    }

    @Test
    void aChannelThatTheAudioLacksIsToldOf() throws IOException {
        Path file = file("Preamp: -1 dB\nChannel: R\nPreamp: -1 dB", StandardCharsets.UTF_8);
        assertThat(Rig.warnings("live", "eq:file=" + file))
                .singleElement()
                .asString()
                .contains("no channel R");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Filter 1: ON PK Fc 9000 Hz Gain 9 dB Q 0.5      | equalizer 9000 0.5q 9
        Filter 1: ON PK Fc 8100 Hz Gain -9 dB Q 10      | equalizer 8100 10q -9
        Filter 1: ON LSC Fc 10000 Hz Gain -6 dB Q 0.7   | bass -6 10000 0.7q
        Filter 1: ON HSC Fc 10000 Hz Gain -12 dB Q 0.7  | treble -12 10000 0.7q
        Filter 1: ON HP Fc 8000 Hz                      | highpass 8000
        """)
    void aFilterAboveHalfTheRateKeepsItsFlank(String line, String effect) throws Exception {
        Path file = file(line, StandardCharsets.UTF_8);
        Curve curve = curves(file, layout(16_000, 1, 0)).get(0);
        DoubleUnaryOperator wanted = sox(effect, 48_000);
        for (double hz = 500; hz < 8000; hz *= 1.01) {
            assertThat(curve.db(hz)).isCloseTo(wanted.applyAsDouble(hz), within(0.03));
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, \ufeff", "UTF-16LE, \ufeff", "UTF-16BE, \ufeff", "windows-1252, ''"})
    void aShortFileWithOneAccentKeepsIt(String charset, String mark) throws IOException {
        Path file = file(mark + "Include: Kopfh\u00f6rer.txt\r\n", Charset.forName(charset));
        assertThat(new EqText().read(file).get(0).typed()).isEqualTo("Include: Kopfh\u00f6rer.txt");
    }

    @Test
    void aStrayByteAfterAByteOrderMarkCostsNoLine() throws IOException {
        Path file = file("\u00ef\u00bb\u00bfPreamp: -20 dB\n# caf\u00e9\n", StandardCharsets.ISO_8859_1);
        assertThat(curves(file, layout(48_000, 1, 0)).get(0).db(100)).isEqualTo(-20);
    }

    @Test
    void oneLimitHoldsForAllIncludedFiles() throws IOException {
        Files.writeString(folder.resolve("large.txt"), "Preamp: 0 dB\n#" + " ".repeat(3 << 20));
        assertThatThrownBy(() -> curves("Include: large.txt~".repeat(99), 1, 0))
                .hasMessageStartingWith("line 2 of")
                .hasMessageContaining("4 MB");
        Files.writeString(folder.resolve("large.txt"), "Preamp: 0 dB\n".repeat(8000));
        assertThatThrownBy(() -> curves("Include: large.txt~".repeat(99), 1, 0))
                .hasMessageStartingWith("line 3 of")
                .hasMessageContaining("20000 lines");
    }

    @Test
    void theSampleIsRead() {
        assertThat(curves(Needs.ROOT.resolve("testdata/equalizer.txt"), layout(48_000, 2, 0))
                        .get(1)
                        .biquads())
                .map(Biquad::hz)
                .contains(105.0, 1250.0);
    }
}
