package dev.polyband.panel;

import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Slot;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chain as a page changes it, within the {@link RemoteRules}. Effects are picked by id, so that a change meets the effect
 * that it was meant for even if another control has just moved it.
 */
final class RemoteChain {
    final UndoHistory history;
    volatile boolean hearsMidi;

    private final EffectChain chain;
    private volatile @Nullable String bank;

    RemoteChain(EffectChain chain) {
        this.chain = chain;
        history = new UndoHistory(chain);
    }

    /** Returns how a plugin starts when it is added: by its defaults and a flat curve, or else as in its example. */
    static Optional<String> starter(Plugins plugins, Plugin plugin) {
        String plain = plugin.parameters().stream()
                .filter(parameter -> parameter.unit() == Unit.CURVE)
                .findAny()
                .map(curve -> plugin.name() + ":" + flat(curve))
                .orElse(plugin.name());
        return Stream.of(plain, plugin.example())
                .filter(effect -> works(plugins, effect))
                .findFirst();
    }

    private static String flat(Parameter curve) {
        double db = Math.max(curve.min(), Math.min(curve.max(), 0));
        return Stream.of(60, 250, 1000, 4000, 12_000).map(hz -> hz + "=" + db).collect(Collectors.joining(","));
    }

    private static boolean works(Plugins plugins, String effect) {
        try {
            RemoteRules.checkEffect(plugins, effect);
            new EffectChain(plugins).add(effect);
            return true;
        } catch (RuntimeException | LinkageError refused) {
            return false;
        }
    }

    void rehearse() {
        chain.rehearse();
    }

    void tunedOn(String preset) {
        ChainFile.of(chain).withBank(preset); // A wrong name is told now.
        bank = preset;
    }

    void add(String name) {
        Plugin plugin = chain.plugins().get(name);
        chain.insert(starter(chain.plugins(), plugin)
                .orElseThrow(() -> new IllegalArgumentException(
                        plugin.name() + " needs a setting that only the terminal or the command line may give")));
    }

    /** Changes some settings. Points among them replace the whole curve. */
    void set(long id, Map<String, String> values) {
        synchronized (chain) {
            int index = indexOf(id);
            Plugin plugin = chain.slots().get(index).plugin();
            try {
                chain.set("#" + (index + 1) + ":" + RemoteRules.settings(plugin, List.copyOf(values.entrySet())));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(RemoteRules.reason(e), e);
            }
        }
    }

    void remove(long id) {
        synchronized (chain) {
            chain.remove("#" + (indexOf(id) + 1));
        }
    }

    /** Puts an effect at a place, counted from 1. */
    void move(long id, long place) {
        synchronized (chain) {
            int index = indexOf(id);
            int count = chain.slots().size();
            if (place >= 1 && place <= count && place != index + 1) {
                // It starts afresh there, and would follow its commands again.
                UndoHistory.commands(chain.slots().get(index))
                        .forEach(command -> set(id, Map.of(command.name(), command.defaultText())));
            }
            chain.move("#" + (index + 1), (int) Math.min(place, Integer.MAX_VALUE));
        }
    }

    void setMix(String value) {
        try {
            chain.apply("mix " + value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the mix must be from 0 to 100%, not '" + value + "'", e);
        }
    }

    void setBypass(String value) {
        chain.apply("bypass " + value);
    }

    void load(ChainFile file) {
        file.check(effect -> RemoteRules.checkEffect(chain.plugins(), effect));
        file.applyTo(chain);
    }

    /** Loads the chain of an earlier run. It may name files, since that run's terminal or command line gave them. */
    void restore(KeptChains.Entry kept) {
        synchronized (chain) {
            kept.chain().applyTo(chain);
            chain.setBypass(false);
        }
    }

    ChainFile save() {
        String preset = bank;
        return preset == null
                ? ChainFile.ofLive(chain)
                : ChainFile.ofLive(chain).withBank(preset);
    }

    private int indexOf(long id) {
        List<Slot> slots = chain.slots();
        for (int index = 0; index < slots.size(); index++) {
            if (slots.get(index).id() == id) {
                return index;
            }
        }
        throw new IllegalArgumentException("that effect has been removed");
    }
}
