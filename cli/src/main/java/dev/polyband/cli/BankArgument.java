package dev.polyband.cli;

import dev.polyband.Bank;
import dev.polyband.design.Inspection;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The value of {@code --bank}. A file may have been edited, so it is tried before audio goes through it. */
final class BankArgument {
    private BankArgument() {}

    /** Returns the bank, after the warnings of {@code inspect} if it does not return its input. */
    static Bank load(String presetOrFile, CommandLine commandLine) throws IOException {
        Bank bank = Banks.load(presetOrFile);
        if (!Banks.presetNames().contains(presetOrFile)) {
            List<String> warnings = Inspection.roundTripWarnings(bank);
            if (!warnings.isEmpty()) {
                Console.line(commandLine, "warning: " + presetOrFile + ": " + String.join("; ", warnings));
            }
        }
        return bank;
    }

    /** Tries the files of a command that loads its banks by itself. A pipe is left alone, as it can be read only once. */
    static void check(CommandSpec command) {
        OptionSpec option = command.findOption("--bank");
        if (option == null
                || command.mixins().values().stream().anyMatch(m -> m.userObject() instanceof ChainOptions)) {
            return;
        }
        for (String name : option.stringValues()) {
            try {
                if (Files.isRegularFile(Path.of(name))) {
                    load(name, command.commandLine());
                }
            } catch (IOException | IllegalArgumentException unreadable) {
                // The command meets the same fault, and tells of it.
            }
        }
    }
}
