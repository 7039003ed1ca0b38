package dev.polyband.internal.stream;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A hook that leaves the audio alone. Its {@link #prepare} gives the stream a job's listener, for the hooks after it. */
public record WarningRelay(Consumer<String> listener) implements SubbandProcessor {
    /** Returns a job's hooks, behind a relay if there are any. */
    public static SubbandProcessor[] before(List<SubbandProcessor> hooks, Consumer<String> listener) {
        return Stream.concat(hooks.isEmpty() ? Stream.empty() : Stream.of(new WarningRelay(listener)), hooks.stream())
                .toArray(SubbandProcessor[]::new);
    }

    @Override
    public void prepare(SubbandLayout layout) {
        ((Layout) layout).warnings = listener;
    }

    @Override
    public void process(Subbands block) {}
}
