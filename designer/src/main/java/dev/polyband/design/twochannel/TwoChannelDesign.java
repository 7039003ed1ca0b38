package dev.polyband.design.twochannel;

import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.twochannel.PairKind;
import dev.polyband.tree.TwoChannelBank;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A request for a two-channel bank. Only the type is needed; docs/families.md gives the defaults. Frequencies are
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
        /** An allpass and an FIR lifting step. Exact whatever their coefficients. */
        LIFTING(PairKind.LIFTING);

        private final PairKind kind;

        Type(PairKind kind) {
            this.kind = kind;
        }
    }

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

    /** Limits how far the response may be from a pure delay. */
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
        return request.design(request.edge);
    }

    /**
     * Designs one bank for each level of a tree, so that all its bands have the same transition. Each level runs at half
     * the rate of the one before, and so may have a transition twice as wide.
     */
    public List<TwoChannelBank> designLevels(int depth, double transition) {
        Options.within("the transition", transition, 0.002, 0.8);
        return IntStream.range(0, Options.countWithin("the number of levels", depth, 1, 11))
                .mapToObj(level ->
                        request.design(Math.min(PairRequest.WIDEST_EDGE, 0.5 + Math.scalb(transition, level - 1))))
                .toList();
    }
}
