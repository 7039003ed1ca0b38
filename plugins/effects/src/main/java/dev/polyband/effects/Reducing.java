package dev.polyband.effects;

import dev.polyband.SubbandProcessor;

/** A compressor or a gate, from which one with other groups can learn where to start. */
interface Reducing extends SubbandProcessor {
    /** Returns its present reduction at a frequency, before make-up and mix. */
    double reductionDb(double hz);
}
