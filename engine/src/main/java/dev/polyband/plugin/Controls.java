package dev.polyband.plugin;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** The {@link Control}s of one chain, which it uses under its lock, and the thread that makes the changes which need a new processor. */
final class Controls {
    private static final Set<Controls> ALL =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    /** Starts with the first control of any chain. */
    private static final class Rebuilder {
        static final Thread THREAD = new Thread(null, Controls::serve, "polyband-controls", 0, false);

        static {
            THREAD.setDaemon(true);
            THREAD.setContextClassLoader(null);
            THREAD.start();
        }
    }

    /** A number of the effect with an id. */
    record Key(long id, String name) {}

    private final Map<Key, Control> byKey = new LinkedHashMap<>();
    private final Runnable absorb;
    private volatile boolean due;

    /** {@code absorb} makes the chain take the controls' values into its settings. */
    Controls(Runnable absorb) {
        this.absorb = absorb;
    }

    private static void serve() {
        while (true) {
            LockSupport.park();
            serveDue();
        }
    }

    private static void serveDue() {
        for (Controls controls : ALL.toArray(new Controls[0])) {
            if (controls.due) {
                controls.due = false;
                controls.absorb.run();
            }
        }
    }

    Control get(Key key, Parameter parameter) {
        Thread rebuilder = Rebuilder.THREAD;
        ALL.add(this);
        return byKey.computeIfAbsent(
                key,
                made -> new Control(parameter, () -> {
                    due = true;
                    LockSupport.unpark(rebuilder);
                }));
    }

    Map<Key, Control> all() {
        return Map.copyOf(byKey);
    }

    /** Lets the text count again for each number that a change has given, and forgets those of effects that are gone. */
    void yieldTo(List<Effect> before, List<Effect> after) {
        byKey.entrySet().removeIf(entry -> {
            List<String> texts = Stream.concat(before.stream(), after.stream())
                    .filter(effect -> effect.id() == entry.getKey().id())
                    .map(effect -> effect.settings().written(entry.getKey().name()))
                    .toList();
            if (texts.size() == 2 && !texts.get(0).equals(texts.get(1))) {
                entry.getValue().value = Double.NaN;
            }
            return texts.size() < 2;
        });
    }

    /** Gives each control the range that new code has declared. */
    void redeclare(List<Effect> effects) {
        byKey.forEach((key, control) -> effects.stream()
                .filter(effect -> effect.id() == key.id()
                        && !effect.settings().written(key.name()).isEmpty())
                .forEach(effect -> control.parameter = effect.settings().parameterOf(key.name())));
    }

    /** Hands each control to the processor that now runs for its effect. */
    void wire(List<Insert> inserts) {
        byKey.forEach((key, control) -> {
            Moving moving = inserts.stream()
                    .filter(insert -> insert.effect.id() == key.id())
                    .findAny()
                    .map(insert -> insert.movings().get(key.name()))
                    .orElse(null);
            if (moving != null) {
                moving.obey(control);
            }
            control.followed = moving != null;
        });
    }
}
