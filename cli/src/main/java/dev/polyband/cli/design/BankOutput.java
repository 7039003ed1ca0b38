package dev.polyband.cli.design;

import dev.polyband.Bank;
import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.design.Inspection;
import dev.polyband.internal.StagedFile;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The bank file that a command makes. */
@Command
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class BankOutput {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "BANK.json",
            required = true,
            description = "The bank file to write.")
    private Path file;

    @Mixin
    private Overwrites overwrites;

    @Mixin
    private Console console;

    /** Makes a bank, once it is clear that the file can be written; then saves it and prints its figures. */
    int save(Supplier<Bank> maker) throws IOException {
        return save(maker, BankArgument.USUAL_RATE_HZ);
    }

    int save(Supplier<Bank> maker, double sampleRateHz) throws IOException {
        overwrites.confirmData(file);
        StagedFile.checkWritable(file);
        Bank bank = maker.get();
        Inspection inspection = Inspection.of(bank);
        Banks.write(bank, file);
        console.show(inspection, sampleRateHz);
        return 0;
    }

    Consumer<String> progress() {
        return console.progress();
    }

    Path file() {
        return file;
    }
}
