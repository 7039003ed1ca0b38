package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole chain as the audio thread gets it. */
final class Plan {
    static final int MOST_INSERTS = 64;
    static final Timeline WET = Timeline.level(1);

    /** In order of place. */
    final Insert[] inserts;
    /** The chain's share of the output. */
    final Timeline mix;

    /** Whether any of the dry sound is ever heard. */
    final boolean isMixed;

    /** At the end of the inserts. */
    final Clock clock = new Clock();

    final DryPath dryPath;

    /** Keeps the dry path of the plan before, if the latency stays. */
    Plan(List<Insert> inserts, Timeline mix, Layout layout, @Nullable Plan before) {
        this.inserts = inserts.toArray(new Insert[0]);
        this.mix = mix;
        isMixed = mix.values().anyMatch(share -> share < 1);
        int latency = layout.checkLatency(
                inserts.stream().mapToInt(insert -> insert.host.latency).sum());
        dryPath = before != null && before.dryPath.latency == latency ? before.dryPath : new DryPath(layout, latency);
    }

    /** Returns the plan before if this one is no different, so that there is nothing to fade. */
    Plan orSame(@Nullable Plan before) {
        return before != null && mix.equals(before.mix) && Arrays.equals(inserts, before.inserts) ? before : this;
    }

    float mixAt(Block block, int frame) {
        return (float)
                (mix.isConstant()
                        ? mix.first()
                        : mix.at(Clock.seconds(block, Clock.position(block, frame), clock.lag)));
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
