package dev.polyband.coding;

import dev.polyband.coding.internal.peaq.AdvancedMeter;
import dev.polyband.coding.internal.peaq.BasicMeter;
import dev.polyband.coding.internal.peaq.Grade;
import dev.polyband.coding.internal.peaq.Meter;
import dev.polyband.coding.internal.signal.Alignment;
import dev.polyband.coding.internal.signal.Mishaps;
import dev.polyband.coding.internal.signal.Refiltered;
import dev.polyband.coding.internal.signal.Signal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * A grade by PEAQ, the measure of perceived audio quality of ITU-R BS.1387-1. This implementation is not certified, and does not
 * meet the standard's tolerance; docs/performance.md tells how near it comes.
 *
 * <p>The two signals are lined up, brought to 48 kHz and rounded to 16 bits, and a full-scale sine counts as 92 dB SPL. A difference
 * of level counts as a fault. A fault that is worse than all that PEAQ was trained on gets a grade only if that is −3 or lower.
 *
 * <pre>{@code
 * float[][] original = new float[1][48_000];
 * float[][] coarse = new float[1][48_000];
 * for (int n = 0; n < 48_000; n++) {
 *     original[0][n] = (float) Math.sin(0.1 * n) / 2;
 *     coarse[0][n] = Math.round(128 * original[0][n]) / 128f;
 * }
 * System.out.println(Peaq.basic(original, coarse, 48_000).odg());
 * }</pre>
 *
 * @param odg the objective difference grade, from about 0 for a difference that is not heard to −4 for a very annoying one
 * @param di the distortion index, from which the grade follows, and which does not level off at either end
 * @param movs the model's output variables by the standard's names, such as {@code TotalNMRB}
 */
public record Peaq(double odg, double di, Map<String, Double> movs) {
    static final int RATE_HZ = 48_000;
    static final int LOWEST_RATE_HZ = 4000;
    static final String TOO_LOUD = "PEAQ takes full scale as 1, and cannot grade samples above 64";

    static final String NEEDS = "PEAQ needs a reference with sound above -58 dBFS after its first 0.6 s";

    /** The standard lets a pair be so far out of line. */
    private static final double TOLERATED_SECONDS = 24.0 / RATE_HZ;

    private static final double ANNOYING = -3;

    /** Tells why a pair has no grade. */
    static final class NoGrade extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        private NoGrade(String reason) {
            super(reason);
        }
    }

    public Peaq {
        movs = Collections.unmodifiableMap(new LinkedHashMap<>(movs));
    }

    /**
     * Grades a test by the basic version, which has eleven variables. The arrays are by channel.
     *
     * @throws IllegalArgumentException if the two differ in shape, a sample is above 64, the reference has no sound after its
     *     first 0.6 s, or the fault is outside PEAQ's range
     */
    public static Peaq basic(float[][] reference, float[][] test, int sampleRateHz) {
        return ofArrays(BasicMeter::new, reference, test, sampleRateHz);
    }

    /** The same by the advanced version, which has five variables and a filter bank for an ear. It takes four times as long. */
    public static Peaq advanced(float[][] reference, float[][] test, int sampleRateHz) {
        return ofArrays(AdvancedMeter::new, reference, test, sampleRateHz);
    }

    private static Peaq ofArrays(IntFunction<Meter> version, float[][] reference, float[][] test, int rateHz) {
        if (rateHz < LOWEST_RATE_HZ) {
            throw new IllegalArgumentException("PEAQ needs a rate of " + LOWEST_RATE_HZ + " Hz or more, not " + rateHz);
        }
        if (reference.length == 0 || reference.length != test.length) {
            throw new IllegalArgumentException("the reference has " + reference.length + " channels and the test "
                    + test.length + "; PEAQ needs equally many, and at least one");
        }
        for (int c = 0; c < reference.length; c++) {
            check(reference[c], reference[0].length);
            check(test[c], reference[0].length);
        }
        if (reference[0].length == 0) {
            throw new NoGrade(NEEDS);
        }
        try {
            Signal x = Signal.of(reference, rateHz);
            Signal y = Signal.of(test, rateHz);
            if (Mishaps.arePlainlyAbsent(x, y)) {
                return of(version, x, y, false, line -> {});
            }
            Alignment alignment = new Alignment(x, y);
            boolean hasSilence = Mishaps.hasSilence(alignment);
            return Math.abs(alignment.lag) > TOLERATED_SECONDS * rateHz || alignment.inverted
                    ? of(version, alignment.reference(), alignment.test(false), hasSilence, line -> {})
                    : of(version, x, y, hasSilence, line -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void check(float[] channel, int length) {
        if (channel.length != length) {
            throw new IllegalArgumentException(
                    "all channels of both signals must have one length, not " + length + " and " + channel.length);
        }
        for (float sample : channel) {
            if (!Float.isFinite(sample)) {
                throw new IllegalArgumentException("a sample is " + sample);
            }
            if (Math.abs(sample) > Meter.LOUDEST) {
                throw new IllegalArgumentException(TOO_LOUD + ", such as " + sample);
            }
        }
    }

    /**
     * Grades two signals of one shape. Beyond its range the network folds back, and calls ruined sound unharmed. It hardly counts
     * silence either. So with such a fault, only a grade at the foot of the scale is believed.
     *
     * @param hasSilence whether the test is silent anywhere that the reference has sound
     * @throws NoGrade also if the reference has too little sound
     */
    static Peaq of(IntFunction<Meter> version, Signal reference, Signal test, boolean hasSilence, Consumer<String> warn)
            throws IOException {
        Signal first = Refiltered.atRate(reference, RATE_HZ);
        Signal second = Refiltered.atRate(test, RATE_HZ);
        Meter meter = version.apply(first.channels);
        float[][] x = new float[first.channels][first.blockLength()];
        float[][] y = new float[first.channels][first.blockLength()];
        for (long start = 0; start < first.frames; start += x[0].length) {
            int count = (int) Math.min(x[0].length, first.frames - start);
            first.read(start, x, 0, count);
            second.read(start, y, 0, count);
            meter.take(x, y, count);
        }
        Grade grade = meter.finish().orElseThrow(() -> new NoGrade(NEEDS));
        if (grade.odg() > ANNOYING && hasSilence) {
            throw new NoGrade("the test is silent where the reference has sound, which is outside PEAQ's range");
        }
        if (grade.odg() > ANNOYING && !grade.beyond().isEmpty()) {
            throw new NoGrade("the test is so far from the reference that it is outside PEAQ's range, by "
                    + String.join(" and ", grade.beyond()));
        }
        meter.remarks().forEach(warn);
        return new Peaq(grade.odg(), grade.di(), grade.movs());
    }
}
