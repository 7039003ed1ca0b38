package dev.polyband.panel;

import com.google.gson.JsonObject;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Slot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The steps of the page that changed a chain last, to undo and redo. A step holds the whole chain, so a change from anywhere else
 * ends them. They are kept here and not in the page, since they may name files, which a page may not send.
 *
 * <p>A command, such as {@code learn}, is meant for the sound of its moment. No step holds one, repeats one or takes one back.
 */
final class UndoHistory {
    private static final int MOST_STEPS = 100;

    /** Who makes a change. The changes of one gesture have one step. */
    record Author(String page, String step) {}

    private record State(List<String> effects, double mix) {}

    /** Its lock guards the rest. */
    private final EffectChain chain;

    private final Deque<State> undos = new ArrayDeque<>();
    private final Deque<State> redos = new ArrayDeque<>();
    private Author latest = new Author("", "");
    private State reached = new State(List.of(), 1);

    UndoHistory(EffectChain chain) {
        this.chain = chain;
    }

    /** Returns the commands that an effect has been given, and still follows. */
    static List<Parameter> commands(Slot slot) {
        return slot.parameters().stream()
                .filter(parameter -> parameter.isRepeatable() && slot.settings().isGiven(parameter.name()))
                .toList();
    }

    /** Makes a change. One that is refused, or changes nothing, leaves the steps as they are. */
    void record(Author author, Runnable change) {
        synchronized (chain) {
            State before = catchUp();
            change.run();
            reached = now();
            if (reached.equals(before)) {
                return;
            }
            if (!author.page().equals(latest.page())) {
                undos.clear();
            }
            if (undos.isEmpty() || !author.equals(latest)) {
                undos.push(before);
            }
            if (undos.size() > MOST_STEPS) {
                undos.removeLast();
            }
            redos.clear();
            latest = author;
        }
    }

    void undo(Author author) {
        travel(author, undos, redos);
    }

    void redo(Author author) {
        travel(author, redos, undos);
    }

    /** Tells whose steps there are, and in which directions. */
    JsonObject describe() {
        synchronized (chain) {
            catchUp();
            JsonObject json = new JsonObject();
            json.addProperty("page", latest.page());
            json.addProperty("undo", !undos.isEmpty());
            json.addProperty("redo", !redos.isEmpty());
            return json;
        }
    }

    private void travel(Author author, Deque<State> from, Deque<State> to) {
        synchronized (chain) {
            State before = catchUp();
            if (from.isEmpty() || !author.page().equals(latest.page())) {
                return;
            }
            try {
                restore(from.element());
            } finally {
                reached = now();
            }
            from.pop();
            to.push(before);
            latest = author;
        }
    }

    /** Returns the chain's state, and drops the steps if another control has changed it. */
    private State catchUp() {
        State now = now();
        if (!now.equals(reached)) {
            undos.clear();
            redos.clear();
            reached = now;
        }
        return now;
    }

    private State now() {
        return new State(chain.slots().stream().map(Slot::withoutCommands).toList(), chain.mix());
    }

    private void restore(State state) {
        List<String> effects = new ArrayList<>(state.effects());
        int settled = 0;
        for (Slot slot : chain.slots()) {
            int wanted = names(effects.subList(settled, effects.size()))
                    .indexOf(slot.plugin().name());
            if (wanted >= 0 && !commands(slot).isEmpty()) {
                wanted += settled;
                makeWay(
                        settled,
                        chain.slots().stream().map(Slot::id).toList().indexOf(slot.id()),
                        effects.subList(settled, wanted));
                for (Parameter command : commands(slot)) {
                    String line = effects.get(wanted);
                    effects.set(
                            wanted,
                            line + (line.contains(":") ? "," : ":") + command.name() + "="
                                    + slot.settings().text(command.name()));
                }
                settled = wanted + 1;
            }
        }
        chain.replace(effects);
        if (chain.mix() != state.mix()) { // Otherwise its automation goes on.
            chain.setMix(state.mix());
        }
    }

    /**
     * Puts other effects in the place of some. A chain that is replaced runs on only as far as the names agree, so this saves what
     * an effect behind them has learnt.
     */
    private void makeWay(int start, int end, List<String> effects) {
        if (names(chain.effects().subList(start, end)).equals(names(effects))) {
            return;
        }
        for (int i = start; i < end; i++) {
            chain.remove("#" + (start + 1));
        }
        for (int i = 0; i < effects.size(); i++) {
            chain.add(effects.get(i));
            chain.move("#" + chain.effects().size(), start + i + 1);
        }
    }

    private static List<String> names(List<String> effects) {
        return effects.stream().map(effect -> effect.split(":", 2)[0]).toList();
    }
}
