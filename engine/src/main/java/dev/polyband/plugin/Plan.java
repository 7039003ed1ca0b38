package dev.polyband.plugin;

import dev.polyband.internal.stream.Layout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole chain as the audio thread gets it. */
final class Plan {
    static final int MOST_STAGES = 64;

    /** In order of place. */
    final Stage[] stages;
    /** The chain's share of the output. */
    final float mix;

    final DryPath dryPath;

    /** Keeps the dry path of the plan before, if the latency stays. */
    Plan(List<Stage> stages, double mix, Layout layout, @Nullable Plan before) {
        this.stages = stages.toArray(new Stage[0]);
        this.mix = (float) mix;
        int latency = layout.checkLatency(
                stages.stream().mapToInt(stage -> stage.host.latency).sum());
        dryPath = before != null && before.dryPath.latency == latency ? before.dryPath : new DryPath(layout, latency);
    }

    boolean holds(double place) {
        for (Stage stage : stages) {
            if (stage.place() == place) {
                return true;
            }
        }
        return false;
    }
}
