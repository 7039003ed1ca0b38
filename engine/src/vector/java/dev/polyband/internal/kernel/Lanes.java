package dev.polyband.internal.kernel;

import java.util.function.IntToDoubleFunction;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The one kind of vector that the kernels use, and ways to rearrange its lanes. */
final class Lanes {
    /** Wider vectors than 512 bits would outgrow the padding of a block's rows. */
    static final VectorSpecies<Float> SPECIES =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;

    /** The class of those vectors. A cast to it costs nothing, and spares C2 a guess. */
    static final Class<? extends FloatVector> EXACT = SPECIES.vectorType().asSubclass(FloatVector.class);

    static final int LANES = SPECIES.length();
    static final VectorMask<Float> ODD = VectorMask.fromLong(SPECIES, 0xaaaa);
    static final VectorShuffle<Float> REVERSE = VectorShuffle.fromOp(SPECIES, lane -> LANES - 1 - lane);

    static final VectorShuffle<Float> SWAP = VectorShuffle.fromOp(SPECIES, lane -> lane ^ 1);

    static final VectorShuffle<Float> SWAP_HALVES = VectorShuffle.fromOp(SPECIES, lane -> lane ^ (LANES / 2));

    private Lanes() {}

    /** Returns complex numbers by cell and lane. A cell is a vector of real parts and then one of imaginary parts. */
    static float[] cells(int count, Weights.Entries angle, IntToDoubleFunction gain) {
        return Floats.of(
                2 * LANES * count,
                i -> gain.applyAsDouble(i / (2 * LANES))
                        * Math.cos(angle.at(i / (2 * LANES), i % LANES) - Math.floorDiv(i, LANES) % 2 * Math.PI / 2));
    }
}
