package dev.polyband.coding.internal.peaq;

import dev.polyband.coding.internal.Ear;
import dev.polyband.reports.internal.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The basic version: one ear model on spectra, and eleven variables (6.2). */
public final class BasicMeter implements Meter {
    private enum Quantity {
        NOISE_TO_MASK,
        DISTURBED,
        WINDOWED_MODULATION,
        MODULATION,
        ADDED_MODULATION,
        NOISE_LOUDNESS,
        HARMONICS,
        STEPS
    }

    private enum Width {
        REFERENCE,
        TEST,
        ANY_REFERENCE,
        ANY_TEST
    }

    private static final double BARKS = 0.25;
    private static final Loudness.Masking NOISE = new Loudness.Masking(1.5, 0.15, 0.5);
    private static final double DISTURBING = Ear.power(1.5);

    /** The line of 21.6 kHz, above which the test is taken to hold only its noise floor. */
    private static final int FLOOR_LINE = 921;

    /** A frame's bandwidths count if the reference has more lines than this. */
    private static final int LEAST_WIDTH = 346;

    /** From this change of the grade on, the test's noise floor is named. */
    private static final double NOTABLE_ODG = 0.25;

    private static final class Channel {
        final SpectralErrors errors = new SpectralErrors(BARKS);
        final FftEar reference = errors.referenceEar;
        final FftEar test = new FftEar(BARKS);
        final Adaptation adapted = new Adaptation(test.pitches, 8);
        final Modulation referenceModulation = new Modulation(test.pitches);
        final Modulation testModulation = new Modulation(test.pitches);

        /** The roots of the latest differences of modulation. */
        final double[] window = new double[4];

        long windowed;
    }

    private final Channel[] channels;
    private final Frames frames;
    private final Averages<Quantity> averages;
    private final Averages<Width> widths;

    /** The bandwidths as they would be if the test's noise floor were no higher than the reference's. */
    private final Averages<Width> quietWidths;

    private final Loudness loudness;
    private final Onset onset;
    private final Detection detection;
    private double smoothedChance;
    private double highestChance;
    private double countedChance;

    public BasicMeter(int channelCount) {
        channels = new Channel[channelCount];
        Arrays.setAll(channels, c -> new Channel());
        Pitches pitches = channels[0].test.pitches;
        averages = new Averages<>(Quantity.class, channelCount);
        widths = new Averages<>(Width.class, channelCount);
        quietWidths = new Averages<>(Width.class, channelCount);
        loudness = new Loudness(pitches, 1.07664);
        onset = new Onset(pitches, loudness);
        detection = new Detection(pitches.count);
        frames = new Frames(channelCount, Lines.SIZE, Lines.HOP, this::frame);
    }

    @Override
    public void take(float[][] reference, float[][] test, int length) {
        frames.take(reference, test, length);
    }

    private void frame() {
        boolean sounding = averages.begin(frames.reference, Lines.SIZE);
        widths.begin(frames.reference, Lines.SIZE);
        quietWidths.begin(frames.reference, Lines.SIZE);
        boolean energetic = SpectralErrors.hasEnergy(frames.reference) || SpectralErrors.hasEnergy(frames.test);
        detection.clear();
        for (int c = 0; c < channels.length; c++) {
            Channel own = channels[c];
            own.errors.take(frames.reference[c], frames.test[c]);
            own.test.take(own.errors.test);
            own.adapted.take(own.reference.excitation, own.test.excitation);
            own.referenceModulation.take(own.reference.unsmeared);
            own.testModulation.take(own.test.unsmeared);
            onset.take(own.reference.excitation, own.test.excitation);
            detection.take(own.reference.excitation, own.test.excitation);
            averages.add(Quantity.NOISE_TO_MASK, c, own.errors.meanNoiseToMask());
            averages.add(Quantity.DISTURBED, c, own.errors.worstNoiseToMask() >= DISTURBING ? 1 : 0);
            if (energetic) {
                averages.add(Quantity.HARMONICS, c, own.errors.harmonicStructure());
            }
            double floor = floor(own.errors.test);
            addBandwidths(widths, c, own.errors, floor);
            addBandwidths(quietWidths, c, own.errors, Math.min(floor, floor(own.errors.reference)));
            if (onset.hasSettled() && averages.hasStarted()) {
                addModulation(c, own);
            }
            if (onset.isLoud()) {
                double sone = loudness.ofExcess(
                        NOISE, own.adapted.reference, own.referenceModulation, own.adapted.test, own.testModulation);
                averages.add(Quantity.NOISE_LOUDNESS, c, sone * sone);
            }
        }
        if (averages.hasStarted()) {
            addDetection();
        }
        countedChance = sounding ? highestChance : countedChance;
        averages.end();
        widths.end();
        quietWidths.end();
        onset.next();
    }

    private static double floor(Lines lines) {
        double floor = 0;
        for (int k = FLOOR_LINE; k < lines.powers.length; k++) {
            floor = Math.max(floor, lines.powers[k]);
        }
        return floor;
    }

