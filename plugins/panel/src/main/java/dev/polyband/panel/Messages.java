package dev.polyband.panel;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.polyband.SubbandLayout;
import dev.polyband.level.LoudnessMeter;
import dev.polyband.live.LiveSession;
import dev.polyband.live.LiveStats;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Slot;
import dev.polyband.plugin.Unit;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The messages that a page gets now and then, as JSON. Their types are in {@code types.d.ts}. */
final class Messages {
    private Messages() {}

    /** What holds for a whole run. */
    static JsonObject setup(Plugins plugins, SubbandLayout layout, List<KeptChains.Entry> earlier, boolean midi) {
        JsonObject setup = of("setup");
        setup.addProperty("rateHz", layout.sampleRateHz());
        setup.addProperty("channels", layout.channels());
        setup.addProperty("midi", midi);
        setup.add("bandTopsHz", array(layout.bands(), band -> number(band.highHz())));
        setup.add("shipped", array(ChainFile.shippedNames(), JsonPrimitive::new));
        setup.add("plugins", array(plugins.all(), plugin -> plugin(plugins, plugin)));
        setup.add("earlier", array(earlier, Messages::kept));
        return setup;
    }

    private static JsonObject kept(KeptChains.Entry kept) {
        JsonObject json = new JsonObject();
        json.addProperty("time", kept.time().toEpochMilli());
        json.add("names", array(kept.chain().effects(), effect -> new JsonPrimitive(effect.split(":", 2)[0])));
        return json;
    }

    private static JsonObject plugin(Plugins plugins, Plugin plugin) {
        JsonObject json = new JsonObject();
        json.addProperty("name", plugin.name());
        json.addProperty("summary", plugin.summary());
        json.addProperty("addable", RemoteChain.starter(plugins, plugin).isPresent());
        return json;
    }

    private static JsonObject parameter(Parameter parameter) {
        JsonObject json = new JsonObject();
        json.addProperty("name", parameter.name());
        json.addProperty(
                "unit",
                RemoteRules.isLocalOnly(parameter)
                        ? "text"
                        : parameter.unit().name().toLowerCase(Locale.ROOT));
        json.add("min", number(parameter.min()));
        json.add("max", number(parameter.max()));
        json.addProperty("initial", parameter.defaultText());
        json.addProperty("command", parameter.isRepeatable());
        json.addProperty("help", parameter.help());
        json.add("choices", array(parameter.choices(), JsonPrimitive::new));
        return json;
    }

    /** An effect with its settings. */
    static JsonObject effect(Slot slot) {
        JsonObject values = new JsonObject();
        JsonObject commands = new JsonObject();
        UndoHistory.commands(slot)
                .forEach(command ->
                        commands.addProperty(command.name(), slot.settings().timesGiven(command.name())));
        for (Parameter parameter : slot.parameters()) {
            if (parameter.unit() != Unit.CURVE) {
                values.addProperty(parameter.name(), value(slot, parameter));
            }
        }
        JsonObject json = new JsonObject();
        json.addProperty("id", slot.id());
        json.addProperty("name", slot.plugin().name());
        json.addProperty("summary", slot.plugin().summary());
        json.addProperty("line", slot.toString());
        json.add("parameters", array(slot.parameters(), Messages::parameter));
        json.add("values", values);
        json.add("commands", commands);
        Settings settings = slot.settings();
        json.add("timelines", byKey(slot, settings::isAutomated, settings::text));
        json.add(
                "controllers",
                byKey(slot, key -> !settings.text(key + ".cc").equals("off"), key -> settings.text(key + ".cc")));
        json.add(
                "points",
                array(
                        slot.settings().points().entrySet(),
                        point -> array(List.of(point.getKey(), point.getValue()), Messages::number)));
        json.add("warnings", array(slot.warnings(), JsonPrimitive::new));
        return json;
    }

    /** Returns a text for some of an effect's names and frequencies. */
    private static JsonObject byKey(Slot slot, Predicate<String> has, UnaryOperator<String> text) {
        JsonObject json = new JsonObject();
        Stream.concat(
                        slot.parameters().stream()
                                .filter(parameter -> parameter.unit() != Unit.CURVE)
                                .map(Parameter::name),
                        slot.settings().points().keySet().stream()
                                .map(hz -> BigDecimal.valueOf(hz)
                                        .stripTrailingZeros()
                                        .toPlainString()))
                .filter(has)
                .forEach(key -> json.addProperty(key, text.apply(key)));
        return json;
    }

    private static String value(Slot slot, Parameter parameter) {
        if (RemoteRules.isLocalOnly(parameter) || parameter.unit() == Unit.CHANNELS) {
            return slot.settings().text(parameter.name());
        }
        double number = slot.settings().number(parameter.name());
        return switch (parameter.unit()) {
            case SWITCH -> number != 0 ? "on" : "off";
            case CHOICE -> parameter.choices().get((int) number);
            default -> Double.toString(number);
        };
    }

    /** How the run is going. */
    static JsonObject status(LiveSession session, LoudnessMeter meter, List<String> warnings) {
        LiveStats stats = session.stats();
        JsonObject status = of("status");
        status.addProperty("running", session.isRunning());
        status.addProperty("latencyMs", 1000.0 * stats.latencyFrames() / session.sampleRateHz());
        status.addProperty("load", stats.load());
        status.addProperty("dropouts", stats.underruns() + stats.overruns());
        status.addProperty("clipped", stats.clippedSamples());
        JsonObject loudness = new JsonObject();
        loudness.add("momentary", number(meter.momentaryLufs()));
        loudness.add("short-term", number(meter.shortTermLufs()));
        loudness.add("integrated", number(meter.integratedLufs()));
        loudness.add("range", number(meter.rangeLu()));
        loudness.add("true-peak", number(meter.truePeakDb()));
        status.add("loudness", loudness);
        status.add("warnings", array(warnings, JsonPrimitive::new));
        return status;
    }

    static JsonObject of(String type) {
        JsonObject message = new JsonObject();
        message.addProperty("type", type);
        return message;
    }

    /** JSON has no infinity, so that goes as the text that JavaScript reads as it. */
    private static JsonElement number(double value) {
        return Double.isFinite(value) ? new JsonPrimitive(value) : new JsonPrimitive(Double.toString(value));
    }

    private static <T> JsonArray array(Collection<T> items, Function<T, JsonElement> each) {
        JsonArray array = new JsonArray(items.size());
        items.forEach(item -> array.add(each.apply(item)));
        return array;
    }
}
