package dev.polyband.design.twochannel;

import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.design.internal.twochannel.PairKind;
import dev.polyband.internal.math.Partition;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * A request for a two-channel bank. Only the type is needed; docs/designer.md gives the defaults. Frequencies are
 * fractions of π, and limits are amplitudes at unit gain unless their name says dB.
 *
 * <pre>{@code
 * TwoChannelBank split = TwoChannelDesign.of(TwoChannelDesign.Type.ORTHOGONAL).length(32).design();
 * Bank octaves = TreeBank.octave(4, List.of(split));
 * }</pre>
 */
public final class TwoChannelDesign {
    /** The kinds of bank. */
    public enum Type {
        /** The highpass filter mirrors the lowpass. Never exact. */
        QMF(PairKind.QMF),
        /** It also runs backwards. Exact unless some distortion is allowed. */
        ORTHOGONAL(PairKind.ORTHOGONAL),
        /** Two independent FIR filters. */
        BIORTHOGONAL(PairKind.BIORTHOGONAL),
        /** An elliptic half-band pair: very cheap, with exact magnitude and distorted phase. */
        ALLPASS(PairKind.ALLPASS),
        /** The same with anticausal synthesis, which restores the phase at the cost of delay. */
        ALLPASS_PERFECT(PairKind.ALLPASS_PERFECT),
        /** Two independent, causal and stable IIR filters. Exact. */
        RATIONAL(PairKind.RATIONAL),
        /** Two lifting steps. Exact whatever their coefficients. */
        LIFTING(PairKind.LIFTING),
        /** The elliptic pair, with an allpass filter at its end that nearly restores the phase. */
        ALLPASS_EQUALIZED(PairKind.ALLPASS_EQUALIZED);

        private final PairKind kind;

        Type(PairKind kind) {
            this.kind = kind;
        }
    }

    /** The first level of a deep tree is far sharper than any lone bank, and an orthogonal one takes no time to design. */
    private static final int LONGEST_LEVEL = 4096;

    private final PairRequest request;

    private TwoChannelDesign(Type type) {
        request = new PairRequest(type.kind);
    }

    public static TwoChannelDesign of(Type type) {
        return new TwoChannelDesign(type);
    }

    /** Sets the filters' length: their order plus one. For {@link Type#LIFTING}, twice that of the FIR step. */
    public TwoChannelDesign length(int taps) {
        request.length = Options.countWithin("the length", taps, 4, PairRequest.LONGEST);
        return this;
    }

    /** Gives the highpass filter of a biorthogonal or rational bank a length of its own. */
    public TwoChannelDesign highpassLength(int taps) {
        request.highpassLength = Options.countWithin("the highpass filter's length", taps, 3, PairRequest.LONGEST);
        return this;
    }

    /** Sets where the highpass filter's stopband ends, in a biorthogonal or rational bank. */
    public TwoChannelDesign highpassEdge(double fractionOfPi) {
        request.highpassEdge = Options.within("the highpass filter's edge", fractionOfPi, 0.1, 0.499);
        return this;
    }

    /** Sets where the lowpass filter's passband ends. By default, that is where the highpass filter's stopband does. */
    public TwoChannelDesign passbandEdge(double fractionOfPi) {
        request.passbandEdge = Options.within("the passband's edge", fractionOfPi, 0.05, 0.499);
        return this;
    }

    /** Sets where the highpass filter's passband starts. By default, that is where the lowpass filter's stopband does. */
    public TwoChannelDesign highpassPassbandEdge(double fractionOfPi) {
        request.highpassPassbandEdge = Options.within("the highpass filter's passband edge", fractionOfPi, 0.501, 0.95);
        return this;
    }

    /** Chooses the filters of {@link Type#LIFTING}. */
    public TwoChannelDesign steps(LiftingSteps steps) {
        request.steps = steps;
        return this;
    }

    /** Sets the bank's delay, which is odd. Less than the filters' order gives a low-delay bank. */
    public TwoChannelDesign delay(int samples) {
        Options.refuseIf(samples < 3 || samples % 2 == 0, "the delay must be odd, and at least 3, not " + samples);
        request.delay = samples;
        return this;
    }

    /** Sets the number of each {@link Type#RATIONAL} filter's poles, in {@code z²}. */
    public TwoChannelDesign poles(int count) {
        request.poles = Options.countWithin("the number of poles", count, 1, 8);
        return this;
    }

    /** Sets where the lowpass filter's stopband starts. Its passband ends as far below 0.5. */
    public TwoChannelDesign edge(double fractionOfPi) {
        request.edge = Options.within("the edge", fractionOfPi, 0.501, PairRequest.WIDEST_EDGE);
        return this;
    }

