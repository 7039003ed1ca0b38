package dev.polyband.coding.internal;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import java.util.Arrays;
import java.util.List;

/**
 * All the subbands of some audio at once, in memory, for the Python package. They are those of an {@code .npz} file.
 *
 * <p>The arrays are by band, channel and value. A band has {@code ⌈(frames + delay)/decimation⌉} samples, and a complex band gives
 * the real and the imaginary part of each in turn.
 */
public final class SubbandArrays {
    private static final int BLOCK = 4096;

    /** No bank depends on the rate. */
    private static final int ANY_RATE_HZ = 48_000;

    private SubbandArrays() {}

    /**
     * Returns the bands of audio that is given by channel.
     *
     * @throws IllegalArgumentException if the channels differ in length, or a sample is not finite
     */
    public static float[][][] analyze(Bank bank, float[][] audio) {
        StreamSettings settings = settings(bank, audio.length);
        int frames = audio[0].length;
        check(audio, audio.length, frames, "the audio");
        List<Band> bands = bank.bands(ANY_RATE_HZ);
        int length = Math.addExact(frames, bank.delaySamples());
        float[][][] all = new float[bands.size()][][];
        Arrays.setAll(all, k -> new float[audio.length][values(bands.get(k), length)]);
        Analyzer analyzer = bank.analyzer(settings);
        float[][] input =
                Arrays.stream(audio).map(x -> Arrays.copyOf(x, length)).toArray(float[][]::new);
        float[][][] values = byChannel(all);
        for (int start = 0, count; start < length; start += count) {
            count = Math.min(settings.maxBlock(), length - start);
            Grid.read(analyzer.analyze(input, start, count), values, start);
        }
        Coding.requireSane(analyzer);
        return all;
    }

    /**
     * Returns the audio of some bands, by channel and without the bank's delay.
     *
     * @throws IllegalArgumentException if they do not have the shape that {@link #analyze} gives for so many frames
     */
    public static float[][] synthesize(Bank bank, float[][][] subbands, int frames) {
        List<Band> bands = bank.bands(ANY_RATE_HZ);
        if (subbands.length != bands.size() || frames < 0) {
            throw new IllegalArgumentException(
                    frames < 0
                            ? "the audio cannot have " + frames + " frames"
                            : "the bank has " + bands.size() + " bands, not " + subbands.length);
        }
        int channels = subbands[0].length;
        StreamSettings settings = settings(bank, channels);
        int length = Math.addExact(frames, bank.delaySamples());
        for (int k = 0; k < subbands.length; k++) {
            check(subbands[k], channels, values(bands.get(k), length), "band " + k);
        }
        Synthesizer synthesizer = bank.synthesizer(settings);
        float[][] output = new float[channels][length];
        float[][][] values = byChannel(subbands);
        for (int start = 0, count; start < length; start += count) {
            count = Math.min(settings.maxBlock(), length - start);
            Subbands block = synthesizer.nextBlock(count);
            Grid.write(values, start, block);
            synthesizer.synthesize(block, output, start);
        }
        if (synthesizer.faults().total() > 0) {
            throw new IllegalArgumentException("the bands have values above 2^60");
        }
        Arrays.setAll(output, c -> Arrays.copyOfRange(output[c], bank.delaySamples(), length));
        return output;
    }

    /** Each block starts on a sample of every band. */
    private static StreamSettings settings(Bank bank, int channels) {
        int period = Band.commonPeriod(bank.bands(ANY_RATE_HZ));
        return StreamSettings.of(ANY_RATE_HZ, channels).withMaxBlock(period * Math.max(1, BLOCK / period));
    }

    private static int values(Band band, int audioSamples) {
        return Grid.parts(band) * (int) (((long) audioSamples + band.decimation() - 1) / band.decimation());
    }

    /** Turns arrays by band and channel into the same arrays by channel and band. */
    private static float[][][] byChannel(float[][][] byBand) {
        float[][][] byChannel = new float[byBand[0].length][][];
        Arrays.setAll(byChannel, c -> Arrays.stream(byBand).map(band -> band[c]).toArray(float[][]::new));
        return byChannel;
    }

    private static void check(float[][] array, int channels, int length, String name) {
        if (array.length != channels) {
            throw new IllegalArgumentException(name + " has " + array.length + " channels, not " + channels);
        }
        for (float[] channel : array) {
            if (channel.length != length) {
                throw new IllegalArgumentException(
                        name + " has " + channel.length + " values a channel, not " + length);
            }
            for (float value : channel) {
                if (!Float.isFinite(value)) {
                    throw new IllegalArgumentException(name + " holds " + value);
                }
            }
        }
    }
}
