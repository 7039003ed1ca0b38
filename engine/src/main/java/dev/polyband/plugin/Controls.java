package dev.polyband.plugin;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicInteger;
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

    private record Wire(Mapping mapping, Control control) {}

    private static final int CONTROL_CHANGE = 0xB0;

    private final Map<Key, Control> byKey = new LinkedHashMap<>();
    private final Runnable absorb;
    private volatile boolean due;
    private volatile Wire[] wires = {};

    /** The first two bytes of the message that a mapping is to learn from, or 0. */
    private final AtomicInteger taught = new AtomicInteger();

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

    Control get(Effect effect, String name) {
        ALL.add(this);
        return byKey.computeIfAbsent(new Key(effect.id(), name), made -> {
            Parameter parameter = effect.settings().parameterOf(name);
            parameter.requireNumeric();
            wake(); // Starts the thread, and links the code, off the audio thread.
            return new Control(parameter, this::wake);
        });
    }

    private void wake() {
        due = true;
        LockSupport.unpark(Rebuilder.THREAD);
    }

    /** From any thread, without a lock or garbage. */
    void receive(int status, int number, int position) {
        if ((status & 0xF0) != CONTROL_CHANGE || number < 0 || number > Mapping.LAST_CONTROLLER) {
            return;
        }
        for (Wire wire : wires) {
            if (wire.mapping.hears((status & 0xF) + 1, number)) {
                wire.control.set(wire.mapping.value(position & 0x7F));
            } else if (wire.mapping.isLearning() && taught.compareAndSet(0, (status & 0xFF) << 8 | number)) {
                wake();
            }
        }
    }

    /** Returns the effects with the controller that has moved in each mapping that waits for one. */
    List<Effect> teach(List<Effect> effects) {
        int message = taught.getAndSet(0);
        return message == 0
                ? effects
                : effects.stream()
                        .map(effect -> effect.learning((message >> 8 & 0xF) + 1, message & 0x7F))
                        .toList();
    }

    Map<Key, Control> all() {
        return Map.copyOf(byKey);
    }

    /** Lets the text count again for each number that a change has given, and forgets those of effects that are gone. */
    void yieldTo(List<Effect> before, List<Effect> after) {
        byKey.keySet().removeIf(key -> after.stream().noneMatch(effect -> effect.id() == key.id()));
        byKey.forEach((key, control) -> {
            long texts = Stream.concat(before.stream(), after.stream())
                    .filter(effect -> effect.id() == key.id())
                    .map(effect -> effect.settings().written(key.name()))
                    .distinct()
                    .count();
            if (texts > 1) {
                control.value = Double.NaN;
            }
        });
    }

    /** Gives each control the range that new code has declared. */
    void redeclare(List<Effect> effects) {
        byKey.forEach((key, control) -> effects.stream()
                .filter(effect -> effect.id() == key.id()
                        && !effect.settings().written(key.name()).isEmpty())
                .forEach(effect -> control.parameter = effect.settings().parameterOf(key.name())));
    }

    /** Hands each control to the processor that now runs for its effect, and each MIDI controller to its control. */
    void wire(List<Effect> effects, List<Insert> inserts) {
        Wire[] mapped = effects.stream()
                .flatMap(effect -> effect.settings().mappings().entrySet().stream()
                        .map(entry -> new Wire(entry.getValue(), get(effect, entry.getKey()))))
                .toArray(Wire[]::new);
        byKey.forEach((key, control) -> {
            Optional<Insert> running = inserts.stream()
                    .filter(insert -> insert.effect.id() == key.id())
                    .findAny();
            running.map(insert -> insert.movings().get(key.name())).ifPresent(moving -> moving.obey(control));
            control.followed = running.isPresent() && running.get().moves(key.name());
        });
        wires = mapped;
    }
}
