package dev.polyband.effects.internal.voice;

import dev.polyband.Subbands;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Denoises one channel. It decides once a step, and moves the gains there over the frames of the next. */
final class DenoiseChannel {
    /** Keeps sums and products of powers finite: 120 dB above full scale. */
    static final float HIGHEST_POWER = 1e12f;

    private final Grid grid;
    private final int channel;
    private final DenoiseOptions options;
    private final NoiseTracker tracker;
    private final GainRule rule;
    private final @Nullable Periodicity periodicity;
    private final Pauses pauses;
    private final ComplexRow frame;
    private final float[] framePower;
    private final float[] power;
    private final float[] noise;
    private final float[] targets;
    private final float[] gains;
    /** The noise of a sample, or that learnt on request. It counts while {@link #fixed}. */
    private final float[] fixedNoise;

    private boolean fixed;
    private int framesInStep;
    /** The steps of sound since learning began, or -1 if none is under way. */
    private int learnt;

    DenoiseChannel(Grid grid, int channel, DenoiseOptions options) {
        this.grid = grid;
        this.channel = channel;
        this.options = options;
        tracker = new NoiseTracker(grid, options.trackSeconds(), options.material());
        rule = options.material() == Material.MUSIC
                ? new MusicGains(grid)
                : grid.narrow ? new SpeechGains(grid) : new WideGains(grid);
        periodicity = grid.even && !grid.narrow ? new Periodicity(grid) : null;
        pauses = new Pauses(grid);
        frame = new ComplexRow(grid.size);
        framePower = new float[grid.size];
        power = new float[grid.size];
        noise = new float[grid.size];
        targets = new float[grid.size];
        gains = new float[grid.size];
        fixedNoise = new float[grid.size];
        reset();
    }

    void process(Subbands block) {
        for (int at = 0; at < block.frames(); at++) {
            block.powers(channel, at, framePower);
            Rows.add(power, framePower, 1f / grid.framesAStep);
            block.read(channel, at, frame.real, frame.imag);
            if (periodicity != null) {
                periodicity.add(frame);
            }
            if (++framesInStep == grid.framesAStep) {
                framesInStep = 0;
                decide();
                Rows.clear(power);
            }
            Rows.follow(gains, targets, 1f / (grid.framesAStep - framesInStep));
            block.scale(channel, at, gains);
        }
    }

    private void decide() {
        // Digital silence says nothing of the noise to come.
        if (!(Rows.sum(power) > Rows.SILENCE)) {
            return;
        }
        Rows.clamp(power, Rows.SILENCE, HIGHEST_POWER);
        tracker.add(power, frame, periodicity == null ? rule.isVoiced() : periodicity.isVoiced());
        if (learnt >= 0) {
            learn();
        }
        Rows.scale(noise, fixed ? fixedNoise : tracker.noise, options.bias());
        rule.gains(power, noise, targets);
        Rows.clamp(targets, options.floor(), 1);
        if (options.material() == Material.SPEECH) {
            pauses.deepen(power, noise, targets);
            Rows.clamp(targets, options.floor(), 1);
        }
    }

    private void learn() {
        int counted = ++learnt - grid.steps(grid.riseSeconds);
        if (counted > 0) {
            Rows.follow(fixedNoise, power, 1f / counted);
            Rows.clamp(fixedNoise, Rows.SILENCE, HIGHEST_POWER);
            fixed = true;
        }
        if (counted >= grid.steps(Math.max(0, options.learnSeconds() - 2 * grid.riseSeconds))) {
            learnt = -1;
        }
    }

    /** Takes over all but the choice of noise, and that too if the request for it is the same. */
    void copy(DenoiseChannel other) {
        tracker.copy(other.tracker);
        rule.copy(other.rule);
        if (periodicity != null && other.periodicity != null) {
            periodicity.copy(other.periodicity);
        }
        pauses.copy(other.pauses);
        Rows.copy(power, other.power);
        Rows.copy(targets, other.targets);
        Rows.copy(gains, other.gains);
        framesInStep = other.framesInStep;
        if (options.learnsLike(other.options)) {
            Rows.copy(fixedNoise, other.fixedNoise);
            fixed = other.fixed;
            learnt = other.learnt;
        }
    }

    void reset() {
        tracker.reset();
        rule.reset();
        if (periodicity != null) {
            periodicity.reset();
        }
        pauses.reset();
        Rows.clear(power);
        Arrays.fill(targets, 1);
        Arrays.fill(gains, 1);
        framesInStep = 0;
        Rows.clear(fixedNoise);
        fixed = !options.sample().isEmpty();
        if (fixed) {
            Rows.copy(fixedNoise, options.sample().get(channel));
        }
        learnt = options.learnSeconds() > 0 ? 0 : -1;
    }
}
