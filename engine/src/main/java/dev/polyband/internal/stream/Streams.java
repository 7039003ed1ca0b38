package dev.polyband.internal.stream;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import dev.polyband.internal.kernel.KernelLoader;
import dev.polyband.internal.kernel.Kernels;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Starts the streams of one bank, on any thread. */
public final class Streams {
    private final Bank bank;
    private final Layout.Storage storage;
    private final Layout.Shares shares;
    private final int together;

    /** Keeps the kernels loaded, and so compiled, from one stream to the next for as long as the bank is in use. */
    private final Set<Class<?>> kept = ConcurrentHashMap.newKeySet();

    /** Asks nothing of the bank yet, which may therefore call this while it is being constructed. */
    public Streams(Bank bank, Layout.Storage storage, Layout.Shares shares) {
        this(bank, storage, shares, 1);
    }

    /** Does the same for a bank that takes so many channels together as one signal. */
    public Streams(Bank bank, Layout.Storage storage, Layout.Shares shares, int together) {
        this.together = together;
        this.bank = bank;
        this.storage = storage;
        this.shares = shares;
    }

    public Analyzer analyzer(StreamSettings settings, Function<Layout, Worker> analysis) {
        return start(
                settings,
                layout -> new AnalysisStream(layout, Crew.of(layout, settings.threads(), together, analysis)));
    }

    public Synthesizer synthesizer(StreamSettings settings, Function<Layout, Worker> synthesis) {
        return start(
                settings,
                layout -> new SynthesisStream(layout, Crew.of(layout, settings.threads(), together, synthesis)));
    }

    private <T> T start(StreamSettings settings, Function<Layout, T> stream) {
        Function<Kernels, T> onKernels = kernels -> {
            T started = stream.apply(new Layout(bank, settings, kernels, storage, shares));
            kept.addAll(kernels.specializedClasses());
            return started;
        };
        return switch (settings.kernel()) {
            case AUTO -> KernelLoader.onFastest(onKernels);
            case VECTOR -> KernelLoader.onVector(onKernels);
            case SCALAR -> onKernels.apply(KernelLoader.scalar());
        };
    }
}
