package dev.polyband.effects.internal.voice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.polyband.Analyzer;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The parts of the denoiser, each on made-up powers or frames. */
class DenoisePartsTest {
    private static final int RATE = 16_000;
    private static final Grid FINE =
            Grid.ofDecisions(analyzer("oversampled-256").layout());

    private final Random random = new Random(1);

    private static Analyzer analyzer(String preset) {
        return Banks.preset(preset).analyzer(StreamSettings.of(RATE, 1));
    }

    private static float[] row(IntToDoubleFunction byBand) {
        float[] row = new float[FINE.size];
        for (int k = 0; k < row.length; k++) {
            row[k] = (float) byBand.applyAsDouble(k);
        }
        return row;
    }

    /** The powers of noise in one step. */
    private float[] noise(double mean) {
        return row(k -> mean * random.nextExponential());
    }

    private static double meanDb(float[] row) {
        return 10 * Math.log10(Rows.sum(row) / row.length);
    }

    /** Hands over a sound's frame in each look of a second and a half. */
    private static void play(String preset, DoubleUnaryOperator byTime, Consumer<ComplexRow> taker) {
        Analyzer analyzer = analyzer(preset);
        Grid grid = Grid.ofDecisions(analyzer.layout());
        ComplexRow frame = new ComplexRow(grid.size);
        float[][] audio = new float[1][grid.framesALook * grid.bands.get(0).decimation()];
        for (int n = 0; n < 1.5 * RATE; ) {
            for (int i = 0; i < audio[0].length; i++) {
                audio[0][i] = (float) byTime.applyAsDouble((double) n++ / RATE);
            }
            Subbands block = analyzer.analyze(audio, 0, audio[0].length);
            block.read(0, 0, frame.real, frame.imag);
            taker.accept(frame);
        }
    }

    private void track(NoiseTracker tracker, double seconds, double mean) {
        for (int step = 0; step < FINE.steps(seconds); step++) {
            tracker.add(noise(mean), new ComplexRow(FINE.size), /* voiced= */ false, /* music= */ false);
        }
    }

    @Test
    void theTrackerFindsNoiseAndFollowsItDownAndUp() {
        NoiseTracker tracker = new NoiseTracker(FINE, 1.5);
        for (double db : new double[] {-40, -60, -30}) {
            track(tracker, 3, Math.pow(10, db / 10));
            assertThat(meanDb(tracker.noise)).isCloseTo(db, within(2.0));
        }
    }

    @Test
    void theTrackerOutlastsARewindButNotAReset() {
        NoiseTracker tracker = new NoiseTracker(FINE, 1.5);
        track(tracker, 3, 1e-4);

        tracker.rewind(/* music= */ false);
        track(tracker, FINE.riseSeconds, 1e-9);
        track(tracker, 0.05, 1e-4);
        assertThat(meanDb(tracker.noise)).isCloseTo(-40, within(2.0));

        tracker.reset();
        track(tracker, FINE.riseSeconds + 0.015, 1e-4);
        assertThat(meanDb(tracker.noise)).isLessThan(-55);
    }

    @Test
    void everyRuleClosesOnNoiseAndOpensOnWhatIsFarAboveIt() {
        float[] gains = new float[FINE.size];
        for (GainRule rule : new GainRule[] {new SpeechGains(FINE), new WideGains(FINE), new MusicGains(FINE)}) {
            for (int step = 0; step < 50; step++) {
                rule.gains(noise(1), row(k -> 1), gains);
            }
            Rows.clamp(gains, 0, 1);
            assertThat(Rows.sum(gains) / gains.length).as("%s", rule).isLessThan(0.35f);

            rule.gains(row(k -> 1e4), row(k -> 1), gains);
            for (float gain : gains) {
                assertThat(gain).as("%s", rule).isCloseTo(1, within(0.02f));
            }
        }
    }

    @Test
    void theCepstrumFollowsHarmonicsAtOnceAndSmoothsChanceAway() {
        CepstralSmoother smoother = new CepstralSmoother(FINE, FINE.size);
        float[] smooth = new float[FINE.size];
        for (int step = 0; step < 20; step++) {
            smoother.smooth(noise(1), smooth);
        }
        assertThat(smoother.isVoiced()).isFalse();
        for (float power : smooth) {
            assertThat(power).isBetween(0.2f, 1.5f);
        }

        // A voice at 250 Hz has a harmonic in every eighth band.
        float[] voice = row(k -> Math.exp(2 * Math.cos(2 * Math.PI * (k + 0.5) / 8)));
        for (int step = 0; step < 8; step++) {
            smoother.smooth(voice, smooth);
        }
        assertThat(smoother.isVoiced()).isTrue();
        assertThat(smooth[80]).isCloseTo(voice[80], withinPercentage(25));
        assertThat(smooth[84]).isCloseTo(voice[84], withinPercentage(25));
    }

