package dev.polyband.effects.internal.voice;

/** A complex value for each far channel, tap and band, stored as {@link EchoGrid} describes: a filter, or its input. */
final class Taps extends Part<EchoGrid> {
    /** The long rows, by far channel and then by lag. */
    final ComplexRow[] rows = values(grid.rows, grid.length);

    private final ComplexRow sum = new ComplexRow(grid.length);
    private final ComplexRow[] near = values(4, grid.size);
    private final float[] scratch = powers();

    Taps(EchoGrid grid) {
        super(grid);
    }

    /** Reads one tap of all bands. Those outside the filter are zero. */
    void read(int channel, int tap, ComplexRow values) {
        if (tap < 0 || tap >= grid.taps) {
            values.clear();
        } else {
            values.copy(0, rows[channel * grid.lags + tap % grid.lags], tap / grid.lags * grid.size, grid.size);
        }
    }

    void write(int channel, int tap, ComplexRow values) {
        rows[channel * grid.lags + tap % grid.lags].copy(tap / grid.lags * grid.size, values, 0, grid.size);
    }

    /** Makes a frame the first tap, and moves the others on. Only one long row is copied. */
    void push(int channel, ComplexRow frame) {
        int first = channel * grid.lags;
        ComplexRow oldest = rows[first + grid.lags - 1];
        System.arraycopy(rows, first, rows, first + 1, grid.lags - 1);
        rows[first] = oldest;
        oldest.push(frame);
    }

    /** Writes this filter's output for each band. */
    void filter(Taps input, ComplexRow output) {
        sum.clear();
        for (int row = 0; row < rows.length; row++) {
            sum.addProduct(rows[row], input.rows[row]);
        }
        Rows.fold(output.real, sum.real, scratch);
        Rows.fold(output.imag, sum.imag, scratch);
    }

    /** Moves every tap earlier by a number of places, or later if that is negative. */
    void advance(int places) {
        for (int channel = 0; channel < grid.farChannels; channel++) {
            for (int i = 0; i < grid.taps; i++) {
                int tap = places > 0 ? i : grid.taps - 1 - i;
                read(channel, tap + places, near[0]);
                write(channel, tap, near[0]);
            }
        }
    }

    /**
     * Delays each band's envelope by up to one frame either way, and keeps the phase at its centre. It interpolates by a
     * parabola.
     *
     * @param turn the phase that each band's centre gains in a frame
     */
    void delayEnvelope(float frames, ComplexRow turn) {
        for (int channel = 0; channel < grid.farChannels; channel++) {
            near[0].clear();
            for (int tap = 0; tap < grid.taps; tap++) {
                ComplexRow result = near[3];
                read(channel, tap, near[1]);
                result.scale(near[1], 1 - frames * frames);
                near[0].scale(near[0], frames * (frames + 1) / 2);
                result.addProduct(near[0], turn);
                read(channel, tap + 1, near[2]);
                near[2].scale(near[2], frames * (frames - 1) / 2);
                result.addCorrelation(near[2], turn);
                write(channel, tap, result);
                near[0].copy(near[1]);
            }
        }
    }

    /** Returns the power of one tap, summed over the far channels and the bands of speech. */
    float power(int tap) {
        float power = 0;
        for (int channel = 0; channel < grid.farChannels; channel++) {
            read(channel, tap, near[0]);
            near[0].power(scratch);
            power += Rows.sum(scratch, grid.speechFrom, grid.speechTo);
        }
        return power;
    }

    /** Moves each band's taps towards another filter's, by its share. The shares fill a long row. */
    void follow(Taps other, float[] shares) {
        for (int row = 0; row < rows.length; row++) {
            sum.copy(other.rows[row]);
            sum.add(rows[row], -1);
            sum.scale(sum, shares);
            rows[row].add(sum, 1);
        }
    }

    void flush() {
        for (ComplexRow row : rows) {
            row.flush();
        }
    }

    /** Copies the taps that both have. */
    void copy(Taps other) {
        ComplexRow.copy(rows, other.rows);
    }
}
