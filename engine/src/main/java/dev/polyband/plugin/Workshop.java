package dev.polyband.plugin;

import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Makes a chain's effects ready for one stream, and keeps what it can of those that run already. */
final class Workshop {
    private final Layout stream;
    private final Consumer<String> warnings;

    /** The callers' own processors that were prepared for this stream. The audio thread may still be running any of them. */
    private final List<WeakReference<SubbandProcessor>> prepared = new ArrayList<>();

    Workshop(Layout stream, Consumer<String> warnings) {
        this.stream = stream;
        this.warnings = warnings;
    }

    Consumer<String> warner(Effect effect) {
        return warning -> warnings.accept(effect.plugin().name() + ": " + warning);
    }

    /** Returns the effect's insert for a layout, which is one of those that run if nothing has changed. */
    Insert insert(Effect effect, Layout layout, List<Insert> running) {
        Insert old = running.stream()
                .filter(insert -> insert.layout == layout && insert.place() == effect.place())
                .findAny()
                .orElse(null);
        if (old != null && old.effect.equals(effect)) {
            return old;
        }
        effect.checkRange(layout, warner(effect));
        if (old != null && old.effect.soundsLike(effect, layout)) {
            return old.remixed(effect);
        }
        if (!(effect.plugin() instanceof OwnPlugin own)) {
            return create(effect, layout);
        }
        prepared.removeIf(known -> known.refersTo(null));
        if (prepared.stream().anyMatch(known -> known.refersTo(own.processor()))) {
            return new Insert(effect, new Host(own.processor(), layout), layout);
        }
        Insert insert = create(effect, layout);
        prepared.add(new WeakReference<>(own.processor()));
        return insert;
    }

    /** A stage inside an effect would escape that effect's mix and fades, so it gets no seat. */
    private Insert create(Effect effect, Layout layout) {
        Seats seats = stream.seats;
        stream.seats = null;
        try {
            return Insert.create(effect, layout, warner(effect));
        } finally {
            stream.seats = seats;
        }
    }
}
