package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Delay;
import dev.polyband.internal.stream.Layout;

/** Keeps the untreated sound as late as the treated one. */
final class DryPath {
    /** In audio samples. */
    final int latency;

    private final Delay delay;

    DryPath(Layout layout, int latency) {
        this.latency = latency;
        delay = new Delay(layout, latency);
    }

    /** Makes {@code dry} the input of that long ago. With latency, it must get every block, heard or not. */
    void pass(Block input, Block dry) {
        delay.process(input, dry);
    }

    void takeOver(DryPath previous) {
        delay.copy(previous.delay);
    }

    void reset() {
        delay.reset();
    }
}
