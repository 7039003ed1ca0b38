package dev.polyband.effects.internal.pitch;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.plugin.Moving;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies every frequency by a ratio (after Laroche and Dolson, 1999). Each partial's bands move as one, and turn by {@code ratio −
 * 1} times the phase that the partial has gone through.
 *
 * <p>It looks at one frame and the last, so it adds no latency. All channels move and turn alike, which keeps the stereo image.
 * Frequencies are in band widths, and phases in turns.
 */
final class Transposer implements SubbandProcessor {
    /**
     * Frames that overlap disagree where a move changes, by {@code x} band widths a frame, and then partly cancel. The gain {@code 1 +
     * GLIDE_GAIN·x²} makes up for that, in vibrato and in noise.
     */
    private static final double GLIDE_GAIN = 0.15;

    private static final double MOST_GAIN = 1.3;

    /** A partial is steady if its frequency changes by less than this in a frame. */
    private static final double STEADY = 0.2;

    /** The bands to each side of a tone that hold any of it. */
    private static final int SKIRT = 4;

    private final Moving semitones;
    private final int bands;
    private final Partials partials;
    private final Skirts skirts;
    private final Moves moves;
    private final @Nullable Formants formants;

    // By partial.
    private final double[] frequencies;
    private final double[] turns;

    // By band, of the partial that had it in the last frame.
    private final double[] lastFrequencies;
    private final double[] lastTurns;

    private double ratio;

    /** The bands above these would end above half the rate. */
    private int keptBands;

    /** Until the pitch first leaves 0, the sound passes as it is. */
    private boolean hasTurned;

    Transposer(Moving semitones, @Nullable Formants formants, SubbandLayout layout) {
        this.semitones = semitones;
        this.formants = formants;
        bands = layout.bands().size();
        partials = new Partials(layout);
        skirts = new Skirts(bands);
        moves = new Moves(layout);
        frequencies = new double[bands];
        turns = new double[bands];
        lastFrequencies = new double[bands];
        lastTurns = new double[bands];
    }

    @Override
    public void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            ratio = Math.pow(2, semitones.at(block, frame) / 12);
            hasTurned |= ratio != 1;
            if (!hasTurned) {
                continue;
            }
            keptBands = (int) Math.min(bands, bands / ratio + SKIRT);
            partials.read(block, frame);
            for (int i = 0; i < partials.count; i++) {
                frequencies[i] = partials.frequency(i);
            }
            if (formants != null) {
                formants.fit(partials, frequencies, ratio);
            }
            aim();
            remember();
            for (int channel = 0; channel < block.channels(); channel++) {
                move(partials.real[channel], partials.imag[channel]);
                skirts.handBack(partials, channel, moves);
                moves.writeTo(block, channel, frame);
            }
        }
    }

    private void aim() {
        skirts.clear();
        boolean belowIsSteady = false;
        for (int i = 0; i < partials.count && partials.start(i) < keptBands; i++) {
            double glide = clamp(frequencies[i] - lastFrequencies[partials.peak(i)], -1, 1);
            boolean onset = partials.isOnset(i);
            aim(i, onset ? 0 : glide, onset);
            boolean steady = !onset && Math.abs(glide) < STEADY;
            if (steady && belowIsSteady) {
                skirts.consider(partials, i, frequencies[i - 1], frequencies[i]);
            }
            belowIsSteady = steady;
        }
    }

    private void aim(int partial, double glide, boolean onset) {
        double frequency = frequencies[partial];
        double distance = (ratio - 1) * (frequency + glide / 2); // The frequency is that of half a frame ago.
        // An onset is not turned at the instant at which it sounds, and so stays sharp.
        double turn = onset
                ? distance * partials.slope(partial)
                : lastTurns[partials.peak(partial)] + (ratio - 1) * frequency * partials.step;
        turns[partial] = turn - Math.rint(turn);
        double change = (ratio - 1) * glide;
        double gain =
                Math.min(MOST_GAIN, 1 + GLIDE_GAIN * change * change) * (formants == null ? 1 : formants.gain(partial));
        moves.set(partial, distance, turn, frequency + distance < bands ? gain : 0);
    }

    private static double clamp(double value, double least, double most) {
        return Math.max(least, Math.min(most, value));
    }

    private void remember() {
        for (int k = 0; k < keptBands; k++) {
            lastFrequencies[k] = frequencies[partials.owners[k]];
            lastTurns[k] = turns[partials.owners[k]];
        }
    }

    private void move(float[] real, float[] imag) {
        for (int k = 0; k < keptBands; k++) {
            moves.add(partials.owners[k], k, real[k], imag[k]);
        }
    }

    /** Goes on with the phases that are heard, so that the two sounds do not cancel while one fades to the other. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Transposer old)) {
            return false;
        }
        hasTurned = old.hasTurned;
        partials.follow(old.partials);
        System.arraycopy(old.lastFrequencies, 0, lastFrequencies, 0, bands);
        System.arraycopy(old.lastTurns, 0, lastTurns, 0, bands);
        return true;
    }

    @Override
    public void reset() {
        hasTurned = false;
        partials.reset();
        Arrays.fill(lastFrequencies, 0);
        Arrays.fill(lastTurns, 0);
    }
}
