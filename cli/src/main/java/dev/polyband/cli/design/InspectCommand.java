package dev.polyband.cli.design;

import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.design.Inspection;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "inspect", description = "Measures a bank from its coefficients.")
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class InspectCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(
            paramLabel = "BANK",
            arity = "1..*",
            description = "A preset's name or a bank file. A report lays several over each other.")
    private List<String> banks;

    @Option(names = "--json", description = "Print JSON, with every band's edges.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page with plots.")
    private @Nullable Path report;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate for Hz and ms (default: 48000).")
    private double rate = BankArgument.USUAL_RATE_HZ;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        Map<String, Inspection> inspections = new LinkedHashMap<>();
        for (String bank : banks) {
            inspections.put(name(bank), Inspection.of(Banks.load(bank)));
        }
        if (report != null) {
            write(report, inspections);
        }
        if (json) {
            String objects = inspections.values().stream()
                    .map(one -> one.toJson(rate).strip())
                    .collect(Collectors.joining(",\n"));
            console.result(banks.size() == 1 ? objects + "\n" : "[" + objects + "]\n");
        } else if (banks.size() == 1) {
            inspections.values().forEach(one -> console.show(one, rate));
        } else {
            inspections.forEach((name, one) -> {
                console.result(Console.printable(name) + "\n" + one.toText(rate) + "\n");
                one.warnings().forEach(warning -> console.warn(name + ": " + warning));
            });
        }
        return 0;
    }

    /** A file goes by its name alone, unless another has the same. */
    private String name(String bank) {
        UnaryOperator<String> last = path -> String.valueOf(Path.of(path).getFileName());
        return banks.stream().map(last).filter(last.apply(bank)::equals).count() == 1 ? last.apply(bank) : bank;
    }

    private void write(Path page, Map<String, Inspection> inspections) throws IOException {
        for (String bank : banks) {
            Overwrites.refuse(bank, page);
        }
        overwrites.requireFormat(page, "html", "htm");
        overwrites.confirmData(page);
        if (inspections.size() == 1) {
            inspections.values().iterator().next().writeReport(page, name(banks.get(0)), rate);
        } else {
            Inspection.writeComparison(page, inspections, rate);
        }
    }
}
