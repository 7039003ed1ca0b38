package dev.polyband.design.internal.twochannel;

/** The kinds of two-channel bank, under the names that a request records, and how each is found. */
public enum PairKind {
    QMF,
    ORTHOGONAL,
    BIORTHOGONAL,
    ALLPASS,
    ALLPASS_PERFECT,
    RATIONAL,
    LIFTING,
    ALLPASS_EQUALIZED;

    /** Tells whether {@link OptimalPair} finds it. The others have methods of their own. */
    public boolean isOptimized() {
        return !isAllpass() && this != LIFTING;
    }

    /** Tells whether its analysis filters are an elliptic half-band pair. */
    public boolean isAllpass() {
        return this == ALLPASS || this == ALLPASS_PERFECT || this == ALLPASS_EQUALIZED;
    }

    /** Returns how an optimised pair's filters are related. */
    public PairShape.Relation relation() {
        return switch (this) {
            case QMF -> PairShape.Relation.SAME;
            case ORTHOGONAL -> PairShape.Relation.REVERSED;
            default -> PairShape.Relation.FREE;
        };
    }
}
