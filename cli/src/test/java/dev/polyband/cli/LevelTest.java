package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.io.AudioReader;
import dev.polyband.testing.Ebur128;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limiter and {@code --loudness}, as FFmpeg measures their files. */
class LevelTest {
    private static final Path CHORD = Needs.ROOT.resolve("testdata/chord.wav");

    @TempDir
    Path folder;

    private static Path clip(String name) {
        return Needs.shared("data/clips/" + name + ".flac");
    }

    private static float[][] read(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"electronic", "percussion", "speech"})
    void theLimiterHoldsItsCeiling(String name) throws IOException {
        Path out = folder.resolve("out.wav");
        Run.inProcess("process", clip(name), out, "--fx", "gain:db=12", "--fx", "limit:ceiling=-1")
                .succeeded();
        assertThat(Ebur128.of(out).truePeakDb()).isCloseTo(-1, within(0.1));
    }

    @Test
    void belowItsCeilingTheLimiterChangesNoBit() throws IOException {
        Path floats = folder.resolve("floats.wav");
        Run run = Run.inProcess("process", CHORD, floats, "--fx", "limit:ceiling=0", "--encoding", "f32");
        assertThat(run.succeeded().err()).contains("no bank");
        assertThat(read(floats)).isDeepEqualTo(read(CHORD));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mastering", "voice"})
    void anEffectGoesAheadOfTheLimiterThatEndsAChain(String chain) throws IOException {
        Path out = folder.resolve("out.wav");
        Run.inProcess("process", CHORD, out, "--chain", chain, "--fx", "gain:db=40")
                .succeeded();
        assertThat(Ebur128.of(out).truePeakDb()).isCloseTo(-1, within(0.1));
    }

    /** The bell's loudness jumps as its decay crosses the gate, and the drums need the quickest limiter. */
    @ParameterizedTest
    @CsvSource({
        "pop, -23, wav, --encoding=s16",
        "bell, -12, flac, --dither",
        "percussion, -12, wav, --encoding=f32",
        "jazz, -14, wav, --encoding=u8",
        "speech, -12, mp3, --bitrate=96"
    })
    void theLoudnessIsThatOfTheFileAsWritten(String name, double lufs, String extension, String option)
            throws IOException {
        Needs.tools("ffmpeg");
        Path out = folder.resolve("out." + extension);
        Run run = Run.inProcess("process", clip(name), out, "--loudness", lufs, option);
        assertThat(run.succeeded().err()).contains("LUFS at");
        assertThat(run.err().contains("warning"))
                .as("heavy limiting is told of")
                .isEqualTo(name.equals("percussion"));
        Ebur128 measured = Ebur128.of(out);
        assertThat(measured.lufs()).isCloseTo(lufs, within(0.12));
        assertThat(measured.truePeakDb()).isLessThanOrEqualTo(-1);
    }

    @Test
    void theLoudnessKeepsTheCeilingOfALimiter() throws IOException {
        Path out = folder.resolve("out.wav");
        Run.inProcess("process", clip("pop"), out, "--fx", "limit:ceiling=-3dBTP", "--loudness", "-12")
                .succeeded();
        Ebur128 measured = Ebur128.of(out);
        assertThat(measured.lufs()).isCloseTo(-12, within(0.12));
        assertThat(measured.truePeakDb()).isBetween(-3.3, -3.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ceiling=-1@0s/-6@0.1s", "ceiling=-10,channel=left"})
    void theLoudnessRefusesACeilingThatItWouldUndo(String settings) {
        Path out = folder.resolve("out.wav");
        Run run = Run.inProcess("process", CHORD, out, "--fx", "limit:" + settings, "--loudness", "-12");
        assertThat(run.err()).hasLineCount(1).contains("would undo a ceiling");
        assertThat(out).doesNotExist();
    }

    @Test
    void anUnknownChainIsToldTheKnownOnes() {
        assertThat(Run.inProcess("process", CHORD, folder.resolve("out.wav"), "--chain", "podcast")
                        .err())
                .contains("neither a chain file nor one of", "mastering");
    }

    @Test
    void oversAreLimitedUnlessClippingIsAskedFor() {
        Path out = folder.resolve("out.wav");
        assertThat(Run.inProcess("process", CHORD, out, "--fx", "gain:db=30")
                        .succeeded()
                        .err())
                .containsPattern("down by up to \\d+\\.\\d\\d dB")
                .doesNotContain("clipped");
        assertThat(Run.inProcess("process", CHORD, out, "--fx", "gain:db=30", "--clip")
                        .succeeded()
                        .err())
                .containsPattern("\\d+ samples clipped");
    }

    @ParameterizedTest
    @CsvSource({"-14 LUFS, 0", "\u221214, 0", "14, 2", "loud, 2", "'-14,5', 2"})
    void theLoudnessIsReadAsPeopleTypeIt(String text, int code) {
        assertThat(Run.inProcess("process", CHORD, folder.resolve("out.wav"), "--loudness", text)
                        .code())
                .isEqualTo(code);
    }
}
