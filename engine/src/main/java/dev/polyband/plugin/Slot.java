package dev.polyband.plugin;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** One effect of an {@code EffectChain} as it was set at one moment, for a display. Any thread may use it. */
public final class Slot {
    private final Effect effect;
    private final DoubleUnaryOperator gainDb;
    private final List<String> warnings;

    Slot(Effect effect, DoubleUnaryOperator gainDb, List<String> warnings) {
        this.warnings = List.copyOf(warnings);
        this.effect = effect;
        this.gainDb = gainDb;
    }

    /** Returns a number that the effect keeps while it is changed or moved, and that no other in its chain gets. */
    public long id() {
        return effect.id();
    }

    public Plugin plugin() {
        return effect.plugin();
    }

    /** Returns the plugin's parameters, and then those that every effect has, of which a stage lacks {@code from} and {@code to}. */
    public List<Parameter> parameters() {
        return Effect.parameters(effect.plugin()).stream()
                .filter(parameter -> !(isStage() && List.of("from", "to").contains(parameter.name())))
                .toList();
    }

    /** Tells whether it works on the audio after the bank, so that only other stages may follow it. */
    public boolean isStage() {
        return effect.isStage();
    }

    public Settings settings() {
        return effect.settings();
    }

    /** Returns a line for each way in which the stream cannot honour these settings. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the gain in dB that a steady tone gets now, or NaN if the effect cannot say or no stream has started. */
    public double gainDb(double hz) {
        return gainDb.applyAsDouble(hz);
    }

    /** Returns the effect as {@link #toString} does, but without any {@linkplain Parameter#repeatable command} that it was given. */
    public String withoutCommands() {
        return new Effect(effect.id(), effect.place(), plugin(), settings().withoutCommands()).toString();
    }

    /** Returns the effect as {@code EffectChain.add} takes it. */
    @Override
    public String toString() {
        return effect.toString();
    }
}
