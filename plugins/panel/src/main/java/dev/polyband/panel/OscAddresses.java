package dev.polyband.panel;

import com.illposed.osc.OSCMessage;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Slot;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What each OSC address does to a chain, within the {@link RemoteRules}. */
final class OscAddresses {
    private static final Pattern SETTING = Pattern.compile("/fx/([^/]+)/([^/]+)");
    private static final int MOST_POINTS = 1000;

    private final EffectChain chain;

    OscAddresses(EffectChain chain) {
        this.chain = chain;
    }

    /** Makes a message's change, or throws with the reason. */
    void apply(OSCMessage message) {
        String address = message.getAddress().toLowerCase(Locale.ROOT);
        Matcher setting = SETTING.matcher(address);
        if (address.equals("/mix") || address.equals("/bypass")) {
            chain.apply(address.substring(1) + " " + value(message));
        } else if (setting.matches()) {
            synchronized (chain) {
                List<Slot> slots = chain.slots();
                int index = indexOf(slots, setting.group(1));
                set("#" + (index + 1), slots.get(index), setting.group(2), message);
            }
        } else {
            throw new IllegalArgumentException("the addresses are /fx/N/KEY, /mix and /bypass");
        }
    }

    /** Tells whether a message gives a number or a point a value within its range. */
    static boolean isNumberInRange(OSCMessage message, List<Slot> slots) {
        Matcher setting = SETTING.matcher(message.getAddress().toLowerCase(Locale.ROOT));
        if (!setting.matches() || !(message.getArguments().get(0) instanceof Number number)) {
            return false;
        }
        try {
            return parameter(slots.get(indexOf(slots, setting.group(1))), setting.group(2))
                    .filter(known ->
                            !List.of(Unit.SWITCH, Unit.CHOICE, Unit.TEXT).contains(known.unit()))
                    .filter(known -> number.doubleValue() >= known.min() && number.doubleValue() <= known.max())
                    .isPresent();
        } catch (IllegalArgumentException noSuchEffect) {
            return false;
        }
    }

    private void set(String effect, Slot slot, String key, OSCMessage message) {
        String value = value(message);
        String text = RemoteRules.settings(slot.plugin(), List.of(Map.entry(key, value)));
        boolean point = RemoteRules.isPoint(slot.plugin(), key);
        if (point && slot.settings().points().size() > MOST_POINTS) {
            throw new IllegalArgumentException("OSC sets no point of a curve that has over " + MOST_POINTS);
        }
        if (message.getArguments().get(0) instanceof Number) {
            chain.set(effect, key, Double.parseDouble(value));
        } else if (point) {
            throw new IllegalArgumentException("a point takes a number, in dB");
        } else {
            chain.set(effect + ":" + text);
        }
    }

    private static Optional<Parameter> parameter(Slot slot, String key) {
        boolean point = RemoteRules.isPoint(slot.plugin(), key);
        return slot.parameters().stream()
                .filter(known ->
                        known.unit() == Unit.CURVE ? point : known.name().equals(key))
                .findAny();
    }

    /** Returns a message's one argument as the chain reads it. A float keeps its own digits, so 0.99 is not 0.99000001. */
    private static String value(OSCMessage message) {
        Object argument = message.getArguments().get(0);
        if (argument instanceof Number number) {
            return number.toString().replaceFirst("\\.0$", "");
        }
        if (argument instanceof Boolean on) {
            return on ? "on" : "off";
        }
        if (argument.toString().isBlank()) {
            throw new IllegalArgumentException("its word is empty");
        }
        return argument.toString();
    }

    /** Finds an effect by its number, or the first of a name. */
    private static int indexOf(List<Slot> slots, String effect) {
        for (int index = 0; index < slots.size(); index++) {
            if (effect.equals(Integer.toString(index + 1))
                    || effect.equals(slots.get(index).plugin().name())) {
                return index;
            }
        }
        throw new IllegalArgumentException("the chain has no such effect; it holds " + slots.size());
    }
}
