package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import java.util.Arrays;

/**
 * The most that the noise in each band is believed to be, which keeps held notes from being learnt as noise.
 *
 * <p>Under speech, a steady tone counts as noise up to a limit above the bands without tones, so faint whines go and
 * chords stay. Music may never pause, so there the noise is taken to be hiss: no band holds more than a pink slope from
 * any higher band allows.
 */
final class NoiseCeiling extends Part<Grid> {
    /** The limit for tones, as a ratio of powers: 25 dB. */
    private static final float TONE_RATIO = 300f;

    /** Tones are judged once in this many steps. */
    private static final int CYCLE_STEPS = 4;

    /** No voice lies below this, and rumble there is so narrow that it passes for a tone. */
    private static final double RUMBLE_HZ = 70;

    private static final float NONE = 1e30f;
    /** Above this, a recording may have been cut off, and then tells nothing of its hiss. */
    private static final double HISS_TOP_HZ = 14_000;

    private final Tones tones;
    private final float[] ceiling = row(grid.size, NONE);
    /** The powers of pink noise. */
    private final float[] pink;

    private final int toneSteps;
    private final int rumbleBands = grid.bandsWithin(RUMBLE_HZ);
    private final int hissBands;
    private final int hissWidth;
    private int step;

    NoiseCeiling(Grid grid) {
        super(grid);
        // A wide band gives new evidence in every step.
        toneSteps = grid.narrow ? 2 : 1;
        tones = new Tones(grid, toneSteps);
        pink = new float[grid.size];
        for (int k = 0; k < grid.size; k++) {
            Band band = grid.bands.get(k);
            pink[k] = (float) (band.noiseBandwidthHz() / Math.max(100, band.centerHz()));
        }
        hissBands = Math.max(1, grid.bandsBelow(Math.min(HISS_TOP_HZ, 0.85 * grid.topHz)));
        hissWidth = Math.max(1, Math.min(hissBands, grid.bandsBelow(250)));
    }

    /** Lowers a step's estimate to the ceiling. */
    void apply(float[] noise, ComplexRow frame, boolean music) {
        step = (step + 1) % CYCLE_STEPS;
        if (step % toneSteps == 0) {
            tones.add(frame);
        }
        if (step == 1) {
            tones.judge();
        }
        if (step % 2 == 1 || music) {
            limitTones(noise);
            if (music) {
                limitToHiss(noise);
            } else {
                Arrays.fill(ceiling, 0, rumbleBands, NONE);
            }
        }
        Rows.lower(noise, ceiling, 1);
    }

    private void limitTones(float[] noise) {
        // The bits of a float rise nearly as its logarithm does, so their mean gives a geometric mean.
        long bits = 0;
        int count = 0;
        for (int k = 0; k < hissBands; k++) {
            if (!tones.holdsTone(k)) {
                bits += Float.floatToRawIntBits(noise[k]);
                count++;
            }
        }
        float limit = TONE_RATIO * (count == 0 ? Rows.SILENCE : Float.intBitsToFloat((int) (bits / count)));
        for (int k = 0; k < ceiling.length; k++) {
            ceiling[k] = tones.holdsTone(k) ? limit : NONE;
        }
    }

    private void limitToHiss(float[] noise) {
        float least = NONE;
        for (int end = hissBands; end > 0; end -= hissWidth) {
            int start = Math.max(0, end - hissWidth);
            float here = Rows.sum(noise, start, end) / Rows.sum(pink, start, end);
            least = Math.min(least, 2 * here);
            for (int k = start; k < end; k++) {
                ceiling[k] = Math.min(ceiling[k], Math.max(Rows.SILENCE, least * pink[k]));
            }
            least = Math.min(least, here);
        }
    }

    void reset() {
        resetRows();
        tones.reset();
        step = 0;
    }
}
