package dev.polyband.coding.internal.peaq;

import java.util.Arrays;
import java.util.Optional;

/** The advanced version: three variables from the filter bank's ear model, and two from spectra (6.3). */
public final class AdvancedMeter implements Meter {
    private enum OfSpectra {
        NOISE_TO_MASK_DB,
        HARMONICS
    }

    private enum OfFilters {
        MODULATION,
        NOISE_LOUDNESS,
        MISSING_LOUDNESS,
        LINEAR_DISTORTION
    }

    private static final Pitches PITCHES = FilterBankEar.PITCHES;
    private static final Loudness.Masking ADDED = new Loudness.Masking(2.5, 0.3, 1);
    private static final Loudness.Masking LOST = new Loudness.Masking(1.5, 0.15, 1);
    private static final double LEAST_NOISE_SONE = 0.1;

    private static final class Channel {
        final SpectralErrors errors = new SpectralErrors(0.5);
        final FilterBankEar reference = new FilterBankEar();
        final FilterBankEar test = new FilterBankEar();
        final Adaptation adapted = new Adaptation(PITCHES, 3);
        final Modulation referenceModulation = new Modulation(PITCHES);
        final Modulation testModulation = new Modulation(PITCHES);
    }

    private final Channel[] channels;
    private final Frames frames;
    private final Frames steps;
    private final Averages<OfSpectra> ofSpectra;
    private final Averages<OfFilters> ofFilters;
    private final Loudness loudness = new Loudness(PITCHES, 1.26539);
    private final Onset onset = new Onset(PITCHES, loudness);

    public AdvancedMeter(int channelCount) {
        channels = new Channel[channelCount];
        Arrays.setAll(channels, c -> new Channel());
        ofSpectra = new Averages<>(OfSpectra.class, channelCount);
        ofFilters = new Averages<>(OfFilters.class, channelCount);
        frames = new Frames(channelCount, Lines.SIZE, Lines.HOP, this::frame);
        steps = new Frames(channelCount, FilterBankEar.STEP, FilterBankEar.STEP, this::step);
    }

    @Override
    public void take(float[][] reference, float[][] test, int length) {
        frames.take(reference, test, length);
        steps.take(reference, test, length);
    }

    private void frame() {
        ofSpectra.begin(frames.reference, Lines.SIZE);
        boolean energetic = SpectralErrors.hasEnergy(frames.reference) || SpectralErrors.hasEnergy(frames.test);
        for (int c = 0; c < channels.length; c++) {
            SpectralErrors errors = channels[c].errors;
            errors.take(frames.reference[c], frames.test[c]);
            ofSpectra.add(OfSpectra.NOISE_TO_MASK_DB, c, 10 * Math.log10(errors.meanNoiseToMask()));
            if (energetic) {
                ofSpectra.add(OfSpectra.HARMONICS, c, errors.harmonicStructure());
            }
        }
        ofSpectra.end();
    }

    private void step() {
        ofFilters.begin(steps.reference, FilterBankEar.STEP);
        for (int c = 0; c < channels.length; c++) {
            Channel own = channels[c];
            own.reference.take(steps.reference[c]);
            own.test.take(steps.test[c]);
            own.adapted.take(own.reference.excitation, own.test.excitation);
            own.referenceModulation.take(own.reference.unsmeared);
            own.testModulation.take(own.test.unsmeared);
            onset.take(own.reference.excitation, own.test.excitation);
            if (onset.hasSettled()) {
                double difference = own.referenceModulation.difference(own.testModulation, 1, 1);
                double weight = own.referenceModulation.weight(1);
                ofFilters.add(OfFilters.MODULATION, c, PITCHES.count * difference * difference, weight * weight);
            }
            if (onset.isLoud()) {
                addLoudnesses(c, own);
            }
        }
        ofFilters.end();
        onset.next();
    }

    /** Section 4.3. For what is missing, the modulations change places along with the excitations. */
    private void addLoudnesses(int channel, Channel own) {
        double[] reference = own.adapted.reference;
        double[] test = own.adapted.test;
        Modulation ofReference = own.referenceModulation;
        double added = loudness.ofExcess(ADDED, reference, ofReference, test, own.testModulation);
        double missing = loudness.ofExcess(LOST, test, own.testModulation, reference, ofReference);
        ofFilters.add(OfFilters.NOISE_LOUDNESS, channel, added < LEAST_NOISE_SONE ? 0 : added * added);
        ofFilters.add(OfFilters.MISSING_LOUDNESS, channel, missing * missing);
        ofFilters.add(
                OfFilters.LINEAR_DISTORTION,
                channel,
                loudness.ofExcess(LOST, reference, ofReference, own.reference.excitation, ofReference));
    }

    /** Tables 18 to 20. */
    @Override
    public Optional<Grade> finish() {
        frames.finish();
        steps.finish();
        if (!ofFilters.has(OfFilters.MODULATION)) {
            return Optional.empty();
        }
        double modulation = ofFilters.mean(OfFilters.MODULATION, Math::sqrt);
        double noise = ofFilters.mean(OfFilters.NOISE_LOUDNESS, Math::sqrt)
                + 0.5 * ofFilters.mean(OfFilters.MISSING_LOUDNESS, Math::sqrt);
        double nmr = ofSpectra.mean(OfSpectra.NOISE_TO_MASK_DB);
        double harmonics = ofSpectra.mean(OfSpectra.HARMONICS);
        double linear = ofFilters.mean(OfFilters.LINEAR_DISTORTION);
        double[][] weights = {
            {21.211773, -39.913052, -1.382553, -14.545348, -0.320899},
            {-8.981803, 19.956049, 0.935389, -1.686586, -3.238586},
            {1.633830, -2.877505, -7.442935, 5.606502, -1.783120},
            {6.103821, 19.587435, -0.240284, 1.088213, -0.511314},
            {11.556344, 3.892028, 9.720441, -3.287205, -11.031250}
        };
        return Optional.of(new Network(1.330890, 2.686103, 2.096598, -1.327851, 3.087055)
                .input("RmsModDiffA", modulation, 13.298751, 2166.5, weights[0])
                .input("RmsNoiseLoudAsymA", noise, 0.041073, 13.24326, weights[1])
                .input("SegmentalNMRB", nmr, -25.018791, 13.46708, weights[2])
                .input("EHSB", harmonics, 0.061560, 10.226771, weights[3])
                .input("AvgLinDistA", linear, 0.024523, 14.224874, weights[4])
                .output(-1.360308, -4.696996, -3.289959, 7.004782, 6.651897, 4.009144));
    }
}
