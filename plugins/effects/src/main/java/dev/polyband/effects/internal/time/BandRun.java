package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import java.util.ArrayList;
import java.util.List;

/** Neighbouring bands that have one decimation, and so keep one time. A <em>row</em> is one sample of each. */
record BandRun(int first, int count, double rateHz) {
    static List<BandRun> all(SubbandLayout layout) {
        List<Band> bands = layout.bands();
        List<BandRun> runs = new ArrayList<>();
        for (int first = 0, end = 1; first < bands.size(); end++) {
            if (end == bands.size()
                    || bands.get(end).decimation() != bands.get(first).decimation()) {
                runs.add(new BandRun(first, end - first, bands.get(first).rateHz()));
                first = end;
            }
        }
        return runs;
    }

    /** Returns the number of its rows in a block. */
    int rows(Subbands block) {
        return block.samples(0, first).length();
    }

    void read(Subbands block, int channel, int row, float[] real, float[] imag) {
        if (count == block.bandCount()) {
            block.read(channel, row, real, imag);
            return;
        }
        for (int k = 0; k < count; k++) {
            BandSamples samples = block.samples(channel, first + k);
            real[k] = samples.real(row);
            imag[k] = samples.imag(row);
        }
    }

    void write(Subbands block, int channel, int row, float[] real, float[] imag) {
        if (count == block.bandCount()) {
            block.write(channel, row, real, imag);
            return;
        }
        for (int k = 0; k < count; k++) {
            block.samples(channel, first + k).set(row, real[k], imag[k]);
        }
    }

    /** Returns the floats that some rows take. */
    long floats(int rows) {
        return 2L * rows * count;
    }
}
