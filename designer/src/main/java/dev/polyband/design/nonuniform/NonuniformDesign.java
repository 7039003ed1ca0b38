package dev.polyband.design.nonuniform;

import dev.polyband.design.DesignException;
import dev.polyband.design.internal.LengthSearch;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.filters.Surveys;
import dev.polyband.design.internal.nonuniform.CosineSections;
import dev.polyband.design.internal.nonuniform.EarLayout;
import dev.polyband.design.internal.nonuniform.LinearPhaseBands;
import dev.polyband.design.internal.nonuniform.Ruler;
import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.design.modulated.PrototypeMethod;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import dev.polyband.reports.internal.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A request for a bank of unequal bands. docs/designer.md gives the defaults. Frequencies are fractions of π.
 *
 * <pre>{@code
 * // From the lowest band up, these cover a quarter, a quarter and a half of the spectrum.
 * NonuniformBank bank = NonuniformDesign.of(NonuniformDesign.Method.EIGENFILTER, 4, 4, 2).design();
 * }</pre>
 */
public final class NonuniformDesign {
    private static final int LONGEST = 1 << 16;
    private static final int MOST_EAR_BANDS = 128;

    /** Past this many taps in all, only the bands that need the sharpest roll-off get it. */
    private static final int MOST_EQUAL_TAPS = 120_000;

    /** What a bank file holds, with room to spare. */
    private static final int MOST_TAPS = 1_000_000;

    /** How the filters are made. */
    public enum Method {
        /** Xie's: symmetric and antisymmetric filters, for any partition. */
        LINEAR_PHASE,
        /**
         * Cosine-modulated sections, for bands that start at multiples of their own width. The structure is Argenti and Del
         * Re's, but the filters are optimised and fitted by least squares, which aliases less.
         */
        EIGENFILTER,
        /** The same sections by their own method: real eigenfilters, joined by ones with complex coefficients. */
        COMPLEX_EIGENFILTER
    }

    /** The scales on which the bands can be equally wide. */
    public enum Layout {
        BARK(Ruler.BARK),
        ERB(Ruler.ERB),
        /** By the formula {@code log(1 + f/700)}. */
        MEL(Ruler.MEL),
        /** Counted down from half the sample rate. The lowest band takes what is left. */
        OCTAVE(Ruler.OCTAVE),
        /** On the centres of ISO 266, from the last below half the sample rate down. The lowest band takes what is left. */
        THIRD_OCTAVE(Ruler.THIRD_OCTAVE);

        private final Ruler ruler;

        Layout(Ruler ruler) {
            this.ruler = ruler;
        }

        /** Returns the usual number of bands: 10 octaves, as many thirds up to 31 as can be narrow enough, or else 24. */
        public int usualBandCount(double sampleRateHz) {
            return switch (this) {
                case OCTAVE -> 10;
                case THIRD_OCTAVE -> Math.min(31, Ruler.thirdsThatFit(sampleRateHz, EarLayout.LARGEST_DECIMATION));
                default -> 24;
            };
        }
    }

    private final Partition partition;
    private final Method method;
    private final Options layout = new Options();
    private @Nullable Integer length;
    private @Nullable Double transition;
    private @Nullable Double attenuationDb;
    private @Nullable List<Section> longestRefined;
    private Consumer<String> progress = line -> {};

    private NonuniformDesign(Method method, Partition partition) {
        this.method = method;
        this.partition = partition;
        for (int k = 0; method != Method.LINEAR_PHASE && k < partition.bandCount(); k++) {
            Options.refuseIf(
                    partition.shift(k) != 0,
                    "band " + k + " of " + partition + " does not start at a multiple of its own width, which the "
                            + Options.word(method) + " method needs; use linear-phase, or another order");
        }
    }

    /** Starts a request for up to 256 bands, from the lowest up. The decimations' reciprocals must sum to 1. */
    public static NonuniformDesign of(Method method, int... decimations) {
        return new NonuniformDesign(method, new Partition(decimations));
    }

