import com.google.gson.Gson;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Unit;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Describes and runs the build on the class path, so that a thousand questions cost one JVM. Each request is a line
 * with a JSON list of words, and each answer a line of JSON.
 */
public final class Probe {
    private static final Plugins PLUGINS = Plugins.installed();

    public static void main(String[] args) throws Exception {
        PrintStream answers = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        System.setOut(System.err);
        CommandLine parser = commandLine("");
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        Gson gson = new Gson();
        for (String line; (line = requests.readLine()) != null; ) {
            String[] request = gson.fromJson(line, String[].class);
            String[] words = Arrays.copyOfRange(request, 1, request.length);
            answers.println(gson.toJson(
                    switch (request[0]) {
                        case "commands" -> commands(parser, List.of());
                        case "parse" -> parse(parser, words);
                        case "run" -> run(words);
                        case "module" -> module(Path.of(words[0]));
                        case "presets" -> Banks.presetNames();
                        case "effects" -> effects();
                        case "effect" -> refusal(words);
                        default -> throw new IllegalArgumentException(line);
                    }));
        }
    }

    private static CommandLine commandLine(String command) throws ReflectiveOperationException {
        Method factory = Class.forName("dev.polyband.cli.Main").getDeclaredMethod("commandLine", String.class);
        factory.setAccessible(true);
        return (CommandLine) factory.invoke(null, command);
    }

    private static List<Object> commands(CommandLine command, List<String> path) {
        List<Object> all = new ArrayList<>();
        all.add(Map.of(
                "path", path,
                "hasSubcommands", !command.getSubcommands().isEmpty(),
                "arguments", command.getCommandSpec().args().stream().map(Probe::argument).toList()));
        command.getSubcommands().forEach((name, child) ->
                all.addAll(commands(child, Stream.concat(path.stream(), Stream.of(name)).toList())));
        return all;
    }

    /** Its choices are its enum's constants or the words of its label. The other values find out its type. */
    private static Object argument(ArgSpec argument) {
        Class<?> type = argument.auxiliaryTypes()[0];
        List<String> choices = type.isEnum()
                ? Arrays.stream(type.getEnumConstants())
                        .map(value -> ((Enum<?>) value).name().toLowerCase(Locale.ROOT).replace('_', '-'))
                        .toList()
                : argument.paramLabel().contains("|") ? List.of(argument.paramLabel().split("\\|")) : List.of();
        List<String> values = choices.isEmpty()
                ? List.of("2", "0.5", "2,4", "word")
                : Stream.concat(choices.stream(), Stream.of(choices.get(0).toUpperCase(Locale.ROOT))).toList();
        return Map.of(
                "names", argument instanceof OptionSpec option ? List.of(option.names()) : List.of(),
                "least", argument.required() ? Math.max(1, argument.arity().min()) : 0,
                "choices", choices,
                "values", argument.arity().max() == 0 ? List.of() : values);
    }

    /** Returns the words that went to each argument, or as a string, why the call is refused. */
    private static Object parse(CommandLine parser, String[] call) {
        try {
            List<List<String>> values = new ArrayList<>();
            for (ParseResult result = parser.parseArgs(call); result != null; result = result.subcommand()) {
                result.matchedArgs().forEach(argument -> values.add(List.copyOf(argument.stringValues())));
            }
            return values;
        } catch (CommandLine.ParameterException e) {
            return e.getMessage();
        }
    }

    private static Object run(String[] call) throws ReflectiveOperationException {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = commandLine(call[0]).setOut(new PrintWriter(out)).setErr(new PrintWriter(err)).execute(call);
        return Map.of("code", code, "out", out.toString(), "err", err.toString());
    }

    /** A jar with no descriptor exports all its packages. */
    private static Object module(Path jar) {
        ModuleDescriptor module = ModuleFinder.of(jar).findAll().iterator().next().descriptor();
        return Map.of(
                "name", module.name(),
                "exports", module.isAutomatic()
                        ? module.packages()
                        : module.exports().stream().filter(e -> !e.isQualified()).map(e -> e.source()).toList());
    }

    private static Object effects() {
        Map<String, Object> effects = new LinkedHashMap<>();
        for (Plugin plugin : PLUGINS.all()) {
            Map<String, Object> parameters = new LinkedHashMap<>();
            for (Parameter parameter : Stream.concat(plugin.parameters().stream(), Plugins.commonParameters().stream()).toList()) {
                String usual = parameter.name().equals("mix") ? "" + plugin.defaultMix() : parameter.defaultText();
                parameters.put(parameter.name(), Map.of("unit", parameter.unit(), "default", usual, "values", values(parameter)));
            }
            effects.put(plugin.name(), Map.of("example", plugin.example(), "parameters", parameters));
        }
        return effects;
    }

    private static List<String> values(Parameter parameter) {
        if (parameter.unit() == Unit.SWITCH || parameter.unit() == Unit.CHOICE) {
            return List.of(parameter.rangeText().split(", "));
        }
        return Stream.of(parameter.defaultText(), "" + parameter.min(), "" + parameter.max())
                .map(value -> value.replace("Infinity", "inf"))
                .toList();
    }

    /** Returns why an effect, or a change to it, is refused; or an empty string. */
    private static String refusal(String[] lines) {
        try {
            EffectChain chain = new EffectChain(PLUGINS);
            Arrays.stream(lines).forEach(chain::set);
            return "";
        } catch (IllegalArgumentException e) {
            return e.getMessage();
        }
    }
}
