package dev.polyband.cli;

import dev.polyband.plugin.EffectChain;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Passes on a chain's warnings once its settings have come to rest. A control that is dragged would otherwise print 30 a
 * second, about settings that it has already left.
 */
final class SettledWarnings implements Consumer<String> {
    private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final int MOST_HELD = 256;

    private final EffectChain chain;
    private final Consumer<String> listener;
    private final Set<String> held = new LinkedHashSet<>();

    /** What was passed on and still holds. */
    private final Set<String> told = ConcurrentHashMap.newKeySet();

    private boolean holding;
    private long lastNanos;

    SettledWarnings(EffectChain chain, Consumer<String> listener) {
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
            due = !held.isEmpty() && System.nanoTime() - lastNanos > REST_NANOS;
        }
        if (due) {
            flush();
        } else if (!told.isEmpty()) {
            forgetLapsed();
        }
    }

    /** Passes on the warnings that still hold. The chain calls {@link #accept} under its lock, so it is not asked under ours. */
    void flush() {
        List<String> warnings;
        synchronized (this) {
            warnings = List.copyOf(held);
            held.clear();
        }
        List<String> standing = forgetLapsed();
        warnings.stream()
                .filter(warning -> standing.stream().anyMatch(warning::endsWith) && told.add(warning))
                .forEach(listener);
    }

    /** Lets a warning that no longer holds be told again if it returns. Returns those that do hold. */
    private List<String> forgetLapsed() {
        List<String> standing =
                chain.slots().stream().flatMap(slot -> slot.warnings().stream()).toList();
        told.removeIf(warning -> standing.stream().noneMatch(warning::endsWith));
        return standing;
    }
}
