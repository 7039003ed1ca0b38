package dev.polyband.cli.design;

import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.design.Export;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes a bank's coefficients for other programs.")
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class ExportCommand implements Callable<Integer> {
    @Parameters(paramLabel = "BANK", description = "A preset's name or a bank file.")
    private String bank;

    @Option(
            names = "--as",
            paramLabel = "taps|filters|structure|npz|c",
            required = true,
            description =
                    "The prototype as text, every band's filters as JSON, the sections, steps and levels as JSON, all for NumPy, or a C header.")
    private Export format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The file to write.")
    private Path file;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        Overwrites.refuse(bank, file);
        overwrites.confirmData(file);
        format.write(Banks.load(bank), file);
        return 0;
    }
}
