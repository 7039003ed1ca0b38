package dev.polyband.effects.internal.dynamics;

import dev.polyband.SubbandProcessor;

/** A compressor or a gate, from which one with other groups can learn where to start. */
interface GainReducer extends SubbandProcessor {
    /** Returns its present reduction at a frequency, before make-up and mix. */
    double reductionDb(double hz);
}