    /** Section 4.4. */
    private static void addBandwidths(Averages<Width> to, int channel, SpectralErrors pair, double floor) {
        int referenceWidth = pair.reference.reach(FLOOR_LINE, 10 * floor);
        int testWidth = pair.test.reach(referenceWidth, Math.sqrt(10) * floor);
        to.add(Width.ANY_REFERENCE, channel, referenceWidth);
        to.add(Width.ANY_TEST, channel, testWidth);
        if (referenceWidth > LEAST_WIDTH) {
            to.add(Width.REFERENCE, channel, referenceWidth);
            to.add(Width.TEST, channel, testWidth);
        }
    }

    private void addModulation(int channel, Channel own) {
        double weight = own.referenceModulation.weight(100);
        double difference = own.referenceModulation.difference(own.testModulation, 1, 1);
        averages.add(Quantity.MODULATION, channel, difference, weight);
        averages.add(
                Quantity.ADDED_MODULATION,
                channel,
                own.referenceModulation.difference(own.testModulation, 0.1, 0.01),
                weight);
        own.window[(int) (own.windowed++ % own.window.length)] = Math.sqrt(difference);
        if (own.windowed >= own.window.length) {
            averages.add(
                    Quantity.WINDOWED_MODULATION,
                    channel,
                    Math.pow(Arrays.stream(own.window).sum() / own.window.length, 4));
        }
    }

    private void addDetection() {
        double chance = detection.chance();
        smoothedChance += 0.1 * (chance - smoothedChance);
        highestChance = Math.max(highestChance, smoothedChance);
        if (chance > 0.5) {
            averages.add(Quantity.STEPS, 0, detection.steps());
        }
    }

    @Override
    public Optional<Grade> finish() {
        frames.finish();
        return averages.has(Quantity.WINDOWED_MODULATION) ? Optional.of(grade(widths)) : Optional.empty();
    }

    @Override
    public List<String> remarks() {
        double quiet = grade(quietWidths).odg();
        double odg = grade(widths).odg();
        return Math.abs(quiet - odg) < NOTABLE_ODG
                ? List.of()
                : List.of("the test has more noise above 21.6 kHz than the reference, as noise-shaped dither has, and"
                        + Numbers.format(
                                " PEAQ measures bandwidths against that, which moves the basic grade from %.2f", quiet)
                        + Numbers.format(" to %.2f", odg));
    }

    /** Tables 13 to 15. The standard has no bandwidths if no frame is wide enough; then all frames count. */
    private Grade grade(Averages<Width> by) {
        boolean wide = by.has(Width.REFERENCE);
        double referenceWidth = by.mean(wide ? Width.REFERENCE : Width.ANY_REFERENCE);
        double testWidth = by.mean(wide ? Width.TEST : Width.ANY_TEST);
        double nmr = averages.mean(Quantity.NOISE_TO_MASK, ratio -> 10 * Math.log10(ratio));
        double windowed = averages.mean(Quantity.WINDOWED_MODULATION, Math::sqrt);
        double steps = averages.mean(Quantity.STEPS, mean -> mean > 0 ? Math.log10(mean) : -0.5);
        double harmonics = averages.mean(Quantity.HARMONICS);
        double modulation = averages.mean(Quantity.MODULATION);
        double added = averages.mean(Quantity.ADDED_MODULATION);
        double noise = averages.mean(Quantity.NOISE_LOUDNESS, Math::sqrt);
        double disturbed = averages.mean(Quantity.DISTURBED);
        return new Network(-2.518254, 0.654841, -2.207228)
                .input("BandwidthRefB", referenceWidth, 393.916656, 921, -0.502657, 0.436333, 1.219602)
                .input("BandwidthTestB", testWidth, 361.965332, 881.131226, 4.307481, 3.246017, 1.123743)
                .input("TotalNMRB", nmr, -24.045116, 16.212030, 4.984241, -2.211189, -0.192096)
                .input("WinModDiff1B", windowed, 1.110661, 107.137772, 0.051056, -1.762424, 4.331315)
                .input("ADBB", steps, -0.206623, 2.886017, 2.321580, 1.789971, -0.754560)
                .input("EHSB", harmonics, 0.074318, 13.933351, -5.303901, -3.452257, -10.814982)
                .input("AvgModDiff1B", modulation, 1.113683, 63.257874, 2.730991, -6.111805, 1.519223)
                .input("AvgModDiff2B", added, 0.950345, 1145.018555, 0.624950, -1.331523, -5.955151)
                .input("RmsNoiseLoudB", noise, 0.029985, 14.819740, 3.102889, 0.871260, -5.922878)
                .input("MFPDB", countedChance, 0.000101, 1, -1.051468, -0.939882, -0.142913)
                .input("RelDistFramesB", disturbed, 0, 1, -1.804679, -0.503610, -0.620456)
                .output(-0.307594, -3.817048, 4.107138, 4.629582);
    }
}
