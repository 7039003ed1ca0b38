package dev.polyband.cli;

import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.twochannel.TwoChannelDesign;
import java.util.Locale;
import java.util.List;
import java.util.Arrays;

import dev.polyband.design.DesignException;
import java.io.IOException;
import java.util.Objects;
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
        usageHelpWidth = 100,
        subcommands = {
            ProcessCommand.class,
            LiveCommand.class,
            LatencyCommand.class,
            DesignCommand.class,
            InspectCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            Listings.BanksCommand.class,
            EffectsCommand.class,
            Listings.DevicesCommand.class
        })
public final class Main {
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Polyband " + Main.class.getPackage().getImplementationVersion()};
        }
    }

    private Main() {}

    public static void main(String[] args) {
        int code = commandLine().execute(args);
        Interrupts.exit(code);
    }

    static CommandLine commandLine() {
        CommandLine commandLine = new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false) // A file's name may start with @.
                .setParameterExceptionHandler((e, args) -> wrongCall(e));
        words(commandLine, TwoChannelDesign.Type.class);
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
 List<String> words = Arrays.stream(type.getEnumConstants()).map(Console::word).toList();
 commandLine.registerConverter(type, text -> {
  int index = words.indexOf(text.toLowerCase(Locale.ROOT));
  if (index < 0) { throw new CommandLine.TypeConversionException("'" + text + "' is not one of " + String.join(", ", words)); }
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
