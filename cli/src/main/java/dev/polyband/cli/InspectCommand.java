package dev.polyband.cli;

import dev.polyband.design.Inspection;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Measures a bank from its coefficients.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class InspectCommand implements Callable<Integer> {
    static final double USUAL_RATE_HZ = 48_000;

    @Mixin
    private Console console;

    @Parameters(paramLabel = "BANK", description = "A preset's name or a bank file.")
    private String bank;

    @Option(names = "--json", description = "Print JSON, with every band's edges.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page with plots.")
    private @Nullable Path report;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate for Hz and ms (default: 48000).")
    private double rate = USUAL_RATE_HZ;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        Inspection inspection = Inspection.of(Banks.load(bank));
        if (report != null) {
            Overwrites.refuse(bank, report);
            overwrites.confirmData(report);
            inspection.writeReport(report, String.valueOf(Path.of(bank).getFileName()), rate);
        }
        if (json) {
            console.result(inspection.toJson(rate));
        } else {
            console.show(inspection, rate);
        }
        return 0;
    }
}
