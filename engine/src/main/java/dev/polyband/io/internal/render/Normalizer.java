package dev.polyband.io.internal.render;

import dev.polyband.io.Normalization;
import dev.polyband.level.Limiter;
import dev.polyband.level.LoudnessMeter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings a recording to a loudness under -1 dBTP or a lower ceiling, by one gain and a limiter.
 *
 * <p>The limiter takes loudness away, the gates move with the gain, and a lossy decode has peaks of its own. None of that can be
 * foreseen, so it tries and measures until the result is right, and only then writes.
 */
public final class Normalizer {
    private static final double MOST_PEAK_DB = -1;

    /** Meters of true peak differ by about this much. */
    private static final double MARGIN_DB = 0.05;

    /** More limiting than this flattens attacks, and is warned of. */
    private static final double HEAVY_DB = 12;

    private static final double AIMED_LU = 0.03;
    private static final double ACCEPTED_LU = 0.08;

    /** A limiter's times, and the most gain that may make up for what it takes. */
    private record Pace(double lookaheadMs, double releaseMs, double mostDriveDb) {}

    /** A slow limiter is the cleanest, but makes drums no louder however hard it is driven. So a quicker one then takes over. */
    private static final List<Pace> PACES = List.of(new Pace(5, 100, 3), new Pace(3, 35, 6), new Pace(1.5, 8, 24));

    /** Where the limiter takes all that is added, a secant is nearly flat, and points far away. */
    private static final double MOST_STEP_DB = 6;

    private static final int MOST_GAINS = 16;
    private static final int MOST_CEILINGS = 10;

    /** Measures audio as it comes back from a format that changes it. */
    @FunctionalInterface
    public interface Coding {
        LoudnessMeter measure(Replay audio) throws IOException;
    }

    private record Setting(Pace pace, double gainDb, double ceilingDb) {
        Setting withGain(double db) {
            return new Setting(pace, db, ceilingDb);
        }
    }

    private record Attempt(Setting setting, double lufs, double peakDb) {
        Attempt(Setting setting, LoudnessMeter meter) {
            this(setting, meter.integratedLufs(), meter.truePeakDb());
        }

        double gainDb() {
            return setting.gainDb;
        }
    }

    private final double targetLufs;
    private final double mostPeakDb;
    private final double rateHz;
    private final int channels;
    private final LoudnessMeter meter;

    public Normalizer(double targetLufs, double ceilingDb, double rateHz, int channels, int channelMask) {
        if (Double.isNaN(ceilingDb)) {
            throw new IllegalArgumentException(
                    "setting the loudness would undo a ceiling that moves, or that is for some"
                            + " channels only; set the loudness in one run, and limit in a second");
        }
        mostPeakDb = Math.min(MOST_PEAK_DB, ceilingDb);
        this.targetLufs = checked(targetLufs);
        this.rateHz = rateHz;
        this.channels = channels;
        meter = new LoudnessMeter(rateHz, channels, channelMask);
    }

    public static double checked(double targetLufs) {
        if (!(targetLufs >= -60 && targetLufs <= 0)) {
            throw new IllegalArgumentException(
                    "the loudness must be from -60 to 0 LUFS, such as -14, not " + targetLufs);
        }
        return targetLufs;
    }

    /** Changes a recording in memory, and returns any warning. A target that is out of reach is a wrong argument. */
    public List<String> apply(float[][] audio) {
        List<String> warnings = new ArrayList<>();
        int[] written = {0};
        Sink inPlace = (block, offset, length) -> {
            for (int c = 0; c < channels; c++) {
                System.arraycopy(block[c], offset, audio[c], written[0], length);
            }
            written[0] += length;
        };
        try {
            write(
                    sink -> sink.write(audio, 0, audio[0].length),
                    null,
                    inPlace,
                    line -> warnings.add("the audio " + line));
        } catch (IOException outOfReach) {
            throw new IllegalArgumentException(outOfReach.getMessage(), outOfReach);
        }
        return warnings;
    }

    /**
     * Writes the recording at the target. One that has no loudness is written as it is, with a warning.
     *
     * @throws IOException before anything is written, if the target is out of reach
     */
    public Optional<Normalization> write(Replay audio, @Nullable Coding coding, Sink output, Consumer<String> warn)
            throws IOException {
        long[] frames = {0};
        meter.reset();
        audio.play((block, offset, length) -> {
            meter.add(block, offset, length);
            frames[0] += length;
        });
        double foundLufs = meter.integratedLufs();
        if (Double.isFinite(foundLufs)) {
            Normalization done = write(audio, foundLufs, coding, output);
            if (done.limitedDb() > HEAVY_DB) {
                warn.accept(String.format(
                        Locale.ROOT,
                        "had its peaks turned down by up to %.0f dB to reach %.1f LUFS, which changes its sound; a lower loudness needs less",
                        done.limitedDb(),
                        targetLufs));
            }
            return Optional.of(done);
        }
        warn.accept((frames[0] < 0.4 * rateHz ? "is shorter than 0.4 s" : "never rises above -70 LUFS")
                + ", so it has no loudness to measure, and keeps its level");
        audio.play(output);
        return Optional.empty();
    }

