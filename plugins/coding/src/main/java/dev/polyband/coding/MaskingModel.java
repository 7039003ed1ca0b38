package dev.polyband.coding;

import dev.polyband.Band;
import dev.polyband.coding.internal.ExcitationMasker;
import dev.polyband.coding.internal.Spectrum;
import dev.polyband.coding.internal.StandardMasker;
import java.util.List;

/** Tells how much noise a sound hides. */
@FunctionalInterface
public interface MaskingModel {
    /** The model at work on one channel. It must not allocate, since it also runs live. */
    @FunctionalInterface
    interface Masker {
        /**
         * Takes the next spectrum, and writes the noise that would just be hidden in each bin. The bins' powers sum to the
         * audio's mean square.
         */
        void thresholds(float[] powers, float[] hidden);

        default void reset() {}
    }

    /** Starts on spectra of {@code bins} bins, {@code binHz} apart from 0 Hz on, that come {@code hopSeconds} apart. */
    Masker start(int bins, double binHz, double hopSeconds);

    /** Returns the model in the manner of MPEG-1's that docs/codec.md describes. */
    static MaskingModel standard() {
        return (bins, binHz, hopSeconds) -> new Masker() {
            private final StandardMasker ear = new StandardMasker(bins, binHz, hopSeconds);

            @Override
            public void thresholds(float[] powers, float[] hidden) {
                ear.thresholds(powers, hidden);
            }

            @Override
            public void reset() {
                ear.reset();
            }
        };
    }

    /** Returns the model of the adaptive codec, whose threshold follows the ear's excitation. docs/codec.md describes it. */
    static MaskingModel excitation() {
        return (bins, binHz, hopSeconds) -> new Masker() {
            private final ExcitationMasker ear = new ExcitationMasker(bins, binHz, hopSeconds);

            @Override
            public void thresholds(float[] powers, float[] hidden) {
                ear.thresholds(powers, hidden);
            }

            @Override
            public void reset() {
                ear.reset();
            }
        };
    }

    /**
     * Returns the noise that one channel hides in each band of a bank, as a mean square, by frame and band. A frame here is
     * the stretch of audio that gives one spectrum, and frame {@code f} is centred on sample {@code f·hop}.
     */
    default double[][] thresholds(List<Band> bands, float[] audio, int hop) {
        int longestHop = 1 << 16;
        if (hop < 1 || hop > longestHop) {
            throw new IllegalArgumentException("the hop must be from 1 to " + longestHop + ", not " + hop);
        }
        double rateHz = 2 * bands.get(bands.size() - 1).highHz();
        Spectrum spectrum = new Spectrum(rateHz, hop);
        Masker masker = start(spectrum.bins, spectrum.binHz, hop / rateHz);
        float[] hidden = new float[spectrum.bins];
        double[][] result = new double[(audio.length + hop - 1) / hop][];
        for (int frame = 0; frame < result.length; frame++) {
            masker.thresholds(spectrum.around(audio, frame * hop), hidden);
            result[frame] = bands.stream()
                    .mapToDouble(band -> Spectrum.level(hidden, spectrum.binHz, band.lowHz(), band.highHz())
                            * band.widthHz()
                            / spectrum.binHz)
                    .toArray();
        }
        return result;
    }
}
