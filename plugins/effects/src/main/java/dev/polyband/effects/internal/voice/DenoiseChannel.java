package dev.polyband.effects.internal.voice;

import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Denoises one channel. It decides once a step, and moves the gains there over the looks of the next. The noise is tracked
 * in longer steps of its own, midway between two decisions, which spreads the work over the blocks.
 */
final class DenoiseChannel extends Part<Grid> {
    /** Keeps sums and products of powers finite: 120 dB above full scale. */
    static final float HIGHEST_POWER = 1e12f;

    private final int stepsToTrack;
    private final int channel;
    private final DenoiseOptions options;
    private final NoiseTracker tracker;
    private final MusicDetector detector;
    private final GainRule speechRule = grid.narrow ? new SpeechGains(grid) : new WideGains(grid);
    private final GainRule musicRule = new MusicGains(grid);
    private final @Nullable Periodicity periodicity = grid.even && !grid.narrow ? new Periodicity(grid) : null;
    private final Pauses pauses = new Pauses(grid);
    private final Swing swing = new Swing(grid.stepSeconds);
    private final SampleFit sampleFit = new SampleFit(grid);
    private final ComplexRow frame = new ComplexRow(grid.size);
    private final float[] framePower = powers();
    private final float[] power = row(grid.size, 0);
    /** The mean power of the steps that the tracker has yet to take. */
    private final float[] untracked = powers();

    private final float[] noise = powers();
    private final float[] targets = row(grid.size, 1);
    private final float[] gains = row(grid.size, 1);
    /** The noise of a sample, or that learnt on request. It counts while {@link #fixed}. */
    private final float[] fixedNoise = row(grid.size, 0);

    /** The time of digital silence so far, which tells nothing of the noise. */
    double silentSeconds;

    private boolean fixed;
    private int framesInStep;
    private int stepsUntracked;
    /** The steps of sound since learning began, or -1 if none is under way. */
    private int learnt;

    DenoiseChannel(Grid grid, Grid tracking, int channel, DenoiseOptions options) {
        super(grid);
        this.channel = channel;
        this.options = options;
        stepsToTrack = tracking.looksAStep / grid.looksAStep;
        tracker = new NoiseTracker(tracking, options.trackSeconds());
        detector = new MusicDetector(grid, tracking);
        reset();
    }

    void process(Subbands block) {
        int framesAStep = grid.framesALook * grid.looksAStep;
        for (int at = 0; at < block.frames(); at++) {
            boolean looks = ++framesInStep % grid.framesALook == 0;
            if (looks) {
                look(block, at);
            }
            boolean decides = framesInStep == framesAStep;
            if (decides) {
                framesInStep = 0;
                // Digital silence says nothing of the noise to come.
                decides = endStep();
            }
            if (stepsUntracked == stepsToTrack && framesInStep == framesAStep / 2) {
                block.read(channel, at, frame.real, frame.imag);
                track();
            }
            if (decides) {
                decide(block, at);
            }
            if (looks && grid.looksAStep > 1) {
                Rows.follow(gains, targets, (float) grid.framesALook / (framesAStep - framesInStep));
            }
            block.scale(channel, at, grid.looksAStep > 1 ? gains : targets);
        }
    }

    private void look(Subbands block, int at) {
        if (framesInStep == grid.framesALook) {
            block.powers(channel, at, power);
        } else {
            block.powers(channel, at, framePower);
            Rows.add(power, framePower, 1);
        }
        if (periodicity != null || options.material() == Material.AUTO) {
            block.read(channel, at, frame.real, frame.imag);
        }
        if (periodicity != null) {
            periodicity.add(frame);
        }
        if (options.material() == Material.AUTO) {
            detector.look(frame);
        }
    }

    private boolean isMusic() {
        return options.material() == Material.AUTO ? detector.hearsMusic() : options.material() == Material.MUSIC;
    }

    private GainRule rule() {
        return isMusic() ? musicRule : speechRule;
    }

