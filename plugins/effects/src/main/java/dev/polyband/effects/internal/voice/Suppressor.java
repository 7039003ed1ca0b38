package dev.polyband.effects.internal.voice;

/**
 * Turns down the echo that the filter leaves. Each band gets the gain {@code left/(left + 2·expected)}, and while only the far end
 * talks, a gate shuts them all. Comfort noise, below the room's own, fills in for what is taken away.
 */
final class Suppressor extends Part<EchoGrid> {
    /** The power of the comfort noise, as a share of the room's least, and at most of the echo's peaks. */
    private static final float COMFORT = 0.35f;

    private static final float MOST_COMFORT = 5e-6f;

    private final Residue residue;
    /** Those of the frames that wait, newest first. */
    private final float[][] gains = rows(EchoGrid.LOOKAHEAD + 1, grid.size, 1);

    private final float[] room = powers();
    private final float[] levels = powers();
    private final float peakKeep = 1 - grid.share(3);
    private final float shutStep = grid.share(0.02);
    private final int holdFrames = grid.steps(0.8);
    private int framesOfEcho;
    private float echoPeak;
    private float gate = 1;
    private int seed;

    Suppressor(EchoGrid grid, Residue residue) {
        super(grid);
        this.residue = residue;
    }

    /** Looks at the newest frame's residue, whether or not it will be suppressed. */
    void decide() {
        Rows.copy(levels, residue.left);
        Rows.add(levels, residue.expected, 2);
        Rows.divide(Rows.rotate(gains), residue.left, levels);
        float echo = Rows.sum(residue.echo);
        echoPeak = Math.max(echo, echoPeak * peakKeep);
        boolean isAudible = residue.knowsNoise() && echo + Rows.sum(residue.doubt) > Rows.sum(residue.noise.least);
        framesOfEcho = isAudible ? holdFrames : Math.max(0, framesOfEcho - 1);
        float step = framesOfEcho > 0 ? -shutStep : shutStep / 10;
        gate = residue.talks() ? 1 : Math.max(0, Math.min(1, gate + step));
        if (residue.knowsNoise()) {
            // Under a far end that never pauses, the least power is residue. So the room's rises only while the echo is
            // faint.
            Rows.copy(levels, residue.noise.least);
            Rows.add(levels, residue.echo, -0.05f);
            Rows.raise(room, levels, 1);
            Rows.lower(room, residue.noise.least, 1);
        }
    }

    /** Suppresses the oldest frame that waits. */
    void apply(ComplexRow output) {
        Rows.copy(levels, room);
        Rows.lower(levels, residue.left, 2);
        // Synthesis keeps one part in `oversampling` of the power of independent values, and two draws have the power
        // 2/3.
        float scale = Math.min(COMFORT, MOST_COMFORT * echoPeak / Rows.sum(levels)) * grid.oversampling * 1.5f;
        for (int k = 0; k < levels.length; k++) {
            float gain = gate * gains[EchoGrid.LOOKAHEAD][k];
            float comfort = (1 - gain) * (float) Math.sqrt(scale * levels[k]);
            output.real[k] = gain * output.real[k] + comfort * draw();
            output.imag[k] = gain * output.imag[k] + comfort * draw();
        }
    }

    /** Returns a random number from -1 to 1. */
    private float draw() {
        seed = seed * 1_664_525 + 1_013_904_223;
        return seed * 0x1p-31f;
    }

    void copy(Suppressor other) {
        Rows.copy(room, other.room);
        framesOfEcho = other.framesOfEcho;
        echoPeak = other.echoPeak;
        gate = other.gate;
    }

    void reset() {
        resetRows();
        framesOfEcho = 0;
        echoPeak = 0;
        gate = 1;
        seed = 0;
    }
}
