package dev.polyband.coding.internal;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import java.util.Arrays;
import java.util.List;

/**
 * Runs a bank on the Python package's arrays.
 *
 * <p>The audio is by row and frame. The subbands are by band, row and value, with {@code sizes[k]} values a row in band {@code k},
 * and a complex band gives the real and the imaginary part of each sample in turn. Where there are more rows than the stream has
 * channels, it is reset and takes the next ones.
 */
public final class SubbandArrays {
    private static final int BLOCK = 4096;

    /** No bank depends on the rate. */
    private static final int ANY_RATE_HZ = 48_000;

    private final SharedFloats subbands;

    /** For each row of each band, the place of its next value. */
    private final long[] places;

    private final int rows;
    private final float[][] audio;
    private final float[] values;

    private SubbandArrays(SubbandLayout layout, SharedFloats subbands, int[] sizes, int rows, int length) {
        this.subbands = subbands;
        this.rows = rows;
        places = new long[Math.multiplyExact(sizes.length, rows)];
        for (int i = 1; i < places.length; i++) {
            places[i] = places[i - 1] + sizes[(i - 1) / rows];
        }
        audio = new float[layout.channels()][Math.min(length, block(layout.bands()))];
        values = new float[2 * audio[0].length];
    }

    public static StreamSettings settings(Bank bank, int channels) {
        return StreamSettings.of(ANY_RATE_HZ, channels).withMaxBlock(block(bank.bands(ANY_RATE_HZ)));
    }

    /** A block gives each band about 64 samples, since shorter copies to so many places are slow. */
    private static int block(List<Band> bands) {
        return BLOCK * Math.max(1, Math.min(16, bands.get(0).decimation() / 64));
    }

    /** Analyses the frames of each row, and then {@code padding} frames of silence. */
    public static void analyze(
            Analyzer analyzer,
            SharedFloats input,
            int rows,
            int frames,
            int padding,
            SharedFloats output,
            int[] sizes) {
        int length = Math.addExact(frames, padding);
        SubbandArrays arrays = new SubbandArrays(analyzer.layout(), output, sizes, rows, length);
        float[][] audio = arrays.audio;
        for (int row = 0; row < rows; row += audio.length) {
            if (row > 0) {
                analyzer.reset();
            }
            for (int start = 0, count; start < length; start += count) {
                count = Math.min(audio[0].length, length - start);
                int given = Math.max(0, Math.min(count, frames - start));
                for (int c = 0; c < audio.length; c++) {
                    input.read((long) (row + c) * frames + start, audio[c], 0, given);
                    Arrays.fill(audio[c], given, count, 0);
                }
                arrays.store(analyzer.analyze(audio, 0, count), row);
            }
        }
    }

    /** Gives the frames of each row that follow the first {@code dropped}. */
    public static void synthesize(
            Synthesizer synthesizer,
            SharedFloats output,
            int rows,
            int frames,
            int dropped,
            SharedFloats input,
            int[] sizes) {
        int length = Math.addExact(frames, dropped);
        SubbandArrays arrays = new SubbandArrays(synthesizer.layout(), input, sizes, rows, length);
        float[][] audio = arrays.audio;
        for (int row = 0; row < rows; row += audio.length) {
            if (row > 0) {
                synthesizer.reset();
            }
            for (int start = 0, count; start < length; start += count) {
                count = Math.min(audio[0].length, length - start);
                Subbands block = synthesizer.nextBlock(count);
                arrays.load(block, row);
                synthesizer.synthesize(block, audio, 0);
                int early = Math.max(0, Math.min(count, dropped - start));
                for (int c = 0; c < audio.length; c++) {
                    output.write((long) (row + c) * frames + start + early - dropped, audio[c], early, count - early);
                }
            }
        }
    }

    private void store(Subbands block, int row) {
        for (int c = 0; c < audio.length; c++) {
            for (int k = 0; k < block.bandCount(); k++) {
                int count = Grid.read(block.samples(c, k), block.band(k), values, 0);
                subbands.write(places[k * rows + row + c], values, 0, count);
                places[k * rows + row + c] += count;
            }
        }
    }

    private void load(Subbands block, int row) {
        for (int c = 0; c < audio.length; c++) {
            for (int k = 0; k < block.bandCount(); k++) {
                BandSamples samples = block.samples(c, k);
                int count = Grid.parts(block.band(k)) * samples.length();
                subbands.read(places[k * rows + row + c], values, 0, count);
                places[k * rows + row + c] += count;
                Grid.write(values, 0, samples, block.band(k));
            }
        }
    }
}
