package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.FileJob;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a file gets from the effects when no option is given. */
class FileDefaultsTest {
    @TempDir
    Path folder;

    private int runs;

    private Path file(float[] audio, int rate) throws IOException {
        Path file = folder.resolve("in" + runs++ + ".wav");
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rate, 1, Encoding.F32))) {
            writer.write(new float[][] {audio}, 0, audio.length);
            writer.commit();
        }
        return file;
    }

    private float[] process(float[] audio, int rate, EffectChain chain, Consumer<FileJob> more) throws IOException {
        Path out = folder.resolve("out" + runs++ + ".wav");
        FileJob job = new FileJob(file(audio, rate), out).add(chain);
        more.accept(job);
        job.run();
        try (AudioReader reader = AudioReader.open(out)) {
            return reader.readAll()[0];
        }
    }

    private float[] process(float[] audio, int rate, String... effects) throws IOException {
        return process(audio, rate, EffectChain.of(effects), job -> {});
    }

    /** Half a second of silence, and then a sine that falls from 150 Hz to 50. */
    private static float[] kick(int rate) {
        return Floats.of(rate, n -> {
            double t = (double) (n - rate / 2) / rate;
            return t < 0
                    ? 0
                    : 0.8 * Math.exp(-t / 0.15) * Math.sin(2 * Math.PI * (50 * t + 3 - 3 * Math.exp(-t / 0.03)));
        });
    }

    private static double peakDb(float[] x, int end) {
        return 20
                * Math.log10(IntStream.range(0, end)
                        .mapToDouble(n -> Math.abs(x[n]))
                        .max()
                        .orElseThrow());
    }

    private static double snrDb(float[] wanted, float[] got) {
        double signal = 0;
        double noise = 0;
        for (int n = 0; n < wanted.length; n++) {
            signal += Math.pow(wanted[n], 2);
            noise += Math.pow(wanted[n] - got[n], 2);
        }
        return 10 * Math.log10(signal / noise);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "eq:40=-24,80=0",
                "gain:db=-20,to=100",
                "compress",
                "compress:to=150",
                "gate",
                "dehum:hz=50",
                "shift:hz=30",
                "voice",
                "mastering"
            })
    void nothingRingsAheadOfAKickAtAnyRate(String effect) throws IOException {
        for (int rate : new int[] {8000, 11_025, 32_000, 34_200, 48_000, 96_000}) {
            EffectChain chain = EffectChain.of();
            if (ChainFile.shippedNames().contains(effect)) {
                ChainFile.shipped(effect).applyTo(chain);
            } else {
                chain.add(effect);
            }
            float[] out = process(kick(rate), rate, chain, job -> {});
            assertThat(peakDb(out, rate / 2 - rate / 500) - peakDb(out, out.length))
                    .as("at %d Hz", rate)
                    .isLessThan(-45);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"compress:lookahead=3,mix=0.7", "compress:side=on,threshold=-40", "eq:60=-9,200=0,phase=linear"})
    void anEffectBesideOneOfAFinerBankSoundsAsItDoesAlone(String effect) throws IOException {
        float[] audio = Rig.sum(kick(Rig.RATE), Rig.noise(-30, 1, 1));
        Path side = file(Rig.tone(300, 1, Rig.RATE, t -> t < 0.7 ? -200 : -10), Rig.RATE);
        float[] alone = process(audio, Rig.RATE, EffectChain.of(effect), job -> job.side(side));
        float[] first = null;
        for (int block : new int[] {4096, 100}) {
            // A hook without a wish gets bands of 50 Hz, and so filters four times as long.
            float[] beside = process(
                    audio,
                    Rig.RATE,
                    EffectChain.of(effect),
                    job -> job.side(side).block(block).add(bands -> {}));
            // The frames of the two runs lie at other samples, which moves a changing gain a little.
            assertThat(snrDb(alone, beside)).isGreaterThan(35);
            assertThat(beside).isEqualTo(first == null ? beside : first);
            first = beside;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"42 -9 6;68 -5 9;131 3 4;240 -7 11", "1500 -2 0.5"})
    void aRoomCorrectionGivesTheWaveformOfItsBiquads(String filters) throws IOException {
        float[] audio = Rig.sum(kick(Rig.RATE), Rig.noise(-30, 1, 1));
        float[] wanted = audio.clone();
        StringBuilder text = new StringBuilder();
        for (String filter : filters.split(";", -1)) {
            String[] words = filter.split(" ", -1);
            text.append(String.format(
                    Locale.ROOT, "Filter 1: ON PK Fc %s Hz Gain %s dB Q %s%n", words[0], words[1], words[2]));
            peak(wanted, Double.parseDouble(words[0]), Double.parseDouble(words[1]), Double.parseDouble(words[2]));
        }
        Path file = Files.writeString(folder.resolve("room.txt"), text);
        assertThat(snrDb(wanted, process(audio, Rig.RATE, "eq:file=" + file))).isGreaterThan(50);
    }

    /** The difference equation of the Audio EQ Cookbook's peaking filter. */
    private static void peak(float[] x, double hz, double db, double q) {
        double a = Math.pow(10, db / 40);
        double alpha = Math.sin(2 * Math.PI * hz / Rig.RATE) / (2 * q);
        double cos = Math.cos(2 * Math.PI * hz / Rig.RATE);
        double x1 = 0, x2 = 0, y1 = 0, y2 = 0;
        for (int n = 0; n < x.length; n++) {
            double y = ((1 + alpha * a) * x[n] - 2 * cos * (x1 - y1) + (1 - alpha * a) * x2 - (1 - alpha / a) * y2)
                    / (1 + alpha / a);
            x2 = x1;
            x1 = x[n];
            y2 = y1;
            y1 = y;
            x[n] = (float) y;
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delay:time=10",
                "delay:time=23",
                "delay:time=50",
                "freeze:size=20",
                "delay:from=1000,to=1100",
                "denoise delay:time=10"
            })
    void theChosenBankResolvesWhatIsAsked(String effect) throws IOException {
        for (int rate : new int[] {44_100, 48_000, 96_000}) {
            List<String> warnings = new ArrayList<>();
            process(
                    Rig.noise(-20, 0.5, 1),
                    rate,
                    EffectChain.of(effect.split(" ", -1)).onWarning(warnings::add),
                    job -> job.tail(0));
            assertThat(warnings).isEmpty();
        }
    }

    @Test
    void echoesAreKeptAndAnEndlessFreezeEndsWithTheInput() throws IOException {
        float[] blip = Rig.tone(1000, 0.1, 8000, t -> -6);
        float[] echoed = process(blip, 8000, "delay:time=500,feedback=0.5");
        assertThat(Rig.hear(echoed, 8000, 1000, 1.52, 1.58).db()).isCloseTo(-6 - 3 * 6.02, within(0.1));
        assertThat(process(blip, 8000, EffectChain.of("delay"), job -> job.tail(0)))
                .hasSameSizeAs(blip);
        assertThat(process(blip, 8000, "freeze:size=50,hold=1000").length).isBetween(8000, 10_000);
        assertThat(process(blip, 8000, "freeze:size=50", "delay")).hasSameSizeAs(blip);
    }

    @ParameterizedTest
    @ValueSource(strings = {"compress", "gate", "denoise"})
    void floatsThatAreScaledLikeIntegersAreRefusedUnlessTheyAreScaledFirst(String effect) throws IOException {
        float[] audio = Rig.tone(440, 0.5, 8000, t -> 80);
        assertThatThrownBy(() -> process(audio, 8000, "eq:1k=-3", effect))
                .hasMessageContainingAll("reaches 10000", "16-bit", "32768", "gain:db=-90.3");
        assertThat(process(audio, 8000, "gain:db=-90.3", effect)).hasSameSizeAs(audio);
        assertThat(peakDb(process(audio, 8000, "gain:db=-6"), 4000)).isCloseTo(74, within(0.1));
    }
}
