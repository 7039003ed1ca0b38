package dev.polyband.cli.terminal;

import dev.polyband.design.Inspection;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Where a command prints: results to standard output, everything else to standard error. */
@Command
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class Console {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    private volatile @Nullable Consumer<String> diversion;

    /** Prints one line to standard error, whatever characters the user's text brought into it. */
    public static void line(CommandLine commandLine, String message) {
        commandLine.getErr().println("polyband: " + printable(message));
        commandLine.getErr().flush();
    }

    public static String printable(String text) {
        return text.replaceAll("\\R", " ").replaceAll("\\p{Cc}", "?");
    }

    public void result(String text) {
        command.commandLine().getOut().print(text);
        command.commandLine().getOut().flush();
    }

    public void note(String message) {
        Consumer<String> printer = diversion;
        if (printer == null) {
            line(command.commandLine(), message);
        } else {
            printer.accept("polyband: " + printable(message));
        }
    }

    /** Has notes and warnings printed by another, such as a line editor that must keep them clear of what is typed. */
    public void divert(@Nullable Consumer<String> printer) {
        diversion = printer;
    }

    public void warn(String message) {
        note("warning: " + message);
    }

    /** Returns a listener that stays quiet during short work, and then prints a line every two seconds at most. */
    public Consumer<String> progress() {
        long interval = TimeUnit.SECONDS.toNanos(2);
        AtomicLong next = new AtomicLong(System.nanoTime() + interval);
        return message -> {
            if (System.nanoTime() - next.get() > 0) {
                next.set(System.nanoTime() + interval);
                note(message);
            }
        };
    }

    /** Prints a bank's figures, and its warnings. */
    public void show(Inspection inspection, double sampleRateHz) {
        result(inspection.toText(sampleRateHz));
        inspection.warnings().forEach(this::warn);
    }

    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
