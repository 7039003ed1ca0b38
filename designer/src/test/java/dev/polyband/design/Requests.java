package dev.polyband.design;

import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.design.modulated.PrototypeMethod;
import dev.polyband.design.twochannel.TwoChannelDesign;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Designs what the tables in testdata ask for. They spell requests as the command line does. */
final class Requests {
    private Requests() {}

    static ModulatedBank cosine(String text) {
        Map<String, String> options = options(text);
        ModulatedDesign design = ModulatedDesign.cosine(Integer.parseInt(options.remove("bands")));
        options.forEach((name, value) -> {
            switch (name) {
                case "length" -> design.length(Integer.parseInt(value));
                case "delay" -> design.delay(Integer.parseInt(value));
                case "edge" -> design.edge(Double.parseDouble(value));
                case "stopband" ->
                    Arrays.stream(value.split(",", -1))
                            .map(part -> part.split(":", -1))
                            .forEach(part -> design.stopband(Double.parseDouble(part[0]), Double.parseDouble(part[1])));
                case "method" -> design.method(choice(PrototypeMethod.class, value));
                case "minimize" -> design.minimize(choice(Objective.class, value));
                case "max-distortion" -> design.maxDistortion(Double.parseDouble(value));
                case "max-alias" -> design.maxAlias(Double.parseDouble(value));
                case "max-peak" -> design.maxPeak(Double.parseDouble(value));
                case "perfect" -> design.perfect();
                default -> throw new IllegalArgumentException(name);
            }
        });
        return design.design();
    }

    /** The text starts with the type. */
    static TwoChannelBank twoChannel(String text) {
        Map<String, String> options = options("--type " + text);
        TwoChannelDesign design = TwoChannelDesign.of(choice(TwoChannelDesign.Type.class, options.remove("type")));
        options.forEach((name, value) -> {
            switch (name) {
                case "length" -> design.length(Integer.parseInt(value));
                case "delay" -> design.delay(Integer.parseInt(value));
                case "edge" -> design.edge(Double.parseDouble(value));
                case "attenuation" -> design.attenuationDb(Double.parseDouble(value));
                case "minimize" -> design.minimize(choice(Objective.class, value));
                case "max-distortion" -> design.maxDistortion(Double.parseDouble(value));
                case "max-ripple" -> design.maxRipple(Double.parseDouble(value));
                case "perfect" -> design.perfect();
                default -> throw new IllegalArgumentException(name);
            }
        });
        return design.design();
    }

    private static Map<String, String> options(String text) {
        Map<String, String> options = new HashMap<>();
        Pattern.compile("--(\\S+) ?(\\w\\S*|)")
                .matcher(text)
                .results()
                .forEach(option -> options.put(option.group(1), option.group(2)));
        return options;
    }

    private static <E extends Enum<E>> E choice(Class<E> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
    }
}
