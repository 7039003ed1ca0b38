package dev.polyband.cli.run;

import dev.polyband.plugin.EffectChain;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Passes on a chain's warnings once its settings have come to rest. A control that is dragged would otherwise print 30 a
 * second, about settings that it has already left. It also says when the cause of one has gone.
 */
final class SettledWarnings implements Consumer<String> {
    private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final int MOST_HELD = 256;

    private final EffectChain chain;
    private final Consumer<String> listener;
    private final Consumer<String> noteListener;
    private final Set<String> held = new LinkedHashSet<>();

    /** What was passed on and still holds. */
    private final Set<String> told = ConcurrentHashMap.newKeySet();

    private boolean holding;
    private long lastNanos;

    SettledWarnings(EffectChain chain, Consumer<String> listener, Consumer<String> noteListener) {
        this.noteListener = noteListener;
        this.chain = chain;
        this.listener = listener;
    }

    /** Until this call, warnings are passed on at once. */
    synchronized void startHolding() {
        holding = true;
    }

    @Override
    public synchronized void accept(String warning) {
        long now = System.nanoTime();
        if (!holding) {
            told.add(warning);
            listener.accept(warning);
            return;
        }
        if (held.size() == MOST_HELD) {
            held.remove(held.iterator().next());
        }
        held.add(warning);
        lastNanos = now;
    }

    void tick() {
        boolean due;
        synchronized (this) {
            due = held.isEmpty() ? !told.isEmpty() : System.nanoTime() - lastNanos > REST_NANOS;
        }
        if (due) {
            flush();
        }
    }

    /** Passes on the warnings that still hold. The chain calls {@link #accept} under its lock, so it is not asked under ours. */
    void flush() {
        List<String> warnings;
        synchronized (this) {
            warnings = List.copyOf(held);
            held.clear();
        }
        List<String> standing = chain.slots().stream()
                .flatMap(slot ->
                        slot.warnings().stream().map(warning -> slot.plugin().name() + ": " + warning))
                .toList();
        for (String warning : List.copyOf(told)) {
            // One that stands with other figures has not gone.
            if (!standing.contains(warning)
                    && told.remove(warning)
                    && standing.stream().noneMatch(other -> gist(other).equals(gist(warning)))) {
                noteListener.accept("resolved: " + warning.split(";", 2)[0]);
            }
        }
        warnings.stream()
                .filter(warning -> standing.contains(warning) && told.add(warning))
                .forEach(listener);
    }

    private static String gist(String warning) {
        return warning.replaceAll("[-+\\d.]", "");
    }
}
