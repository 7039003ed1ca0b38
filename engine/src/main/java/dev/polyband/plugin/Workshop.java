package dev.polyband.plugin;

import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes a chain's effects ready for one stream, and keeps what it can of those that run already. */
final class Workshop {
    private final Layout stream;
    private final Consumer<String> warnings;

    /** A caller's own processor that was prepared for this stream. The audio thread may still be running it. */
    private record Prepared(WeakReference<SubbandProcessor> processor, Layout layout) {}

    private final List<Prepared> prepared = new ArrayList<>();

    Workshop(Layout stream, Consumer<String> warnings) {
        this.stream = stream;
        this.warnings = warnings;
    }

    Consumer<String> warner(Effect effect) {
        return warning -> warnings.accept(effect.plugin().name() + ": " + warning);
    }

    /** Returns the effects' inserts for a layout. Where only moving numbers have changed, they are among those that run. */
    List<Insert> inserts(List<Effect> effects, Layout layout, List<Insert> running) {
        return effects.stream().map(effect -> insert(effect, layout, running)).toList();
    }

    private Insert insert(Effect effect, Layout layout, List<Insert> running) {
        Insert old = running.stream()
                .filter(insert -> insert.layout == layout && insert.place() == effect.place())
                .findAny()
                .orElse(null);
        if (old != null && old.movesTo(effect)) {
            return old;
        }
        effect.checkRange(layout, warner(effect));
        if (old != null && old.soundsLike(effect)) {
            return old.remixed(effect);
        }
        // A stage inside an effect would escape that effect's mix and fades, so it gets no seat.
        Seats seats = stream.seats;
        stream.seats = null;
        try {
            return effect.plugin() instanceof OwnPlugin own
                    ? Insert.around(effect, layout, part -> prepareOnce(own.processor(), part))
                    : Insert.create(effect, layout, warner(effect));
        } finally {
            stream.seats = seats;
        }
    }

    private SubbandProcessor prepareOnce(SubbandProcessor processor, Layout layout) {
        prepared.removeIf(known -> known.processor().refersTo(null));
        Optional<Prepared> before = prepared.stream()
                .filter(known -> known.processor().refersTo(processor))
                .findAny();
        if (before.isEmpty()) {
            processor.prepare(layout);
            prepared.add(new Prepared(new WeakReference<>(processor), layout));
        } else if (before.get().layout() != layout) {
            throw new IllegalArgumentException(
                    "the processor is prepared once for a stream, so it keeps its channels; choose them before the stream starts");
        }
        return processor;
    }
}
