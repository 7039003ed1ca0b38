package dev.polyband.plugin;

import dev.polyband.AudioStage;
import dev.polyband.SubbandLayout;
import java.util.function.Consumer;

/**
 * A kind of effect that works on the audio itself, after synthesis. It is found, set, faded and checked like any {@link Plugin}. It
 * takes no {@code from} or {@code to}, and no effect on the bands may follow it.
 */
public interface StagePlugin extends Plugin {
    /** Makes a stage for one stream, whose layout is that of the audio: one real band at the full rate. */
    @Override
    AudioStage create(Settings settings, SubbandLayout layout, Consumer<String> warn);
}