    /** Turns the sum of a step's powers into their mean, and tells whether it held any sound. */
    private boolean endStep() {
        if (!Rows.anyAbove(power, Rows.SILENCE)) {
            tracker.awaitSound();
            silentSeconds += grid.stepSeconds;
            return false;
        }
        float factor = 1f / grid.looksAStep;
        for (int k = 0; k < power.length; k++) {
            power[k] = Math.min(factor * power[k] + Rows.SILENCE, HIGHEST_POWER);
        }
        if (stepsUntracked++ == 0) {
            Rows.scale(untracked, power, 1f / stepsToTrack);
        } else {
            Rows.add(untracked, power, 1f / stepsToTrack);
        }
        if (learnt >= 0) {
            learn();
        }
        return true;
    }

    private void track() {
        stepsUntracked = 0;
        if (options.material() == Material.AUTO) {
            detector.add(untracked);
        }
        tracker.add(untracked, frame, periodicity == null ? rule().isVoiced() : periodicity.isVoiced(), isMusic());
    }

    private void decide(Subbands block, int at) {
        float floor = Levels.quickAmplitude(options.floorDb().at(block, at));
        float bias = Levels.quickAmplitude(2 * options.biasDb().at(block, at));
        float[] unwanted = fixed ? fixedNoise : tracker.noise;
        if (bias != 1) {
            Rows.scale(noise, unwanted, bias);
            unwanted = noise;
        }
        rule().gains(power, unwanted, targets);
        Rows.clamp(targets, floor, 1);
        if (!isMusic()) {
            pauses.deepen(power, unwanted, targets, floor);
            if (!options.sample().isEmpty()) {
                sampleFit.add(power, unwanted);
            }
        }
    }

    private void learn() {
        int counted = ++learnt - grid.steps(grid.riseSeconds);
        if (counted > 0) {
            Rows.follow(fixedNoise, power, 1f / counted);
            Rows.clamp(fixedNoise, Rows.SILENCE, HIGHEST_POWER);
            fixed = true;
            swing.add(Rows.sum(power));
        }
        if (counted >= grid.steps(Math.max(0, options.learnSeconds() - 2 * grid.riseSeconds))) {
            learnt = -1;
        }
    }

    /** Returns what has kept it from learning the noise, or from using the sample. */
    Optional<String> finding() {
        if (learnt > 0) {
            return Optional.of(
                    "the sound ended before learn did, so all of it was taken for noise; give a shorter time");
        }
        if (swing.isWide()) {
            return Optional.of(
                    "what learn took for noise " + Swing.ADVICE + "; learn from steady noise, or leave learn out");
        }
        return sampleFit.isTooQuiet() ? Optional.of(SampleFit.ADVICE) : Optional.empty();
    }

    /** Takes what is slow to learn: the noise, whether it hears music, and what the same request to learn has heard. */
    void takeOver(DenoiseChannel other) {
        tracker.takeOver(other.tracker);
        detector.takeOver(other.detector);
        pauses.takeOver(other.pauses);
        Rows.copy(targets, other.targets);
        Rows.copy(gains, other.gains);
        if (options.learnsLike(other.options)) {
            Rows.copy(fixedNoise, other.fixedNoise);
            swing.copy(other.swing);
            fixed = other.fixed;
            learnt = other.learnt;
        }
    }

    void reset() {
        detector.reset();
        tracker.reset();
        rewind();
    }

    /** Forgets all but the noise, and whether it has heard music. */
    void rewind() {
        resetRows();
        detector.rewind();
        tracker.rewind(isMusic());
        speechRule.reset();
        musicRule.reset();
        if (periodicity != null) {
            periodicity.resetRows();
        }
        pauses.reset();
        framesInStep = 0;
        stepsUntracked = 0;
        silentSeconds = 0;
        swing.reset();
        sampleFit.reset();
        fixed = !options.sample().isEmpty();
        if (fixed) {
            Rows.copy(fixedNoise, options.sample().get(channel));
        }
        learnt = options.learnSeconds() > 0 ? 0 : -1;
    }
}
