package dev.polyband.plugin;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Hook;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** An effect made ready for one stream. */
final class Stage {
    final Effect effect;
    final Hook hook;
    private final float[] wetShares;
    private final boolean allWet;

    Stage(Effect effect, Hook hook, SubbandLayout layout) {
        this.effect = effect;
        this.hook = hook;
        wetShares = effect.wetShares(layout);
        allWet = IntStream.range(0, wetShares.length).allMatch(k -> wetShares[k] == 1);
    }

    static Stage create(Effect effect, SubbandLayout layout, Consumer<String> warn) {
        SubbandProcessor processor;
        try {
            processor = effect.plugin().create(effect.settings(), layout, warn);
            processor.prepare(layout);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("in the effect '" + effect + "', " + e.getMessage(), e);
        } catch (RuntimeException | LinkageError e) {
            throw new IllegalStateException("the effect '" + effect + "' failed to start: " + e, e);
        }
        return new Stage(effect, new Hook(processor, layout), layout);
    }

    long id() {
        return effect.id();
    }

    /** Returns the processor's echo, if any of it is heard. */
    double echoSeconds() {
        return IntStream.range(0, wetShares.length).anyMatch(k -> wetShares[k] > 0) ? hook.processor.echoSeconds() : 0;
    }

    boolean needsDry() {
        return !allWet;
    }

    /** Mixes the dry sound into the processor's output. */
    void mix(Block wet, Block dry) {
        for (int frame = 0; !allWet && frame < wet.frames(); frame++) {
            wet.blend(dry, frame, wetShares);
        }
    }
}
