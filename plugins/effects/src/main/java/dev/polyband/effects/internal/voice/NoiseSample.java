package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import dev.polyband.Fft;
import dev.polyband.SubbandLayout;
import dev.polyband.Tapers;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Measures the noise in a file, as the power that it would give each band. It averages the spectra of overlapping
 * windows, so the file may have any sample rate and any length.
 */
final class NoiseSample {
    /** The least time from which the noise can be told. */
    static final double LEAST_SECONDS = 0.1;

    private final double rateHz;
    private final int size;
    private final Swing swing;
    /** For each channel, the power in each bin, of which a full-scale sine has 1 in all. */
    private final double[][] spectra;

    private NoiseSample(AudioReader reader, double resolutionHz) throws IOException {
        rateHz = reader.info().sampleRateHz();
        int channels = reader.info().channels();
        int most = 2 * Integer.highestOneBit((int) Math.max(32, Math.min(1 << 16, rateHz / resolutionHz)));
        float[][] audio = new float[channels][(int) Math.max(most, LEAST_SECONDS * rateHz)];
        int held = reader.read(audio, 0, audio[0].length);
        if (held < Math.max(4, (int) (LEAST_SECONDS * rateHz))) {
            throw new IllegalArgumentException("is shorter than 0.1 s; give about a second of the noise alone");
        }
        size = Math.min(most, Integer.highestOneBit(held));
        spectra = new double[channels][size / 2 + 1];
        int hop = size / 4;
        int[] windows = new int[channels];
        swing = new Swing(1 / rateHz);
        while (held >= size) {
            followLevel(audio, hop);
            for (int c = 0; c < channels; c++) {
                windows[c] += addWindow(audio[c], spectra[c]) ? 1 : 0;
                System.arraycopy(audio[c], hop, audio[c], 0, held - hop);
            }
            held += reader.read(audio, held - hop, hop) - hop;
        }
        followLevel(audio, held);
        if (Arrays.stream(windows).sum() == 0) {
            throw new IllegalArgumentException("is silent; give about a second of the noise alone");
        }
        for (int c = 0; c < channels; c++) {
            for (int bin = 0; bin < spectra[c].length; bin++) {
                spectra[c][bin] /= Math.max(1, windows[c]);
            }
        }
    }

    /**
     * Returns the noise powers by channel and band. A file with another number of channels gives each the mean of those that sound.
     *
     * @throws IllegalArgumentException if the file cannot be read, or holds no noise to measure
     */
    static float[][] measure(Path file, SubbandLayout layout, Consumer<String> warn) {
        double narrowestHz =
                layout.bands().stream().mapToDouble(Band::widthHz).min().orElseThrow();
        NoiseSample sample;
        try (AudioReader reader = AudioReader.open(file)) {
            sample = new NoiseSample(reader, narrowestHz / 4);
            reader.warnings().forEach(warn);
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the noise in " + file + " " + e.getMessage(), e);
        }
        if (sample.rateHz < layout.sampleRateHz()) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "%s ends at %.0f Hz, so the noise above that stays; give a sample at the rate of the audio",
                    file,
                    sample.rateHz / 2));
        }
        if (sample.swing.isWide()) {
            warn.accept("the sound in " + file + " " + Swing.ADVICE + "; give a sample of steady noise, or none");
        }
        int count = sample.spectra.length;
        float[][] powers = new float[layout.channels()][layout.bands().size()];
        for (int k = 0; k < layout.bands().size(); k++) {
            Band band = layout.bands().get(k);
            double[] each = Arrays.stream(sample.spectra)
                    .mapToDouble(spectrum -> sample.power(spectrum, band, layout.sampleRateHz() / 2))
                    .toArray();
            for (int c = 0; c < powers.length; c++) {
                double power = count == powers.length
                        ? each[c]
                        : Arrays.stream(each).filter(own -> own > 0).average().orElse(0);
                powers[c][k] = (float) Math.min(DenoiseChannel.HIGHEST_POWER, power + Rows.SILENCE);
            }
        }
        return powers;
    }

    /** Takes the first samples of all channels, but for digital silence. */
    private void followLevel(float[][] audio, int count) {
        for (int n = 0; n < count; n++) {
            double power = 0;
            for (float[] channel : audio) {
                power += (double) channel[n] * channel[n];
            }
            if (power > 0) {
                swing.add(power);
            }
        }
    }

    /** Adds the spectrum under a Hann window, unless that is digital silence. */
    private boolean addWindow(float[] audio, double[] spectrum) {
        double[] bins = new double[2 * size];
        boolean sounds = false;
        for (int n = 0; n < size; n++) {
            bins[2 * n] = audio[n] * Tapers.hann((n + 0.5) / size) / size;
            sounds |= audio[n] != 0;
        }
        Fft.forward(bins);
        for (int bin = 0; bin < spectrum.length; bin++) {
            double sides = bin == 0 || bin == size / 2 ? 1 : 2;
            double power = bins[2 * bin] * bins[2 * bin] + bins[2 * bin + 1] * bins[2 * bin + 1];
            // The window's mean square is 3/8, and a sine's is a half.
            spectrum[bin] += sides * power * 2 / (3.0 / 8);
        }
        return sounds;
    }

    /**
     * Weighs the bins by a bell with the band's noise bandwidth. Bands that overlap widely have nearly that shape, and the
     * others a flatter one.
     */
    private double power(double[] spectrum, Band band, double topHz) {
        double binHz = rateHz / size;
        double widthHz = band.noiseBandwidthHz();
        double middleHz = (band.lowHz() + band.highHz()) / 2;
        boolean overlapping = widthHz > 1.15 * band.widthHz();
        double sum = 0;
        double weights = 0;
        double reachHz = 2 * widthHz + binHz;
        for (int bin = (int) Math.max(0, (middleHz - reachHz) / binHz); bin * binHz < middleHz + reachHz; bin++) {
            double distance = (bin * binHz - middleHz) / Math.max(widthHz, binHz);
            double weight = Math.exp(overlapping ? -Math.PI * distance * distance : -Math.pow(1.81 * distance, 4));
            if (bin * binHz <= topHz) {
                weights += weight;
                sum += bin < spectrum.length ? weight * spectrum[bin] : 0;
            }
        }
        return sum / weights * widthHz / binHz;
    }
}