    private Normalization write(Replay audio, double foundLufs, @Nullable Coding coding, Sink output)
            throws IOException {
        double plainGainDb = targetLufs - foundLufs;
        double aimLufs = targetLufs;
        Setting setting = new Setting(PACES.get(0), plainGainDb, mostPeakDb - 2 * MARGIN_DB);
        for (int round = 1; round <= MOST_CEILINGS && Double.isFinite(aimLufs); round++) {
            Attempt plain = find(audio, aimLufs, setting, plainGainDb);
            Setting found = plain.setting;
            Attempt heard =
                    coding == null ? plain : new Attempt(found, coding.measure(sink -> play(audio, found, sink)));
            double missLu = targetLufs - heard.lufs;
            double excessDb = heard.peakDb - (mostPeakDb - MARGIN_DB);
            if (Math.abs(missLu) <= ACCEPTED_LU && excessDb <= 0) {
                return new Normalization(foundLufs, found.gainDb, play(audio, found, output), heard.lufs, heard.peakDb);
            }
            if (Math.min(missLu, aimLufs - plain.lufs) > ACCEPTED_LU) {
                throw unreachable(String.format(
                        Locale.ROOT,
                        "the limiter holds it to about %.1f LUFS; ask for %.0f or less",
                        heard.lufs,
                        Math.floor(heard.lufs - 0.5)));
            }
            aimLufs = plain.lufs + missLu;
            // A decode's peaks change by chance with each attempt, so the margin grows.
            double lowerDb = Math.min(found.ceilingDb, plain.peakDb) - excessDb - 2 * MARGIN_DB * round;
            setting = excessDb > 0 ? new Setting(found.pace, found.gainDb, lowerDb) : found;
        }
        throw unreachable("the output's format changes it too much; give it more bits, or ask for another loudness");
    }

    private IOException unreachable(String reason) {
        return new IOException(String.format(
                Locale.ROOT, "the audio cannot reach %.1f LUFS under %.1f dBTP: %s", targetLufs, mostPeakDb, reason));
    }

    /** Returns the slowest limiter, from the given one on, that gets to the aim, or else the quickest at its loudest. */
    private Attempt find(Replay audio, double aimLufs, Setting first, double plainGainDb) throws IOException {
        Attempt found = findGain(audio, aimLufs, first, plainGainDb + first.pace.mostDriveDb);
        int next = PACES.indexOf(first.pace) + 1;
        return aimLufs - found.lufs <= AIMED_LU || next == PACES.size()
                ? found
                : find(audio, aimLufs, new Setting(PACES.get(next), found.gainDb(), first.ceilingDb), plainGainDb);
    }

    /** Goes by secants, and halves the interval where one would leave it. */
    private Attempt findGain(Replay audio, double aimLufs, Setting first, double mostDb) throws IOException {
        double lowDb = Double.NEGATIVE_INFINITY;
        double highDb = Double.POSITIVE_INFINITY;
        double slope = 1;
        Attempt last = attempt(audio, first);
        for (int i = 1; i < MOST_GAINS && Math.abs(aimLufs - last.lufs) > AIMED_LU; i++) {
            lowDb = last.lufs < aimLufs ? last.gainDb() : lowDb;
            highDb = last.lufs < aimLufs ? highDb : last.gainDb();
            if (lowDb >= mostDb) {
                break;
            }
            double stepDb = Math.max(-MOST_STEP_DB, Math.min(MOST_STEP_DB, (aimLufs - last.lufs) / slope));
            double nextDb = Math.min(mostDb, last.gainDb() + stepDb);
            Attempt next =
                    attempt(audio, first.withGain(nextDb > lowDb && nextDb < highDb ? nextDb : (lowDb + highDb) / 2));
            double secant = (next.lufs - last.lufs) / (next.gainDb() - last.gainDb());
            slope = secant > 0 ? secant : slope / 2;
            last = next;
        }
        return last;
    }

    private Attempt attempt(Replay audio, Setting setting) throws IOException {
        meter.reset();
        play(audio, setting, meter::add);
        return new Attempt(setting, meter);
    }

    /** Returns the most that the limiter took, in dB. */
    private double play(Replay audio, Setting setting, Sink output) throws IOException {
        float gain = (float) Math.pow(10, setting.gainDb / 20);
        Limiter limiter =
                new Limiter(rateHz, channels, setting.ceilingDb, setting.pace.lookaheadMs, setting.pace.releaseMs);
        Limited limited = new Limited(limiter, channels, output);
        float[][] scaled = Sink.block(channels);
        audio.play((block, offset, length) -> {
            for (int done = 0, count; done < length; done += count) {
                count = Math.min(scaled[0].length, length - done);
                for (int c = 0; c < channels; c++) {
                    System.arraycopy(block[c], offset + done, scaled[c], 0, count);
                    scale(scaled[c], count, gain);
                }
                limited.write(scaled, 0, count);
            }
        });
        return limited.finish();
    }

    private static void scale(float[] samples, int length, float gain) {
        for (int n = 0; n < length; n++) {
            samples[n] *= gain;
        }
    }
}
