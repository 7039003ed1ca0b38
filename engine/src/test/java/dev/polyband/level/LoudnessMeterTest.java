package dev.polyband.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Signals;
import dev.polyband.testing.Ebur128;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The numbered cases are those of EBU Tech 3341, with its tolerances. Its cases 7 and 8 are recordings. */
class LoudnessMeterTest {
    private static final int RATE = 48_000;
    private static final int CELL = RATE / 100;
    private static final double SILENT = -1000;

    private final LoudnessMeter meter = new LoudnessMeter(RATE, 2, 0);

    private static float[] tone(double db) {
        return Sounds.of(CELL, n -> Sounds.amplitude(db) * Math.sin(2 * Math.PI * 1000 * n / RATE));
    }

    /** Plays 1 kHz for pairs of seconds and dBFS, and takes a reading every 10 ms. */
    private DoubleSummaryStatistics play(ToDoubleFunction<LoudnessMeter> reading, double... parts) {
        DoubleSummaryStatistics readings = new DoubleSummaryStatistics();
        for (int i = 0; i < parts.length; i += 2) {
            float[][] audio = {tone(parts[i + 1]), tone(parts[i + 1])};
            for (long cell = Math.round(100 * parts[i]); cell > 0; cell--) {
                meter.add(audio, 0, CELL);
                readings.accept(reading.applyAsDouble(meter));
            }
        }
        return readings;
    }

