package dev.polyband.internal.stream;

import dev.polyband.Bank;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hook that leaves the audio alone. Its {@link #prepare} gives the stream a job's listener, for the hooks after it. */
public final class WarningRelay implements SubbandProcessor {
    private final Consumer<String> listener;
    private @Nullable DoubleFunction<Bank> bankForWidth;
    private @Nullable Layout layout;

    public WarningRelay(Consumer<String> listener) {
        this.listener = listener;
    }

    /** Returns a job's hooks, behind this relay. */
    public SubbandProcessor[] before(List<SubbandProcessor> hooks) {
        return Stream.concat(Stream.of(this), hooks.stream()).toArray(SubbandProcessor[]::new);
    }

    /** Also gives the stream its {@link Layout#bankForWidth}. */
    public void offerBanks(DoubleFunction<Bank> byWidthHz) {
        bankForWidth = byWidthHz;
    }

    /** Returns the stream that it was prepared for. */
    public Layout layout() {
        return Objects.requireNonNull(layout);
    }

    /** Tells whether any hook has asked for the stream's side input. */
    public boolean sideWasRead() {
        return layout != null && layout.sideChannels() > 0 && layout.side().wasRead();
    }

    @Override
    public void prepare(SubbandLayout stream) {
        layout = Layout.of(stream);
        layout.warnings = listener;
        layout.bankForWidth = bankForWidth;
    }

    @Override
    public void process(Subbands block) {}
}