    /** Demands a stopband attenuation. Without a length, the designer finds the shortest bank that has it. */
    public TwoChannelDesign attenuationDb(double db) {
        request.attenuationDb = Options.within("the attenuation in dB", db, 10, 160);
        return this;
    }

    /** Chooses between the stopband's energy and its peak. */
    public TwoChannelDesign minimize(Objective objective) {
        Options.refuseIf(objective == Objective.BALANCED, "a two-channel design minimises the energy or the peak");
        request.objective = objective;
        return this;
    }

    /** Limits how far the response may be from a pure delay. For a tree, that is the whole tree's. */
    public TwoChannelDesign maxDistortion(double amplitude) {
        request.maxDistortion = Options.within("the distortion limit", amplitude, 0, 0.5);
        return this;
    }

    /** Limits each filter's distance from 1 in its passband, and its rise above 1 in the transition. */
    public TwoChannelDesign maxRipple(double amplitude) {
        request.maxRipple = Options.within("the ripple limit", amplitude, 1e-5, 1);
        return this;
    }

    /** Demands exact reconstruction. */
    public TwoChannelDesign perfect() {
        request.perfect = true;
        return this;
    }

    /**
     * Designs the bank, and measures it against the request.
     *
     * @throws IllegalArgumentException if the options contradict each other
     * @throws dev.polyband.design.DesignException if no bank that meets them was found
     */
    public TwoChannelBank design() {
        double edge = Objects.requireNonNullElse(request.edge, PairEdges.USUAL);
        return new PairSearch(request, edge, request.longest(), "widen the transition with a higher --edge").design();
    }

    /**
     * Designs a tree of the shape that {@link TreeBank#of} takes. If a length, a delay or an edge is set, one bank serves every
     * level. Otherwise each level is as sharp as the narrowest band beside one of its splits needs, so that no band picks up its
     * own mirror image.
     */
    public TreeBank designTree(int... decimations) {
        Partition partition = new Partition(
                TreeBank.of(decimations, List.of(Wavelets.named("haar"))).decimations());
        int depth = Integer.numberOfTrailingZeros(partition.period());
        if (request.length != null || request.delay != null || request.edge != null || request.hasOwnEdges()) {
            return TreeBank.of(decimations, List.of(forTree(depth, this::design)));
        }
        double[] edges = Vectors.of(depth, level -> PairEdges.USUAL);
        for (int k = 1; k < decimations.length; k++) {
            int level = partition.level(k);
            edges[level] = Math.min(edges[level], 0.5 + Math.scalb(0.5 / partition.finerBeside(k), level));
        }
        int distinct = depth;
        while (distinct > 1 && edges[distinct - 1] == edges[distinct - 2]) {
            distinct--;
        }
        return TreeBank.of(decimations, levels(depth, Arrays.copyOf(edges, distinct), "use fewer --levels"));
    }

    /**
     * Designs one bank for each level of a tree, so that all its bands have the same transition. Each level runs at half
     * the rate of the one before, and so may have a transition twice as wide.
     */
    public List<TwoChannelBank> designLevels(int depth, double transition) {
        Options.within("the transition", transition, 0.002, 0.8);
        Options.refuseIf(request.hasOwnEdges(), "a transition sets every edge, so give one or the other");
        return levels(
                depth,
                Vectors.of(
                        Options.countWithin("the number of levels", depth, 1, 11),
                        level -> Math.min(PairRequest.WIDEST_EDGE, 0.5 + Math.scalb(transition, level - 1))),
                "widen the --transition");
    }

    private List<TwoChannelBank> levels(int depth, double[] edges, String widen) {
        int longest = request.type == PairKind.ORTHOGONAL ? LONGEST_LEVEL : request.longest();
        Map<Double, TwoChannelBank> banks = new HashMap<>();
        return Arrays.stream(edges)
                .mapToObj(edge -> banks.computeIfAbsent(
                        edge, at -> forTree(depth, () -> new PairSearch(request, at, longest, widen).design())))
                .toList();
    }

    /** The distortions of a tree's levels add up, so each gets its share of the limit. */
    private TwoChannelBank forTree(int depth, Supplier<TwoChannelBank> design) {
        Double whole = request.maxDistortion;
        if (whole != null && depth > 1) {
            request.maxDistortion = Math.expm1(Math.log1p(whole) / depth);
        }
        try {
            return design.get();
        } finally {
            request.maxDistortion = whole;
        }
    }
}
