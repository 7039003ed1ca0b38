package dev.polyband.cli;

import dev.polyband.cli.design.BanksCommand;
import dev.polyband.cli.design.DesignCommand;
import dev.polyband.cli.design.ExportCommand;
import dev.polyband.cli.design.ImportCommand;
import dev.polyband.cli.design.InspectCommand;
import dev.polyband.cli.research.CodecCommands;
import dev.polyband.cli.research.CompareCommand;
import dev.polyband.cli.research.ListenCommand;
import dev.polyband.cli.research.ScoresCommand;
import dev.polyband.cli.research.SubbandCommands;
import dev.polyband.cli.research.SweepCommand;
import dev.polyband.cli.run.BenchCommand;
import dev.polyband.cli.run.DevicesCommand;
import dev.polyband.cli.run.EffectsCommand;
import dev.polyband.cli.run.LatencyCommand;
import dev.polyband.cli.run.LiveCommand;
import dev.polyband.cli.run.Lv2Command;
import dev.polyband.cli.run.ProcessCommand;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Interrupts;
import dev.polyband.design.DesignException;
import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.twochannel.LiftingSteps;
import dev.polyband.design.twochannel.TwoChannelDesign;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** The entry point. Exits with 0 on success, 2 for a wrong call and 1 for any other failure, after one line. */
@Command(
        name = "polyband",
        description = "Designs filter banks and runs them on audio.",
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        sortOptions = false,
        sortSynopsis = false,
        usageHelpWidth = 100)
public final class Main {
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Polyband " + Main.class.getPackage().getImplementationVersion()};
        }
    }

    /** In the order of the help. */
    private static final List<Class<?>> COMMANDS = List.of(
            ProcessCommand.class,
            LiveCommand.class,
            Lv2Command.class,
            LatencyCommand.class,
            BenchCommand.class,
            DesignCommand.class,
            InspectCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            SubbandCommands.Analyze.class,
            SubbandCommands.Synthesize.class,
            CodecCommands.Encode.class,
            CodecCommands.Decode.class,
            CompareCommand.class,
            SweepCommand.class,
            ListenCommand.class,
            ScoresCommand.class,
            BanksCommand.class,
            EffectsCommand.class,
            DevicesCommand.class);

    private Main() {}

    public static void main(String[] args) {
        String name = args.length == 0 ? "" : args[0];
        // No option is a date or a database, and looking those types up takes time.
        System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
        boolean wantsVersion = args.length == 1 && (name.equals("--version") || name.equals("-V"));
        CommandLine commandLine = wantsVersion ? new CommandLine(new Main()) : commandLine(name);
        commandLine.setOut(commandLine.getOut());
        System.setOut(System.err); // What a plugin prints must stay out of the results and the audio.
        Interrupts.exit(commandLine.execute(args));
    }

    /** Only the command that is named is loaded, since reading all of them would double the start-up. */
    static CommandLine commandLine(String name) {
        CommandLine commandLine = new CommandLine(new Main());
        COMMANDS.stream()
                .filter(type -> type.getAnnotation(Command.class).name().equals(name))
                .findAny()
                .ifPresentOrElse(commandLine::addSubcommand, () -> {
                    COMMANDS.forEach(commandLine::addSubcommand);
                    commandLine.addSubcommand("completion", new AutoComplete.GenerateCompletion());
                    Objects.requireNonNull(commandLine.getSubcommands().get("completion"))
                            .getCommandSpec()
                            .usageMessage()
                            .description("Prints a completion script for bash and zsh.");
                });
        commandLine
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false) // A file's name may start with @.
                .setParameterExceptionHandler((e, args) -> wrongCall(e));
        words(commandLine, TwoChannelDesign.Type.class);
        words(commandLine, LiftingSteps.class);
        words(commandLine, NonuniformDesign.Method.class);
        words(commandLine, ImportCommand.Family.class);
        return commandLine.setExecutionStrategy(parsed -> {
            try {
                return new CommandLine.RunLast().execute(parsed);
            } catch (CommandLine.ExecutionException e) {
                return failure(commandLine, Objects.requireNonNullElse(e.getCause(), e));
            } catch (OutOfMemoryError e) {
                return failure(commandLine, e);
            }
        });
    }

    /** Lets constants be written with hyphens. */
    private static <E extends Enum<E>> void words(CommandLine commandLine, Class<E> type) {
        List<String> words =
                Arrays.stream(type.getEnumConstants()).map(Console::word).toList();
        commandLine.registerConverter(type, text -> {
            int index = words.indexOf(text.toLowerCase(Locale.ROOT));
            if (index < 0) {
                throw new CommandLine.TypeConversionException(
                        "'" + text + "' is not one of " + String.join(", ", words));
            }
            return type.getEnumConstants()[index];
        });
    }

    private static int wrongCall(ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        String cause = e.getMessage() == null || e.getMessage().startsWith("Missing required subcommand")
                ? "name one of " + String.join(", ", command.subcommands().keySet())
                : e.getMessage();
        Console.line(e.getCommandLine(), cause + "; see `" + command.qualifiedName() + " --help`");
        return CommandLine.ExitCode.USAGE;
    }

    private static int failure(CommandLine commandLine, Throwable e) {
        boolean expected = e instanceof IOException
                || e instanceof DesignException
                || e instanceof IllegalArgumentException
                || e instanceof IllegalStateException;
        if (e instanceof OutOfMemoryError) {
            Console.line(commandLine, "out of memory; use a smaller block or bank, or raise -Xmx in POLYBAND_OPTS");
        } else {
            Console.line(commandLine, expected ? String.valueOf(e.getMessage()) : "internal error: " + e);
        }
        return e instanceof IllegalArgumentException ? CommandLine.ExitCode.USAGE : CommandLine.ExitCode.SOFTWARE;
    }
}
