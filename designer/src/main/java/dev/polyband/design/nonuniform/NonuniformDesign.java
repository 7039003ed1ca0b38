package dev.polyband.design.nonuniform;

import dev.polyband.Partition;
import dev.polyband.Scale;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.nonuniform.CosineSections;
import dev.polyband.design.internal.nonuniform.EarLayout;
import dev.polyband.design.internal.nonuniform.LinearPhaseBands;
import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.nonuniform.NonuniformBank;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A request for a bank of unequal bands. docs/families.md gives the defaults. Frequencies are fractions of π.
 *
 * <pre>{@code
 * // From the lowest band up, these cover a quarter, a quarter and a half of the spectrum.
 * NonuniformBank bank = NonuniformDesign.of(NonuniformDesign.Method.EIGENFILTER, 4, 4, 2).design();
 * }</pre>
 */
public final class NonuniformDesign {
    private static final int LONGEST = 1 << 15;
    private static final int MOST_EAR_BANDS = 128;

    /** How the filters are made. */
    public enum Method {
        /** Xie's: symmetric and antisymmetric filters, for any partition. */
        LINEAR_PHASE,
        /** Argenti and Del Re's: cosine-modulated sections, for bands that start at multiples of their own width. */
        EIGENFILTER
    }

    private final Partition partition;
    private final Method method;
    private @Nullable Integer length;
    private @Nullable Double transition;
    private Consumer<String> progress = line -> {};

    private NonuniformDesign(Method method, int[] decimations) {
        this.method = method;
        partition = new Partition(decimations);
        for (int k = 0; method == Method.EIGENFILTER && k < decimations.length; k++) {
            Options.refuseIf(
                    partition.shift(k) != 0,
                    "band " + k + " of " + partition
                            + " does not start at a multiple of its own width, which the eigenfilter method needs; use linear-phase, or another order");
        }
    }

    /** Starts a request for up to 256 bands, from the lowest up. The decimations' reciprocals must sum to 1. */
    public static NonuniformDesign of(Method method, int... decimations) {
        return new NonuniformDesign(method, decimations);
    }

    /** Starts a request for the valid partition that is nearest to equal steps on the Bark or the ERB scale. No decimation passes 256. */
    public static NonuniformDesign ofScale(Method method, Scale scale, int bandCount, double sampleRateHz) {
        Options.refuseIf(scale != Scale.BARK && scale != Scale.ERB, "the scale must be bark or erb");
        Options.countWithin("bands", bandCount, 2, MOST_EAR_BANDS);
        return of(
                method,
                EarLayout.decimations(
                        scale,
                        bandCount,
                        Options.within("the sample rate", sampleRateHz, 1000, 768_000),
                        method == Method.EIGENFILTER ? EarLayout.Bands.HALVED : EarLayout.Bands.FREE));
    }

    /** Sets the longest filter's length, which is the delay plus one. */
    public NonuniformDesign length(int taps) {
        length = taps;
        return this;
    }

    /** Sets the width of a linear-phase bank's roll-offs: at most that of its narrowest band. */
    public NonuniformDesign transition(double fractionOfPi) {
        Options.refuseIf(method == Method.EIGENFILTER, "the eigenfilter method's transitions follow its bands' widths");
        transition = Options.within(
                "the transition of these bands", fractionOfPi, 1e-4, (1 + 5e-3) / partition.largestDecimation());
        return this;
    }

    /** Sets who hears, on the designing thread, a line after each stage. */
    public NonuniformDesign progress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    /** Designs the bank. {@link dev.polyband.design.Inspection} tells how good it is. */
    public NonuniformBank design() {
        int narrowest = partition.largestDecimation();
        double width = transition == null ? 1.0 / narrowest : transition;
        Options options = new Options().with("decimations", partition).with("method", method);
        if (method == Method.EIGENFILTER) {
            int taps = Options.countWithin(
                    "the length of these bands",
                    length == null ? 16 * narrowest : length,
                    4 * narrowest,
                    Math.min(LONGEST, 64 * narrowest));
            return NonuniformBank.of(CosineSections.design(partition, taps, NonuniformDesign::prototype))
                    .withRequest(options.with("length", taps).table());
        }
        int parity = partition.bandCount() % 2;
        int taps = Options.countWithin(
                "the length of these bands",
                length == null ? Math.min(LONGEST - 2, 2 * (int) Math.round(10 / width)) + parity : length,
                2 * narrowest,
                LONGEST);
        Options.refuseIf(
                taps % 2 != parity,
                partition.bandCount() + " bands need an " + (parity == 0 ? "even" : "odd")
                        + " length, or the top one would vanish at pi; the nearest are " + (taps - 1) + " and "
                        + (taps + 1));
        return NonuniformBank.of(LinearPhaseBands.design(partition, taps, width, progress))
                .withRequest(
                        options.with("length", taps).with("transition", width).table());
    }

    /** Aliasing between sections does not cancel, so the stopband counts for more here than in a uniform bank. */
    private static double[] prototype(int bands, int taps) {
        double distortion = Math.max(1e-7, Math.min(5e-3, Math.pow(10, -0.25 * taps / bands)));
        return ModulatedDesign.cosine(bands)
                .length(taps)
                .maxDistortion(distortion)
                .design()
                .prototype();
    }
}
