package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Resynthesis;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Carries the two sides of a chain's mix past the bank, for its stages: they must hear the treated sound alone, and be mixed with
 * the dry one.
 *
 * <p>The engine synthesizes the mixed bands, and this synthesizes what each side differs from them by. Those differences cancel
 * when they are mixed again, so they may start at any moment, and a side that is heard alone comes out exactly.
 */
final class Unmixing {
    /** Whether the stages need this block's sides. It belongs to the audio thread. */
    boolean wanted;

    private final Resynthesis wet;
    private final Resynthesis dry;
    private final Block negated;
    private final float[] minusOnes;
    private @Nullable Block unmixed;

    Unmixing(Layout stream) {
        wet = new Resynthesis(stream);
        dry = new Resynthesis(stream);
        negated = EmptyBlocks.of(stream);
        minusOnes = new float[stream.bands().size()];
        Arrays.fill(minusOnes, -1);
    }

    /** Takes the treated bands, if dry ones are about to be mixed in. */
    void beforeMix(Block treated) {
        unmixed = wet.feed(treated);
    }

    void afterMix(Block mixed, Block dryBands) {
        negated.copyFrom(mixed);
        negated.scale(minusOnes);
        dry.feed(dryBands).add(negated);
        if (unmixed != null) {
            unmixed.add(negated);
            unmixed = null;
        }
    }

    /** Makes the mixed audio the treated one, and another block the dry one. */
    void split(Block audio, Block dryAudio) {
        dryAudio.copyFrom(audio);
        dry.addTo(dryAudio);
        wet.addTo(audio);
    }

    void reset() {
        wet.reset();
        dry.reset();
    }
}
