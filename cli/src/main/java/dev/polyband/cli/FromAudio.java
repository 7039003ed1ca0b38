package dev.polyband.cli;

import dev.polyband.Bank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command that turns an audio file into something else. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
abstract class FromAudio implements Callable<Integer> {
    @Mixin
    Console console;

    @Parameters(index = "0", paramLabel = "IN", description = "The audio file to read.")
    Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The file to write.")
    Path output;

    @Option(
            names = "--bank",
            paramLabel = "BANK",
            description = "A preset's name or a bank file (default: " + BankArgument.FOR_CODING + ").")
    private String bank = BankArgument.FOR_CODING;

    @Mixin
    private Overwrites overwrites;

    @Spec
    private CommandSpec command;

    /** Checks the outputs, of which there may be a second, and returns the bank. */
    Bank start(@Nullable Path second) throws IOException {
        Overwrites.refuse(input.toString(), output);
        Overwrites.refuse(bank, output);
        overwrites.confirmData(output, second);
        VectorModule.load();
        return BankArgument.load(bank, command.commandLine());
    }
}
