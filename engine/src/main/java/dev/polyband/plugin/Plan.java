package dev.polyband.plugin;

import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole chain as the audio thread gets it. */
final class Plan {
    static final int MOST_INSERTS = 64;

    /** In order of place. */
    final Insert[] inserts;
    /** The chain's share of the output. */
    final float mix;

    final DryPath dryPath;

    /** Keeps the dry path of the plan before, if the latency stays. */
    Plan(List<Insert> inserts, double mix, Layout layout, @Nullable Plan before) {
        this.inserts = inserts.toArray(new Insert[0]);
        this.mix = (float) mix;
        int latency = layout.checkLatency(
                inserts.stream().mapToInt(insert -> insert.host.latency).sum());
        dryPath = before != null && before.dryPath.latency == latency ? before.dryPath : new DryPath(layout, latency);
    }

    /** Returns the plan before if this one is no different, so that there is nothing to fade. */
    Plan orSame(@Nullable Plan before) {
        return before != null && mix == before.mix && Arrays.equals(inserts, before.inserts) ? before : this;
    }

    boolean holds(double place) {
        for (Insert insert : inserts) {
            if (insert.place() == place) {
                return true;
            }
        }
        return false;
    }
}
