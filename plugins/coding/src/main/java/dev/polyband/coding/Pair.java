package dev.polyband.coding;

import dev.polyband.coding.internal.PbcFile;
import dev.polyband.coding.internal.signal.Alignment;
import dev.polyband.coding.internal.signal.Mishaps;
import dev.polyband.coding.internal.signal.Refiltered;
import dev.polyband.coding.internal.signal.ScratchAudio;
import dev.polyband.coding.internal.signal.Signal;
import dev.polyband.internal.ScratchFile;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A reference and a test that have been lined up, with a sentence for each way in which they differed. */
final class Pair {
    /** Which gain is taken off the test. */
    enum Levelling {
        NONE,
        /** Its fixed gain, if that is as small as the headroom that encoders take. */
        HEADROOM,
        /** Its fixed gain, of any size. */
        FIXED,
        /** Its fixed gain, if that is more than a dead zone can feign. */
        LARGE,
        /** Its whole gain, and the fraction of its delay with it. */
        MATCHED;

        /** Only of a file in a lossy format is it known that a codec has been at it. */
        static Levelling usualFor(Path test) {
            return test.toString().matches(LOSSY) ? HEADROOM : NONE;
        }
    }

    private static final String LOSSY = "(?is).*\\.(mp[23]|aac|m4a|ogg|opus)";
    static final double MOST_HEADROOM_DB = 1;

    /** Smaller offsets than these are within what codecs leave, and are not named. */
    private static final double LEAST_GAIN_DB = 0.1;

    private static final double LEAST_FRACTION = 0.02;

    /** From this offset on, the figures say more about the gain than about the test. So they do with any fixed gain. */
    private static final double SPOILING_GAIN_DB = 0.5;

    private static final double SPOILING_FRACTION = 0.05;

    final Alignment alignment;
    final Mishaps mishaps;
    final List<String> differences = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    /** The gain that {@link #test} is rid of. */
    final double removedGain;

    /** The size of the largest sample of either, without that gain. */
    final double peak;

    private final int rateHz;
    private final boolean matched;

    Pair(Path referenceName, ScratchAudio reference, Path testName, ScratchAudio test, Levelling levelling)
            throws IOException {
        if (reference.silent) {
            throw new IOException("the reference " + referenceName
                    + (reference.frames == 0 ? " is empty" : " is silent") + ", so nothing can be measured against it");
        }
        int channels = Math.max(reference.channels, test.channels);
        if (reference.channels != test.channels && Math.min(reference.channels, test.channels) > 1) {
            throw new IOException(referenceName + " has " + reference.channels + " channels, but " + testName + " has "
                    + test.channels + "; convert one");
        }
        rateHz = reference.rateHz;
        Signal resampled = Refiltered.atRate(test, rateHz);
        if (resampled.frames == 0) {
            throw new IOException("the test " + testName + " is empty, so there is nothing to measure");
        }
        alignment = new Alignment(reference.spread(channels), resampled.spread(channels));
        if (test.rateHz != rateHz) {
            differences.add(
                    "the test is at " + test.rateHz + " Hz, and was resampled to the reference's " + rateHz + " Hz");
        }
        if (reference.channels != test.channels) {
            warn("the " + (test.channels == 1 ? "test" : "reference") + " is mono, and stands for each of the other's "
                    + channels + " channels");
        }
        if (!alignment.found) {
            warn(
                    test.silent
                            ? "the test is silent"
                            : "the test is nowhere like the reference, so they were not aligned");
        }
        nameTimes(reference.frames, resampled.frames, test.rateHz == rateHz ? 0 : 1 + rateHz / test.rateHz);
        mishaps = new Mishaps(alignment);
        mishaps.lines.forEach(this::warn);
        matched = levelling == Levelling.MATCHED;
        double fixedDb = Math.abs(decibels(alignment.fixedGain));
        removedGain = switch (levelling) {
            case NONE -> 1;
            case HEADROOM -> fixedDb <= MOST_HEADROOM_DB ? alignment.fixedGain : 1;
            case FIXED -> alignment.fixedGain;
            case LARGE -> fixedDb >= SPOILING_GAIN_DB ? alignment.fixedGain : 1;
            case MATCHED -> alignment.gain;
        };
        peak = Math.max(reference.peak, test.peak / removedGain);
        nameOffsets();
    }

