package dev.polyband.internal.kernel;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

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

    /** Equal shuffles are one object, which C2 then loads and checks only once. */
    private static final Map<List<Integer>, VectorShuffle<Float>> SHUFFLES = new ConcurrentHashMap<>();

    private Lanes() {}

    /** Keeps C2 from making a counted loop, whose preparation would cost more than a few turns. */
    static int after(int index, int step) {
        return (index + step) & Integer.MAX_VALUE;
    }

    /** Returns the shuffle that takes each lane from its source, or null for an empty list. */
    static @Nullable VectorShuffle<Float> shuffle(List<Integer> sources) {
        return sources.isEmpty()
                ? null
                : SHUFFLES.computeIfAbsent(sources, key -> VectorShuffle.fromOp(SPECIES, key::get));
    }
}
