package dev.polyband.coding.internal;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.Scale;
import dev.polyband.Subbands;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a bank's samples fall into cells: <em>granules</em> of time, and <em>groups</em> of bands that share a step. A band's
 * <em>values</em> are its samples, with real and imaginary parts in turn.
 */
public final class Grid {
    private static final double GRANULE_SECONDS = 0.017;
    private static final int LEAST_VALUES = 16;

    public final List<Band> bands;

    /** In audio samples. */
    public final int granule;

    /** The first band of each group, and then the band count. */
    public final int[] edges;

    /** For each band, its values in a granule. */
    public final int[] sizes;

    Grid(List<Band> bands, int granule, int[] edges) {
        this.bands = bands;
        this.granule = granule;
        this.edges = edges;
        sizes = bands.stream()
                .mapToInt(band -> granule / band.decimation() * parts(band))
                .toArray();
    }

    /** A group is at least half a Bark wide, and has enough values to be worth a step. */
    public static Grid of(List<Band> bands, double rateHz) {
        int period = Band.commonPeriod(bands);
        int granule = period * (int) Math.max(1, Math.round(Math.min(8192, GRANULE_SECONDS * rateHz) / period));
        List<Integer> edges = new ArrayList<>(List.of(0));
        for (int k = 0, values = 0; k < bands.size(); k++) {
            values += granule / bands.get(k).decimation() * parts(bands.get(k));
            double width = Scale.BARK.position(bands.get(k).highHz())
                    - Scale.BARK.position(bands.get(edges.get(edges.size() - 1)).lowHz());
            if (k + 1 == bands.size() || (values >= LEAST_VALUES && width >= 0.5)) {
                edges.add(k + 1);
                values = 0;
            }
        }
        return new Grid(bands, granule, edges.stream().mapToInt(edge -> edge).toArray());
    }

    public static int parts(Band band) {
        return band.complex() ? 2 : 1;
    }

    public int groups() {
        return edges.length - 1;
    }

    public int values(int group) {
        return Arrays.stream(sizes, edges[group], edges[group + 1]).sum();
    }

    public double lowHz(int group) {
        return bands.get(edges[group]).lowHz();
    }

    public double highHz(int group) {
        return bands.get(edges[group + 1] - 1).highHz();
    }

    public Groups.Place place(int channel, int group, float step) {
        return new Groups.Place(channel, lowHz(group), highHz(group), values(group), step);
    }

    /** Takes a value of a cell, by its band, its place in that band, and its place in the cell. */
    public interface Visitor {
        void visit(int band, int inBand, int inCell);
    }

    /** Goes through a cell's values, band by band. */
    public void visit(int group, int granule, Visitor visitor) {
        for (int k = edges[group], n = 0; k < edges[group + 1]; k++) {
            for (int i = granule * sizes[k]; i < (granule + 1) * sizes[k]; i++) {
                visitor.visit(k, i, n++);
            }
        }
    }

    /** Copies a block's samples to arrays of values, by channel and band, from the place of an audio sample that all bands have. */
    public static void read(Subbands block, float[][][] values, int start) {
        for (int channel = 0; channel < values.length; channel++) {
            for (int k = 0; k < values[channel].length; k++) {
                Band band = block.band(k);
                read(block.samples(channel, k), band, values[channel][k], start / band.decimation());
            }
        }
    }

    /** Copies one band's samples to its values, from the place of the {@code first} sample on, and returns how many values they are. */
    static int read(BandSamples samples, Band band, float[] values, int first) {
        int length = samples.length();
        if (band.complex()) {
            for (int i = 0; i < length; i++) {
                values[2 * (first + i)] = samples.real(i);
                values[2 * (first + i) + 1] = samples.imag(i);
            }
        } else {
            for (int i = 0; i < length; i++) {
                values[first + i] = samples.real(i);
            }
        }
        return parts(band) * length;
    }

    /** The reverse of {@link #read}. */
    public static void write(float[][][] values, int start, Subbands block) {
        for (int channel = 0; channel < values.length; channel++) {
            for (int k = 0; k < values[channel].length; k++) {
                Band band = block.band(k);
                write(values[channel][k], start / band.decimation(), block.samples(channel, k), band);
            }
        }
    }

    static void write(float[] values, int first, BandSamples samples, Band band) {
        int parts = parts(band);
        for (int i = 0; i < samples.length(); i++) {
            samples.set(i, values[parts * (first + i)], values[parts * (first + i) + parts - 1]);
        }
    }

    /** Returns room for the values of some granules, by channel and band. */
    public float[][][] newValues(int channels, int granules) {
        return IntStream.range(0, channels)
                .mapToObj(channel -> Arrays.stream(sizes)
                        .mapToObj(size -> new float[granules * size])
                        .toArray(float[][]::new))
                .toArray(float[][][]::new);
    }
}