    /** Opens an audio file, or a {@code .pbc} file as it decodes, and adds its warnings to a list. */
    static ScratchAudio open(Path file, List<String> warnings) throws IOException {
        if (PbcFile.isOne(file)) {
            try (ScratchFile decoded = new ScratchFile(".wav")) {
                warnings.addAll(Codec.decode(file, decoded.path(), null).warnings());
                return ScratchAudio.of(decoded.path());
            }
        }
        ScratchAudio recording = ScratchAudio.of(file);
        warnings.addAll(recording.warnings);
        return recording;
    }

    /** Returns the test's share of the common part, as it is to be judged. */
    Signal test() {
        return matched ? alignment.test(true) : alignment.test(false).times(1 / removedGain);
    }

    double gainDb() {
        return decibels(removedGain == 1 ? alignment.gain : removedGain);
    }

    static double decibels(double gain) {
        return 20 * Math.log10(gain);
    }

    private void warn(String difference) {
        differences.add(difference);
        warnings.add(difference);
    }

    /** A change of rate may add or lose up to {@code slack} samples. */
    private void nameTimes(long referenceFrames, long testFrames, int slack) {
        if (alignment.lag > 0) {
            differences.add("the test has a lead-in of " + time(alignment.lag));
        } else if (alignment.lag < 0) {
            warn("the test lacks the first " + time(-alignment.lag) + " of the reference, so that part was not scored");
        }
        long extra = testFrames - alignment.lag - referenceFrames;
        if (extra > slack) {
            differences.add("the test goes on for " + time(extra) + " after the reference ends");
        } else if (extra < -slack) {
            warn("the test lacks the last " + time(-extra) + " of the reference, so that part was not scored");
        }
    }

    private String time(long samples) {
        double seconds = (double) samples / rateHz;
        return samples
                + (samples == 1 ? " sample" : " samples")
                + (seconds < 0.001 ? "" : Numbers.format(" (%.3f s)", seconds));
    }

    private void nameOffsets() {
        if (alignment.inverted) {
            differences.add("the test's polarity is inverted, which was undone");
        }
        if (!alignment.opposed.isEmpty()) {
            warn("the test's polarity is inverted in channel "
                    + alignment.opposed.stream().map(String::valueOf).collect(Collectors.joining(" and "))
                    + " against the rest, which counts as an error");
        }
        double db = gainDb();
        if (!matched && removedGain != 1) {
            differences.add(Numbers.format("the codec's fixed gain is %+.2f dB, which was removed", db));
        } else if (Math.abs(db) >= LEAST_GAIN_DB) {
            nameOffset(
                    Numbers.format("the test's gain is %+.2f dB", db),
                    Math.abs(db) >= SPOILING_GAIN_DB || alignment.fixedGain != 1);
        }
        double fraction = alignment.delay - alignment.lag;
        if (Math.abs(fraction) >= LEAST_FRACTION) {
            nameOffset(
                    Numbers.format("the test has a fractional delay of %+.3f samples", fraction),
                    Math.abs(fraction) >= SPOILING_FRACTION);
        }
    }

    private void nameOffset(String offset, boolean spoiling) {
        if (matched) {
            differences.add(offset + ", which was removed");
        } else if (!mishaps.lines.isEmpty()) {
            differences.add(offset + " on average, which may follow from the above");
        } else if (spoiling) {
            warn(offset + ", which counts as an error; --match removes it");
        } else {
            differences.add(offset + ", which counts as an error");
        }
    }
}