    @Test
    void pausesDeepenTheGainsUntilSomeoneTalks() {
        Pauses pauses = new Pauses(FINE);
        float[] gains = {};
        for (int step = 0; step < FINE.steps(0.5); step++) {
            gains = row(k -> k < 100 ? 0.5 : 0.2);
            pauses.deepen(noise(1), row(k -> 1), gains, 0.01f);
        }
        assertThat(gains).startsWith(0.0625f).endsWith(0.01f);

        gains = row(k -> 0.5);
        pauses.deepen(noise(100), row(k -> 1), gains, 0.01f);
        assertThat(gains).containsOnly(0.5f);
    }

    @Test
    void steadinessCountsUntilTheShapeChangesOrAVoiceComes() {
        Steadiness steadiness = new Steadiness(FINE);
        int steps = 0;
        for (int step = 0; step < 50; step++) {
            steps = steadiness.add(noise(1), /* voiced= */ false);
        }
        assertThat(steps).isGreaterThan(40);
        assertThat(steadiness.exceeds(row(k -> 0.3))).isTrue();
        assertThat(steadiness.exceeds(row(k -> 1))).isFalse();
        assertThat(steadiness.add(noise(1), /* voiced= */ true)).isZero();
        assertThat(steadiness.add(row(k -> k < 100 ? 100 : 1), /* voiced= */ false))
                .isZero();
    }

    @Test
    void aToneIsFoundInItsBandAndNowhereFarFromIt() {
        Tones tones = new Tones(FINE, 1);
        play("oversampled-256", t -> 0.1 * Math.sin(2 * Math.PI * 1016 * t) + 0.1 * random.nextGaussian(), tones::add);
        tones.judge();

        assertThat(tones.holdsTone(32)).isTrue();
        for (int k = 40; k < FINE.size; k += 8) {
            assertThat(tones.holdsTone(k)).isFalse();
        }
    }

    @Test
    void wideBandsShowPulsesAsVoicedAndNoiseAsNot() {
        Grid grid = Grid.ofDecisions(analyzer("oversampled-16").layout());
        Periodicity periodicity = new Periodicity(grid);

        play("oversampled-16", t -> Math.round(t * RATE) % 128 == 0 ? 1 : 0, periodicity::add);
        assertThat(periodicity.isVoiced()).isTrue();
        play("oversampled-16", t -> random.nextGaussian(), periodicity::add);
        assertThat(periodicity.isVoiced()).isFalse();
    }

    @Test
    void heldNotesAreAlikeOverTimeAndGlidingOnesAreNot() {
        HeldNotes held = new HeldNotes(FINE);
        HeldNotes gliding = new HeldNotes(FINE);

        play("oversampled-256", t -> t * 220 % 1 - 0.5 + 0.01 * random.nextGaussian(), held::add);
        play("oversampled-256", t -> t * (150 + 40 * t) % 1 - 0.5 + 0.01 * random.nextGaussian(), gliding::add);

        assertThat(held.likeness()).isGreaterThan(0.7f);
        assertThat(gliding.likeness()).isLessThan(0.2f);
    }

    @Test
    void evenHitsAreABeatAndRandomOnesAreNot() {
        Beat even = new Beat(FINE);
        Beat chance = new Beat(FINE);
        for (int step = 0; step < FINE.steps(8); step++) {
            even.add(noise(step % 50 == 0 ? 100 : 1));
            chance.add(noise(random.nextInt(50) == 0 ? 100 : 1));
        }
        assertThat(even.likeness()).isGreaterThan(0.25f);
        assertThat(chance.likeness()).isLessThan(0.15f);
    }

    @Test
    void aLevelSwingsIfItIsFarDownForAFifthOfTheTime() {
        for (int quietTenths : new int[] {1, 3}) {
            Swing swing = new Swing(0.05);
            for (int part = 0; part < 40; part++) {
                swing.add(part % 10 < quietTenths ? 0.01 : 1);
            }
            assertThat(swing.isWide()).isEqualTo(quietTenths == 3);
        }
    }

    @Test
    void theQuickLogarithmKeepsItsStatedAccuracy() {
        for (float x = -40; x < 40; x += 0.037f) {
            assertThat(Logarithm.of((float) Math.exp(x))).isCloseTo(x, within(0.006f));
            assertThat((double) Logarithm.inverse(x)).isCloseTo(Math.exp(x), withinPercentage(0.33));
        }
    }
}
