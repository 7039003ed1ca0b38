package dev.polyband.lv2;

import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Describes a plugin to its hosts. The ports come in the order that shim.c expects. */
final class Turtle {
    /** Marks a bundle as ours. */
    static final String FIRST_LINE = "# Made by polyband lv2, which replaces this folder when it is run again.\n";

    static final String MANIFEST = "manifest.ttl";
    static final String DESCRIPTION = "plugin.ttl";

    private static final String PREFIXES = """
            @prefix doap: <http://usefulinc.com/ns/doap#> .
            @prefix log: <http://lv2plug.in/ns/ext/log#> .
            @prefix lv2: <http://lv2plug.in/ns/lv2core#> .
            @prefix props: <http://lv2plug.in/ns/ext/port-props#> .
            @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
            @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
            @prefix units: <http://lv2plug.in/ns/extensions/units#> .
            @prefix urid: <http://lv2plug.in/ns/ext/urid#> .

            """;
    private static final Pattern ESCAPED = Pattern.compile("[\"\\\\\\p{Cc}]");
    private static final String OPTIONAL = "lv2:portProperty lv2:connectionOptional";
    private static final String HIDDEN = OPTIONAL + ", props:notOnGUI";

    private final List<String> ports = new ArrayList<>();

    private Turtle() {}

    static String manifest(String uri, String library) {
        return FIRST_LINE + PREFIXES + "<" + uri + "> a lv2:Plugin ; lv2:binary <" + library + "> ; rdfs:seeAlso <"
                + DESCRIPTION + "> .\n";
    }

    static String description(String uri, String name, int channels, int sideChannels, List<Port> controls) {
        Turtle turtle = new Turtle();
        turtle.audio("InputPort", "In", channels);
        turtle.audio("InputPort", "Side", sideChannels, OPTIONAL + ", lv2:isSideChain");
        turtle.audio("OutputPort", "Out", channels);
        for (Port control : controls) {
            turtle.port("ControlPort, lv2:InputPort", control.symbol(), control.name(), facts(control));
        }
        turtle.port(
                "ControlPort, lv2:InputPort",
                "freewheel",
                "Freewheel",
                List.of("lv2:designation lv2:freeWheeling", HIDDEN + ", lv2:toggled", range(0, 0, 1)));
        turtle.port(
                "ControlPort, lv2:OutputPort",
                "latency",
                "Latency",
                List.of(
                        "lv2:designation lv2:latency",
                        HIDDEN + ", lv2:reportsLatency, lv2:integer",
                        "units:unit units:frame",
                        range(0, 0, 192_000)));
        return PREFIXES + "<" + uri + "> a lv2:Plugin, lv2:SpectralPlugin ;\n  doap:name " + text(name)
                + " ;\n  lv2:optionalFeature log:log, urid:map ;\n  lv2:port " + String.join(", ", turtle.ports)
                + " .\n";
    }

    private void audio(String direction, String name, int count, String... facts) {
        for (int c = 1; c <= count; c++) {
            port("AudioPort, lv2:" + direction, name.toLowerCase(Locale.ROOT) + c, name + " " + c, List.of(facts));
        }
    }

    private void port(String type, String symbol, String name, List<String> facts) {
        List<String> all = new ArrayList<>(List.of(
                "a lv2:" + type, "lv2:index " + ports.size(), "lv2:symbol " + text(symbol), "lv2:name " + text(name)));
        all.addAll(facts);
        ports.add("[\n    " + String.join(" ;\n    ", all) + "\n  ]");
    }

    private static List<String> facts(Port control) {
        Parameter parameter = control.parameter();
        List<String> facts = new ArrayList<>();
        facts.add("rdfs:comment " + text(parameter.help()));
        facts.add(range(control.minimum(), control.defaultValue(), control.maximum()));
        if (!parameter.unit().symbol().isEmpty()) {
            facts.add("units:unit units:" + parameter.unit().symbol().toLowerCase(Locale.ROOT));
        }
        if (parameter.unit() == Unit.SWITCH) {
            facts.add("lv2:portProperty lv2:toggled");
        } else if (parameter.unit() == Unit.CHOICE) {
            facts.add("lv2:portProperty lv2:integer, lv2:enumeration");
            for (int i = 0; i < parameter.choices().size(); i++) {
                facts.add(label(parameter.choices().get(i), i));
            }
        } else if (control.minimum() > 0 && control.maximum() >= 100 * control.minimum()) {
            facts.add("lv2:portProperty props:logarithmic");
        }
        if (control.isAutomatic()) {
            facts.add(label("auto", 0));
        }
        if (Double.isInfinite(control.initial())) {
            facts.add(label(control.initial() > 0 ? "inf" : "-inf", control.defaultValue()));
        }
        if (control.isEnabler()) {
            facts.add("lv2:designation lv2:enabled");
        }
        return facts;
    }

    private static String range(float minimum, float initial, float maximum) {
        return "lv2:minimum " + minimum + " ; lv2:default " + initial + " ; lv2:maximum " + maximum;
    }

    private static String label(String word, float value) {
        return "lv2:scalePoint [ rdfs:label " + text(word) + " ; rdf:value " + value + " ]";
    }

    private static String text(String text) {
        return '"'
                + ESCAPED.matcher(text)
                        .replaceAll(found -> Matcher.quoteReplacement(
                                String.format("\\u%04X", (int) found.group().charAt(0))))
                + '"';
    }
}
