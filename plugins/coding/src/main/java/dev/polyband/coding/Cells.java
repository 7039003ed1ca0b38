package dev.polyband.coding;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.coding.internal.Coding;
import dev.polyband.coding.internal.FixedHeader;
import dev.polyband.coding.internal.Grid;
import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.Packet;
import dev.polyband.coding.internal.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A packet's values with what decides their steps: each cell's power and threshold. */
final class Cells {
    private static final int LOWEST_FACTOR = 40;

    /** In a uniform bank of more bands than this, the middle one's filter stands for all. */
    private static final int MOST_MEASURED_BANDS = 256;

    /** By channel and band. */
    final float[][][] values;

    private final Grid grid;
    private final Packet packet;

    /** For each group, the output noise that a unit of noise in its values makes. */
    private final double[] gains;

    /** By channel, granule and group, as the power of white noise. */
    private final double[][][] signals;

    private final double[][][] thresholds;
    private final double[][][] peaks;
    private final double[] bandGains;
    private final double[] bandEnergies;
    private double entropyBits;

    Cells(FixedHeader header, Packet packet) {
        grid = header.grid();
        this.packet = packet;
        int channels = header.info().channels();
        values = grid.newValues(channels, header.granules());
        bandGains = noiseGains(header.bank());
        gains = IntStream.range(0, grid.groups())
                .mapToDouble(g -> Arrays.stream(bandGains, grid.edges[g], grid.edges[g + 1])
                        .average()
                        .orElseThrow())
                .toArray();
        signals = new double[channels][header.granules()][grid.groups()];
        thresholds = new double[channels][header.granules()][grid.groups()];
        peaks = new double[channels][header.granules()][grid.groups()];
        bandEnergies = new double[grid.bands.size()];
    }

    private static double[] noiseGains(Bank bank) {
        List<Band> bands = bank.bands(1);
        IntToDoubleFunction gain = k -> {
            BandFilters filters = bank.filters(k);
            double energy = DoubleStream.concat(
                            Arrays.stream(filters.synthesis()), Arrays.stream(filters.synthesisImag()))
                    .map(tap -> tap * tap)
                    .sum();
            return Math.max(1e-12, energy / (bands.get(k).complex() || filters.shift() != 0 ? 2 : 1));
        };
        boolean alike = bands.size() > MOST_MEASURED_BANDS
                && bands.stream().mapToInt(Band::decimation).distinct().count() == 1;
        double middle = gain.applyAsDouble(bands.size() / 2);
        return IntStream.range(0, bands.size())
                .mapToDouble(k -> alike ? middle : gain.applyAsDouble(k))
                .toArray();
    }

    void setThresholds(int channel, int granule, float[] hidden, double binHz) {
        for (int g = 0; g < gains.length; g++) {
            thresholds[channel][granule][g] =
                    hidden.length * Spectrum.level(hidden, binHz, grid.lowHz(g), grid.highHz(g));
        }
    }

    /** Measures the cells, and turns each group to sum and difference where that looks cheaper. */
    void prepare() {
        for (int g = 0; g < gains.length; g++) {
            gatherEnergies(g);
            double apart = measure(g);
            entropyBits += apart;
            if (values.length == 2) {
                double[][] own = new double[2][packet.granules()];
                for (int t = 0; t < packet.granules(); t++) {
                    own[0][t] = thresholds[0][t][g];
                    own[1][t] = thresholds[1][t][g];
                    // Noise in either then reaches both ears.
                    thresholds[0][t][g] = 2 / (1 / own[0][t] + 1 / own[1][t]);
                    thresholds[1][t][g] = thresholds[0][t][g];
                }
                rotate(g);
                packet.midSide[g] = measure(g) < apart;
                if (!packet.midSide[g]) {
                    rotate(g);
                    for (int t = 0; t < packet.granules(); t++) {
                        thresholds[0][t][g] = own[0][t];
                        thresholds[1][t][g] = own[1][t];
                    }
                    measure(g);
                }
            }
        }
    }

    private void rotate(int group) {
        for (int k = grid.edges[group]; k < grid.edges[group + 1]; k++) {
            Packet.rotate(values[0][k], values[1][k]);
        }
    }

    /** Adds a group's bands, as they came from the bank, to the totals of the coding gain. */
    private void gatherEnergies(int group) {
        for (int k = grid.edges[group]; k < grid.edges[group + 1]; k++) {
            for (float[][] channel : values) {
                for (int t = 0; t < packet.granules(); t++) {
                    bandEnergies[k] += energy(channel[k], t, grid.sizes[k]);
                }
            }
        }
    }

    private static double energy(float[] band, int granule, int size) {
        double sum = 0;
        for (int i = granule * size; i < (granule + 1) * size; i++) {
            sum += (double) band[i] * band[i];
        }
        return sum;
    }

