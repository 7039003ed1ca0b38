package dev.polyband.cli;

import dev.polyband.design.twochannel.Lattice;
import dev.polyband.design.twochannel.Lifting;
import dev.polyband.tree.TwoChannelBank;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that put a two-channel bank in a form that survives rounding. */
@Command
final class FormOptions {
    private enum Form {
        LATTICE,
        LIFTING
    }

    @Option(
            names = "--form",
            paramLabel = "lattice|lifting",
            description = "Factor an exact FIR bank, and list the coefficients.")
    private @Nullable Form form;

    @Option(
            names = "--bits",
            paramLabel = "B",
            description = "Round those to B bits after the point. The bank stays exact.")
    private @Nullable Integer bits;

    TwoChannelBank apply(TwoChannelBank bank) {
        if (form == null) {
            if (bits != null) {
                throw new IllegalArgumentException("--bits needs --form lattice or --form lifting");
            }
            return bank;
        }
        TwoChannelBank factored = form == Form.LATTICE
                ? (bits == null ? Lattice.of(bank) : Lattice.of(bank).quantized(bits)).bank()
                : (bits == null ? Lifting.of(bank) : Lifting.of(bank).quantized(bits)).bank();
        Map<String, String> request = new LinkedHashMap<>(bank.request());
        request.putAll(factored.request());
        return factored.withRequest(request);
    }
}
