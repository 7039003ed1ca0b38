package dev.polyband.effects.internal.dynamics;

import dev.polyband.effects.internal.common.Knobs;

/** How a compressor or a gate answers a group's level. One instance serves a fixed number of groups, in slots. */
interface GainLaw {
    @FunctionalInterface
    interface Maker {
        GainLaw create(Knobs knobs, double frameRateHz, int slots);
    }

    /** Follows its knobs, before the first frame and whenever one has moved. */
    void tune();

    /** Returns a slot's next reduction in dB, given the last one and its power, where a full-scale sine has 1. Called once a frame. */
    double next(int slot, double reductionDb, float power);

    /** Returns the gain that is added afterwards. */
    double makeUpDb();

    /** Forgets what it has heard, and returns the reduction to start from. */
    double reset();

    /** Goes on from a law of the same kind and size. */
    default void takeOver(GainLaw old) {}
}
