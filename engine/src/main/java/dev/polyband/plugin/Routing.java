package dev.polyband.plugin;

import dev.polyband.Bank;
import dev.polyband.internal.stream.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** Gives each effect on the bands its bank, where a job was left to choose. Neighbours share one wherever they can. */
final class Routing {
    /** Effects in a row, with the bank that they take a detour to, or null where they run on the stream itself. */
    record Leg(@Nullable Bank bank, List<Effect> effects) {}

    private Routing() {}

    /**
     * Tells whether one bank for the whole stream serves these effects best. Otherwise each leg starts from the audio, which spares
     * the way back to the stream's bands after each, and leaves the channels that no effect wants as they are.
     */
    static boolean suitsOneBank(List<Effect> effects) {
        double finestHz = finestHz(effects);
        return effects.stream().anyMatch(effect -> effect.plugin() instanceof OwnPlugin)
                || effects.stream()
                        .allMatch(effect -> effect.channelNames().isEmpty()
                                && !(effect.needsShortFilters() && effect.bandWidthHz() >= 2 * finestHz));
    }

    static List<Leg> legs(List<Effect> effects, Layout stream) {
        DoubleFunction<Bank> presets = stream.bankForWidth;
        if (effects.isEmpty() || presets == null) {
            return List.of(new Leg(null, effects));
        }
        Bank finest = stream.isAudio() ? presets.apply(finestHz(effects)) : stream.bank();
        List<Leg> legs = new ArrayList<>();
        for (Effect effect : effects) {
            Leg last = legs.isEmpty() ? null : legs.get(legs.size() - 1);
            Bank shared = last != null && mayShare(last.effects().get(0), effect) ? last.bank() : null;
            Bank bank = bankFor(effect, presets.apply(effect.bandWidthHz()), shared, finest);
            if (last != null && bank.equals(shared)) {
                last.effects().add(effect);
            } else {
                legs.add(new Leg(bank.equals(stream.bank()) ? null : bank, new ArrayList<>(List.of(effect))));
            }
        }
        return legs;
    }

    private static Bank bankFor(Effect effect, Bank own, @Nullable Bank shared, Bank finest) {
        if (effect.needsShortFilters()) {
            return own.delaySamples() < finest.delaySamples() ? own : finest;
        }
        return shared != null && shared.delaySamples() >= own.delaySamples() ? shared : finest;
    }

    /** A caller's own processor is prepared once, so it cannot follow its neighbours to a new detour. */
    private static boolean mayShare(Effect first, Effect next) {
        return first.channelNames().equals(next.channelNames())
                && !(first.plugin() instanceof OwnPlugin || next.plugin() instanceof OwnPlugin);
    }

    private static double finestHz(List<Effect> effects) {
        return effects.stream().mapToDouble(Effect::bandWidthHz).min().orElse(Double.POSITIVE_INFINITY);
    }
}
