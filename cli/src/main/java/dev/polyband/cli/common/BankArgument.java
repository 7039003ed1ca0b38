package dev.polyband.cli.common;

import dev.polyband.Bank;
import dev.polyband.cli.terminal.Console;
import dev.polyband.coding.Codec;
import dev.polyband.design.Inspection;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine;

/** The value of {@code --bank}. A file may have been edited, so it is tried before audio goes through it. */
public final class BankArgument {
    /** The bank of {@code analyze}, unless one is named. */
    public static final String FOR_ANALYSIS = "cosine-32";

    /** Stands for the codec's own bank, which follows the signal. */
    public static final String ADAPTIVE = "adaptive";

    /** The rate at which a bank is described in Hz and ms, unless one is named. */
    public static final double USUAL_RATE_HZ = 48_000;

    private BankArgument() {}

    /** Returns the codec on a bank, or the adaptive one. */
    public static Codec codec(String name, CommandLine commandLine) throws IOException {
        return name.equals(ADAPTIVE) ? Codec.adaptive() : Codec.of(load(name, commandLine));
    }

    /** Returns the bank, after the warnings of {@code inspect} if it does not return its input. */
    public static Bank load(String presetOrFile, CommandLine commandLine) throws IOException {
        Bank bank = Banks.load(presetOrFile);
        if (!Banks.presetNames().contains(presetOrFile)) {
            List<String> warnings = Inspection.roundTripWarnings(bank);
            if (!warnings.isEmpty()) {
                Console.line(commandLine, "warning: " + presetOrFile + ": " + String.join("; ", warnings));
            }
        }
        return bank;
    }
}
