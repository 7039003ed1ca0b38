package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.live.LiveJob;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.PluginContract;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The plugins of plugins/examples, on the banks that {@code live} gives them. */
class ExamplesTest {
    private static final Path FOLDER = Run.ROOT.resolve("plugins/examples");
    private static final int RATE = 48_000;

    private static Plugins plugins;

    @BeforeAll
    static void compile() throws IOException {
        plugins = Plugins.installed().withJar(FOLDER);
    }

    @ParameterizedTest
    @ValueSource(strings = {"muffle", "hearing-aid", "deresonate", "blur"})
    void itKeepsTheContract(String name) {
        PluginContract.check(plugins.get(name));
    }

    @Test
    void theTutorialsEffectHasFifteenLines() throws IOException {
        String source = Files.readString(FOLDER.resolve("Muffle.java"));

        assertThat(source.lines()).hasSizeLessThanOrEqualTo(15);
        assertThat(Run.ROOT.resolve("docs/tutorial.md")).content().contains(source);
    }

    @Test
    void aSourceThatIsLoadedButNotUsedIsPointedOut(@TempDir Path folder) {
        Run run = Run.inProcess(
                "process",
                Run.ROOT.resolve("testdata/chord.wav"),
                folder.resolve("out.wav"),
                "--plugin",
                FOLDER.resolve("Muffle.java"));

        assertThat(run.succeeded().err()).contains("add --fx muffle");
    }

    /** The gain is the loss times (100 - SPL) / 100, from 40 to 100 dB SPL. At 2 kHz, the loss lies halfway between its neighbours. */
    @ParameterizedTest
    @CsvSource({"4000, 20, 30", "4000, 60, 20", "4000, 100, 0", "2000, 60, 14", "1000, 80, 4", "250, 50, 5"})
    void theHearingAidFollowsTheAudiogramAndTheLevel(double hz, double spl, double gainDb) {
        double amplitude = Math.pow(10, (spl - 100) / 20);

        float[] out = render("hearing-aid:250=10,1k=20,4k=50,8k=60", n -> amplitude * sine(hz, n));

        assertThat(toneDb(out, hz, 0.5) - (spl - 100)).isCloseTo(gainDb, within(1.5));
    }

    @Test
    void aResonanceIsCutAndTheNoiseAroundItIsNot() {
        SplittableRandom random = new SplittableRandom(1);
        double[] noise = random.doubles(RATE, -0.01, 0.01).toArray();

        float[] ringing = render("deresonate:depth=15", n -> noise[n] + 0.1 * sine(2345, n));
        float[] plain = render("deresonate:depth=15", n -> noise[n]);

        assertThat(toneDb(ringing, 2345, 0.5)).isCloseTo(-20 - 15, within(1.0));
        double change = IntStream.range(RATE / 4, RATE / 2)
                .mapToDouble(n -> Math.pow((plain[n] - noise[n]) / 0.01, 2) * 3)
                .average()
                .orElseThrow();
        assertThat(10 * Math.log10(change)).isLessThan(-30);
    }

    /** A power that follows with a time constant is 1 - 1/e of the way there after that time, and falls by 4.3 dB in each. */
    @Test
    void aBlurredNoteSwellsAndHangsOnAtItsPitch() {
        float[] out = render("blur:time=100", n -> n < RATE / 2 ? sine(1234, n) : 0);

        assertThat(toneDb(out, 1234, 0.1)).isCloseTo(10 * Math.log10(1 - 1 / Math.E), within(1.0));
        assertThat(toneDb(out, 1234, 0.4)).isCloseTo(0, within(0.5));
        // Left alone, the bands that share the note drift out of phase, and then add by power, which costs up to 3 dB.
        assertThat(toneDb(out, 1234, 0.7)).isBetween(-8.7 - 3.5, -8.7 + 0.5);
        assertThat(toneDb(out, 1234, 0.8)).isBetween(-13 - 3.5, -13 + 0.5);
    }

    private static double sine(double hz, int n) {
        return Math.sin(2 * Math.PI * hz * n / RATE);
    }

    private static float[] render(String effect, IntToDoubleFunction signal) {
        float[] audio = new float[RATE];
        IntStream.range(0, RATE).forEach(n -> audio[n] = (float) signal.applyAsDouble(n));
        EffectChain chain = new EffectChain(plugins).add(effect);
        return new Engine(Banks.preset(LiveJob.presetFor(RATE, chain)), StreamSettings.of(RATE, 1), chain)
                .render(audio)[0];
    }

    /** Returns the amplitude at a frequency, in the 40 ms around a time. */
    private static double toneDb(float[] audio, double hz, double seconds) {
        int length = RATE / 25;
        int from = (int) (seconds * RATE) - length / 2;
        double re = 0;
        double im = 0;
        for (int n = from; n < from + length; n++) {
            re += audio[n] * Math.cos(2 * Math.PI * hz * n / RATE);
            im += audio[n] * sine(hz, n);
        }
        return 20 * Math.log10(2 * Math.hypot(re, im) / length);
    }
}