    private void play(String parts) {
        play(
                unread -> 0,
                Arrays.stream(parts.split(" +", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @ParameterizedTest
    @CsvSource({"-23", "-33"})
    void cases1And2(double db) {
        play("20 " + db);
        assertThat(List.of(meter.momentaryLufs(), meter.shortTermLufs(), meter.integratedLufs()))
                .allSatisfy(lufs -> assertThat(lufs).isCloseTo(db, within(0.1)));
    }

    @ParameterizedTest
    @CsvSource({"10 -36  60 -23  10 -36", "10 -72  10 -36  60 -23  10 -36  10 -72", "20 -26  20.1 -20  20 -26"})
    void cases3To5(String parts) {
        play(parts);
        assertThat(meter.integratedLufs()).isCloseTo(-23, within(0.1));
    }

    /** As 5.0 and 5.1, stated or not, with the surrounds at the back or the side. A loud LFE must not count. */
    @ParameterizedTest
    @CsvSource({"5, 0", "5, 0x607", "6, 0", "6, 0x3F", "6, 0x60F"})
    void case6(int channels, int mask) {
        float[][] audio = channels == 5
                ? new float[][] {tone(-28), tone(-28), tone(-24), tone(-30), tone(-30)}
                : new float[][] {tone(-28), tone(-28), tone(-24), tone(-6), tone(-30), tone(-30)};
        LoudnessMeter surround = new LoudnessMeter(RATE, channels, mask);
        for (int cell = 0; cell < 2000; cell++) {
            surround.add(audio, 0, CELL);
        }
        assertThat(surround.integratedLufs()).isCloseTo(-23, within(0.1));
        assertThat(surround.truePeakDb()).isCloseTo(channels == 5 ? -24 : -6, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"0, -23", "4, -23", "6, -21.5"})
    void in71OnlyTheSidesWeighMore(int channel, double lufs) {
        float[][] audio = new float[8][CELL];
        audio[channel] = tone(-20);
        LoudnessMeter surround = new LoudnessMeter(RATE, 8, 0x63F);
        for (int cell = 0; cell < 100; cell++) {
            surround.add(audio, 0, CELL);
        }
        assertThat(surround.integratedLufs()).isCloseTo(lufs, within(0.05));
    }

    @ParameterizedTest
    @CsvSource({"true, 1.34, 1.66", "false, 0.18, 0.22"})
    void cases9And12(boolean shortTerm, double loud, double soft) {
        play(unread -> 0, loud, -20, soft, -30);
        for (int turn = 0; turn < 5; turn++) {
            DoubleSummaryStatistics readings = play(reading(shortTerm), loud, -20, soft, -30);
            assertThat(readings.getMin()).isCloseTo(-23, within(0.1));
            assertThat(readings.getMax()).isCloseTo(-23, within(0.1));
        }
    }

    private static ToDoubleFunction<LoudnessMeter> reading(boolean shortTerm) {
        return shortTerm ? LoudnessMeter::shortTermLufs : LoudnessMeter::momentaryLufs;
    }

    @ParameterizedTest
    @CsvSource({"true, 0.15, 3", "false, 0.02, 0.4"})
    void cases10And13(boolean shortTerm, double step, double burst) {
        for (int i = 0; i < 20; i++) {
            meter.reset();
            assertThat(play(reading(shortTerm), i * step, SILENT, burst, -23, 1, SILENT)
                            .getMax())
                    .isCloseTo(-23, within(0.1));
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 0.15, 3", "false, 0.02, 0.4"})
    void cases11And14(boolean shortTerm, double step, double burst) {
        for (int i = 0; i < 20; i++) {
            assertThat(play(reading(shortTerm), i * step, SILENT, burst, i - 38, burst - i * step, SILENT)
                            .getMax())
                    .isCloseTo(i - 38, within(0.1));
        }
    }

    private double truePeakDb(float[] samples) {
        meter.add(new float[][] {samples, samples}, 0, samples.length);
        return meter.truePeakDb();
    }

    private static double fade(double n, int length, int fadeLength) {
        return Math.min(1, Math.min(n, length - n) / fadeLength);
    }

    @ParameterizedTest
    @CsvSource({"4, 0, 0.5, -6", "4, 45, 0.5, -6", "6, 60, 0.5, -6", "8, 67.5, 0.5, -6", "4, 45, 1.41, 3"})
    void cases15To19(int period, double degrees, double amplitude, double db) {
        float[] sine = Sounds.of(
                RATE,
                n -> fade(n, RATE, CELL) * amplitude * Math.sin(2 * Math.PI * n / period + Math.toRadians(degrees)));
        assertThat(truePeakDb(sine)).isBetween(db - 0.4, db + 0.2);
    }

    /** One period of a quarter of the rate within a tone of a sixth, made at four times the rate and filtered down. */
    @ParameterizedTest
    @CsvSource({"0", "1", "2", "3"})
    void cases20To23(int offset) {
        int length = 8 * CELL * 4;
        int start = length / 2;
        float[] fine = Sounds.of(
                length,
                n -> n >= start && n < start + 16
                        ? Math.sin(2 * Math.PI * (n - start) / 16)
                        : fade(n, length, 4 * CELL) * 0.5 * Math.sin(2 * Math.PI * (n < start ? n : n - 16) / 24));
        float[] coarse = Sounds.of(length / 4 - 64, n -> {
            double sum = 0;
            for (int k = -120; k <= 120; k++) {
                double sinc = k == 0 ? 0.25 : Math.sin(Math.PI * k / 4) / (Math.PI * k);
                sum += fine[4 * n + 120 + offset + k] * sinc * (0.5 + 0.5 * Math.cos(Math.PI * k / 121));
            }
            return sum;
        });
        assertThat(truePeakDb(coarse)).isBetween(-0.4, 0.2);
    }

    /** The synthetic cases of EBU Tech 3342. */
    @ParameterizedTest
    @CsvSource({
        "20 -20  20 -30, 10",
        "20 -20  20 -15, 5",
        "20 -40  20 -20, 20",
        "20 -50  20 -35  20 -20  20 -35  20 -50, 15"
    })
    void loudnessRange(String parts, double lu) {
        play(parts);
        assertThat(meter.rangeLu()).isCloseTo(lu, within(0.1));
    }

    /** The peak of a burst falls anywhere between the samples. */
    @ParameterizedTest
    @CsvSource({"0.02", "0.25", "0.3333", "0.41"})
    void aPeakReadsTheSameWhereverItFalls(double cycles) {
        for (int i = 0; i < 16; i++) {
            double top = 200 + i / 16.0;
            meter.reset();
            float[] burst = Sounds.of(
                    400, n -> Math.exp(-Math.pow((n - top) / 40, 2)) * Math.cos(2 * Math.PI * cycles * (n - top)));
            assertThat(truePeakDb(burst)).isCloseTo(0, within(0.05));
        }
    }

    @ParameterizedTest
    @CsvSource({"8000, 1, 0", "22050, 2, 0", "44100, 6, 0x60F", "96000, 4, 0x33"})
    void agreesWithFfmpegHoweverItIsCut(int rate, int channels, int mask, @TempDir Path folder) throws IOException {
        int length = 8 * rate;
        float[][] audio = Signals.noise(channels, length, rate);
        for (float[] channel : audio) {
            channel[0] = 0;
            for (int n = 1; n < length; n++) {
                channel[n] = 0.9f * channel[n - 1] + channel[n] * (float) Sounds.amplitude(-60 + 40.0 * n / length);
            }
            Arrays.fill(channel, length - 64, length, 0);
        }
        LoudnessMeter whole = new LoudnessMeter(rate, channels, mask);
        LoudnessMeter cut = new LoudnessMeter(rate, channels, mask);
        whole.add(audio, 0, length);
        for (int done = 0, count = 1; done < length; done += count, count = count % 700 + 1) {
            cut.add(audio, done, Math.min(count, length - done));
        }

        Ebur128 expected = Sounds.byFfmpeg(folder, rate, mask, audio);
        assertThat(readings(whole)).isEqualTo(readings(cut));
        assertThat(whole.integratedLufs()).isCloseTo(expected.lufs(), within(0.02));
        assertThat(whole.momentaryLufs()).isCloseTo(expected.momentaryLufs(), within(0.02));
        assertThat(whole.shortTermLufs()).isCloseTo(expected.shortTermLufs(), within(0.02));
        // The two round a quantile's rank differently, and the windows here are 0.5 LU apart.
        assertThat(whole.rangeLu()).isCloseTo(expected.rangeLu(), within(1.1));
        // FFmpeg looks at 192000 points a second, and misses more of a peak at a high rate.
        assertThat(whole.truePeakDb() - expected.truePeakDb()).isBetween(-0.05, rate > 48_000 ? 0.2 : 0.1);
    }

    private static Ebur128 readings(LoudnessMeter meter) {
        return new Ebur128(
                meter.integratedLufs(),
                meter.rangeLu(),
                meter.momentaryLufs(),
                meter.shortTermLufs(),
                meter.truePeakDb());
    }

    @Test
    void silenceHasNoLoudnessAndANanDoesNotLast() {
        meter.add(new float[2][4 * RATE], 0, 4 * RATE);
        double none = Double.NEGATIVE_INFINITY;
        assertThat(readings(meter)).isEqualTo(new Ebur128(none, 0, none, none, none));
        meter.add(new float[][] {{Float.NaN}, {0}}, 0, 1);
        play("20 -23");
        assertThat(meter.integratedLufs()).isCloseTo(-23, within(0.1));
    }
}
