package dev.polyband.plugin;

import java.util.List;

/** A whole chain as the audio thread gets it. Immutable. */
final class Plan {
    /** In order of id. */
    final Stage[] stages;
    /** The chain's share of the output. */
    final float mix;

    Plan(List<Stage> stages, double mix) {
        this.stages = stages.toArray(new Stage[0]);
        this.mix = (float) mix;
    }

    boolean holds(long id) {
        for (Stage stage : stages) {
            if (stage.id() == id) {
                return true;
            }
        }
        return false;
    }
}