    /**
     * Starts a request for the valid partition that is nearest to equal steps on a scale. No decimation passes 2048, and {@link
     * dev.polyband.design.Inspection} warns if that leaves a band more than twice as wide or as narrow as a step.
     */
    public static NonuniformDesign ofLayout(Method method, Layout layout, int bandCount, double sampleRateHz) {
        int most = layout == Layout.OCTAVE ? 12 : layout == Layout.THIRD_OCTAVE ? 34 : MOST_EAR_BANDS;
        Options.countWithin("the number of " + Options.word(layout) + " bands", bandCount, 2, most);
        Options.within("the sample rate", sampleRateHz, 1000, 768_000);
        EarLayout.Bands allowed = method == Method.LINEAR_PHASE && layout != Layout.OCTAVE
                ? EarLayout.Bands.FREE
                : EarLayout.Bands.HALVED;
        NonuniformDesign design =
                new NonuniformDesign(method, EarLayout.of(layout.ruler, bandCount, sampleRateHz, allowed));
        design.layout.with("scale", layout).with("rate", sampleRateHz);
        return design;
    }

    /** Sets the longest filter's length, which is the delay plus one. */
    public NonuniformDesign length(int taps) {
        length = taps;
        return this;
    }

    /** Sets the width of a linear-phase bank's roll-offs: at most that of its narrowest band. */
    public NonuniformDesign transition(double fractionOfPi) {
        Options.refuseIf(
                method != Method.LINEAR_PHASE,
                "the " + Options.word(method) + " method's transitions follow its bands' widths");
        transition = Options.within(
                "the transition of these bands",
                fractionOfPi,
                1e-4,
                Math.ceil(1.005e6 / partition.largestDecimation()) / 1e6);
        return this;
    }

    /** Demands a stopband attenuation. Without a length, the designer finds a short one that has it. */
    public NonuniformDesign attenuationDb(double db) {
        attenuationDb = Options.within("the attenuation in dB", db, 10, 160);
        return this;
    }

    /** Sets who hears, on the designing thread, a line after each stage. */
    public NonuniformDesign progress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    /**
     * Designs the bank. {@link dev.polyband.design.Inspection} tells how good it is.
     *
     * @throws DesignException if no bank with the attenuation was found
     */
    public NonuniformBank design() {
        longestRefined = null;
        int narrowest = partition.largestDecimation();
        int shortest = (method == Method.LINEAR_PHASE ? 2 : 4) * narrowest;
        int taps = length == null
                ? usualLength()
                : Options.countWithin("the length of these bands", length, shortest, longest());
        Options.refuseIf(
                method == Method.LINEAR_PHASE && taps % 2 != parity(),
                partition.bandCount() + " bands need an " + (parity() == 0 ? "even" : "odd")
                        + " length, or the top one would vanish at pi; the nearest are " + (taps - 1) + " and "
                        + (taps + 1));
        if (attenuationDb == null) {
            return finished(taps);
        }
        double limit = -attenuationDb;
        NonuniformBank bank = length == null ? search(taps, limit) : finished(taps);
        double reached = Surveys.stopbandDb(bank);
        if (reached > limit) {
            String remedy = length != null && length + 2 <= longest()
                    ? ", or allow more taps with --length"
                    : method == Method.LINEAR_PHASE ? "" : ", or try --method linear-phase";
            throw new DesignException("the closest design, of " + (bank.delaySamples() + 1) + " taps, has "
                    + Numbers.miss("a stopband of", "%.2f dB", reached, limit) + "; relax that limit" + remedy);
        }
        return bank;
    }

    /** Much less than the usual length would spoil the round trip. */
    private NonuniformBank search(int usual, double limitDb) {
        int step = 2 * Math.max(1, usual / 64);
        return new LengthSearch(usual - usual / 5 / step * step, longest(), step, -limitDb, 2)
                .run(usual, this::finished, bank -> {
                    double reached = Surveys.stopbandDb(bank);
                    progress.accept((bank.delaySamples() + 1) + Numbers.format(" taps: stopband %.1f dB", reached));
                    return reached - limitDb;
                });
    }

    private int parity() {
        return method == Method.LINEAR_PHASE ? partition.bandCount() % 2 : 0;
    }

    private int withParity(int taps) {
        return taps - ((taps + parity()) % 2);
    }

    private int longest() {
        return method == Method.LINEAR_PHASE
                ? LONGEST - parity()
                : Math.min(LONGEST, 64 * partition.largestDecimation());
    }

    private double narrowestTransition() {
        return transition == null ? 1.0 / partition.largestDecimation() : transition;
    }

    private int usualLength() {
        return method == Method.LINEAR_PHASE
                ? Math.min(longest(), 2 * (int) Math.round(10 / narrowestTransition()) + parity())
                : 16 * partition.largestDecimation();
    }