    /** Returns the bits that a Gaussian source would need at the thresholds. */
    private double measure(int group) {
        double bits = 0;
        int count = grid.values(group);
        for (int channel = 0; channel < values.length; channel++) {
            for (int t = 0; t < packet.granules(); t++) {
                double energy = 0;
                for (int k = grid.edges[group]; k < grid.edges[group + 1]; k++) {
                    energy += energy(values[channel][k], t, grid.sizes[k]);
                }
                peaks[channel][t][group] = Math.sqrt(energy);
                signals[channel][t][group] = gains[group] * energy / count;
                bits += count * Math.log1p(signals[channel][t][group] / thresholds[channel][t][group]) / Math.log(4);
            }
        }
        return bits;
    }

    /** Fills the packet. A step that would barely change stays as it is, which is cheaper to say. */
    void quantize(Allocator allocator, OwnGroups rounding, double level) {
        for (int channel = 0; channel < values.length; channel++) {
            for (int g = 0; g < gains.length; g++) {
                for (int t = 0, last = -9, lastNoise = -9; t < packet.granules(); t++) {
                    double noise = allocator.noise(signals[channel][t][g], thresholds[channel][t][g], level);
                    double step =
                            Math.max(Math.sqrt(12 * noise / gains[g]), 2 * peaks[channel][t][g] / Packet.LARGEST_VALUE);
                    double wanted = Math.max(
                            LOWEST_FACTOR,
                            Math.min(Packet.LARGEST_FACTOR, Packet.UNIT_FACTOR + 4 * Math.log(step) / Math.log(2)));
                    int factor =
                            Math.abs(wanted - last) < 1.25 ? last : Math.max(LOWEST_FACTOR, (int) Math.round(wanted));
                    boolean sounds = peaks[channel][t][g] > Packet.step(factor) / 4
                            && (rounding.isUsed()
                                    ? quantizeWhole(rounding, grid.place(channel, g, Packet.step(factor)), t, g)
                                    : quantizeCell(rounding.scalar(), channel, t, g, 1 / Packet.step(factor)));
                    packet.factors[channel][t][g] = sounds ? factor : Packet.SILENT;
                    last = sounds ? factor : last;
                    int fill = sounds ? Packet.SILENT : noiseLevel(channel, t, g, noise, lastNoise);
                    packet.noises[channel][t][g] = fill;
                    lastNoise = fill == Packet.SILENT ? lastNoise : fill;
                }
            }
        }
    }

    /** Returns the level of the noise that has a silent cell's power. It too stays as it is if it would barely change. */
    private int noiseLevel(int channel, int t, int group, double allowedNoise, int last) {
        if (!Coding.deservesFill(grid.lowHz(group), signals[channel][t][group], allowedNoise)) {
            return Packet.SILENT;
        }
        double wanted = Packet.UNIT_FACTOR / 2.0 + Math.log(signals[channel][t][group] / gains[group]) / Math.log(2);
        return Math.abs(wanted - last) < 0.9
                ? last
                : (int) Math.max(1, Math.min(Packet.LARGEST_NOISE, Math.round(wanted)));
    }

    private boolean quantizeCell(Quantizer quantizer, int channel, int t, int group, float scale) {
        int any = 0;
        for (int k = grid.edges[group]; k < grid.edges[group + 1]; k++) {
            float[] band = values[channel][k];
            int[] out = packet.values[channel][k];
            for (int i = t * grid.sizes[k]; i < (t + 1) * grid.sizes[k]; i++) {
                out[i] = Math.max(
                        -Packet.LARGEST_VALUE, Math.min(Packet.LARGEST_VALUE, quantizer.quantize(scale * band[i])));
                any |= out[i];
            }
        }
        return any != 0;
    }

    /** The same by a user's quantiser, whose symbols need not be numbers of steps. */
    private boolean quantizeWhole(Groups groups, Groups.Place place, int t, int group) {
        int channel = place.channel();
        float scale = 1 / place.step();
        float[] steps = new float[place.length()];
        grid.visit(group, t, (k, i, n) -> steps[n] = scale * values[channel][k][i]);
        int[] symbols = groups.quantize(place, steps, thresholds[channel][t][group] / gains[group] * scale * scale);
        grid.visit(group, t, (k, i, n) -> packet.values[channel][k][i] = symbols[n]);
        packet.bits[channel][t][group] = groups.bits(place, symbols);
        float[] restored = groups.restore(place, symbols);
        return IntStream.range(0, restored.length).anyMatch(n -> restored[n] != 0);
    }

    double entropyBits() {
        return entropyBits;
    }

    /** Returns the audio's power over the weighted geometric mean of the bands' so far, in dB. */
    double codingGainDb(double audioEnergy) {
        double logMean = IntStream.range(0, bandEnergies.length)
                .mapToDouble(k -> {
                    double share = (double) grid.sizes[k] / grid.granule;
                    return share * Math.log10(bandGains[k] * bandEnergies[k] / share + 1e-30);
                })
                .sum();
        return 10 * (Math.log10(audioEnergy + 1e-30) - logMean);
    }
}
