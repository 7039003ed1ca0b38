package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.PluginContract;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Unit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "effects", description = "Lists the effects, and their parameters with unit, range and default.")
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class EffectsCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(paramLabel = "NAME", arity = "0..*", description = "Only these effects.")
    private List<String> names = new ArrayList<>();

    @Mixin
    private PluginOptions pluginOptions;

    @Option(names = "--check", description = "Test each against the contract for plugins instead.")
    private boolean check;

    @Override
    public Integer call() throws IOException {
        Plugins plugins = pluginOptions.load();
        for (Plugin plugin : names.isEmpty()
                ? plugins.all()
                : names.stream().map(plugins::get).toList()) {
            if (check) {
                check(plugin);
            } else {
                describe(plugin);
            }
        }
        if (!check) {
            console.result(
                    "Every effect also takes these, but a stage after the bank, such as limit, has no from or to:\n");
            Plugins.commonParameters().forEach(this::describe);
        }
        return 0;
    }

    private void check(Plugin plugin) {
        try {
            PluginContract.check(plugin);
        } catch (AssertionError e) {
            throw new IllegalStateException(e.getMessage(), e);
        }
        console.result(plugin.name() + " keeps the contract\n");
    }

    private void describe(Plugin plugin) {
        console.result(Console.printable(plugin.example()) + "\n  " + Console.printable(plugin.summary()) + "\n");
        plugin.parameters().forEach(this::describe);
        if (plugin.defaultMix() != 1) {
            console.result("  Its mix is " + plugin.defaultMix() + " by default.\n");
        }
        console.result("\n");
    }

    private void describe(Parameter parameter) {
        String name = parameter.unit() == Unit.CURVE ? "Hz=dB" : parameter.name();
        String usual = parameter.defaultText().isEmpty() ? "" : "default " + parameter.defaultText();
        console.result(Console.printable(String.format(
                        "    %-11s %-20s %-15s %s",
                        name,
                        parameter.rangeText().replace(", ", "|"),
                        usual,
                        parameter.help() + (parameter.isMoving() ? " It moves." : "")))
                + "\n");
    }
}