    private boolean hasOneTransition() {
        return transition != null || usualLength() * partition.bandCount() <= MOST_EQUAL_TAPS;
    }

    private NonuniformBank finished(int taps) {
        return switch (method) {
            case LINEAR_PHASE -> refined(taps);
            case EIGENFILTER ->
                bank(CosineSections.design(partition, taps, this::prototype, CosineSections.Fit.LEAST_SQUARES), taps);
            case COMPLEX_EIGENFILTER -> eigenfilters(taps);
        };
    }

    /** Their fixed target suits the usual length best. A few more taps can do worse, and that bank then stands in. */
    private NonuniformBank eigenfilters(int taps) {
        boolean near = taps > usualLength() && 4 * taps < 5 * usualLength() && taps % 2 == 0;
        return (near ? IntStream.of(taps, usualLength()) : IntStream.of(taps))
                .mapToObj(own ->
                        CosineSections.design(partition, own, this::prototype, CosineSections.Fit.COMPLEX_EIGENFILTER))
                .map(sections -> bank(padded(sections, taps), taps))
                .min(Comparator.comparingDouble(Surveys::stopbandDb))
                .orElseThrow();
    }

    /** Filters that are too long to refine can be worse than shorter ones that are not, which then stand in for them. */
    private NonuniformBank refined(int taps) {
        LinearPhaseBands bands = linearPhase(taps);
        bands.refine(progress);
        NonuniformBank bank = bank(bands.sections(), taps);
        int affordable = withParity(bands.longestRefined());
        if (affordable >= taps || affordable < 3 * usualLength() / 4) {
            return bank;
        }
        if (longestRefined == null || longestRefined.get(0).taps().length > taps) {
            LinearPhaseBands shorter = linearPhase(affordable);
            shorter.refine(progress);
            longestRefined = shorter.sections();
        }
        NonuniformBank rival = bank(padded(longestRefined, taps), taps);
        return Surveys.stopbandDb(rival) < Surveys.stopbandDb(bank) ? rival : bank;
    }

    /** Lengthens the longest sections with zeros at both ends, and the others by as much. */
    private static List<Section> padded(List<Section> sections, int taps) {
        int extra = taps
                - sections.stream()
                        .mapToInt(section -> section.taps().length)
                        .max()
                        .orElseThrow();
        UnaryOperator<double[]> pad = x -> Arrays.copyOf(Polynomials.stretch(x, 1, extra / 2), x.length + extra);
        return sections.stream()
                .map(section -> switch (section.kind()) {
                    case FILTER -> Section.filter(section.decimation(), pad.apply(section.taps()));
                    case SHIFTED ->
                        Section.shifted(
                                section.decimation(), pad.apply(section.taps()), pad.apply(section.quadrature()));
                    case COSINE -> Section.cosine(section.decimation(), section.bandCount(), pad.apply(section.taps()));
                })
                .toList();
    }

    private LinearPhaseBands linearPhase(int taps) {
        return new LinearPhaseBands(
                partition,
                taps,
                edge -> hasOneTransition() ? narrowestTransition() : 1.0 / partition.finerBeside(edge));
    }

    private NonuniformBank bank(List<Section> sections, int taps) {
        Options.refuseIf(
                sections.stream()
                                .mapToLong(s -> s.taps().length * (s.kind() == Section.Kind.SHIFTED ? 2L : 1))
                                .sum()
                        > MOST_TAPS,
                "these filters have more taps in all than a bank file holds; use fewer bands or a shorter length");
        Options options = new Options().with("decimations", partition);
        layout.table().forEach(options::with);
        return NonuniformBank.of(sections)
                .withRequest(options.with("method", method)
                        .with("length", taps)
                        .with(
                                "transition",
                                method == Method.LINEAR_PHASE && hasOneTransition() ? narrowestTransition() : null)
                        .with("attenuation", attenuationDb)
                        .table());
    }

    /** Aliasing between sections does not cancel, so the stopband counts for more here than in a uniform bank. */
    private double[] prototype(int bands, int taps) {
        ModulatedDesign design = ModulatedDesign.cosine(bands).length(taps);
        if (method == Method.COMPLEX_EIGENFILTER) {
            return design.method(PrototypeMethod.EIGENFILTER).design().prototype();
        }
        return design.maxDistortion(Math.max(1e-7, Math.min(5e-3, Math.pow(10, -0.25 * taps / bands))))
                .design()
                .prototype();
    }
}
