package dev.polyband.cli.design;

import dev.polyband.Bank;
import dev.polyband.design.modulated.CosineForm;
import dev.polyband.design.twochannel.Lattice;
import dev.polyband.design.twochannel.Lifting;
import dev.polyband.design.twochannel.LinearPhaseLattice;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that put an exact bank in a form that survives rounding. */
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

    @Option(
            names = "--integer",
            description =
                    "Run a two-channel bank's lifting steps from integers to integers, so that 16-bit audio returns bit for bit.")
    private boolean integer;

    /** Refuses what contradicts itself, which need not wait for a design. */
    void check() {
        if (form == null && bits != null && !integer) {
            throw new IllegalArgumentException("--bits needs --form lattice or --form lifting");
        }
        if (integer && form == Form.LATTICE) {
            throw new IllegalArgumentException("--integer runs the lifting form, not the lattice");
        }
    }

    TreeBank apply(TreeBank tree) {
        return TreeBank.of(
                tree.decimations(), tree.levels().stream().map(this::apply).toList());
    }

    TwoChannelBank apply(TwoChannelBank bank) {
        check();
        if (form == null && !integer) {
            return bank;
        }
        TwoChannelBank factored;
        if (form != Form.LATTICE) {
            Lifting lifting = bits == null ? Lifting.of(bank) : Lifting.of(bank).quantized(bits);
            factored = integer ? lifting.integerBank() : lifting.bank();
        } else if (LinearPhaseLattice.suits(bank)) {
            LinearPhaseLattice lattice = LinearPhaseLattice.of(bank);
            factored = (bits == null ? lattice : lattice.quantized(bits)).bank();
        } else {
            factored = (bits == null ? Lattice.of(bank) : Lattice.of(bank).quantized(bits)).bank();
        }
        return factored.withRequest(merged(bank, factored));
    }

    /** Tells whether a cosine bank's length must be a multiple of twice its bands. */
    boolean needsWholeBlocks() {
        return form == Form.LATTICE || bits != null;
    }

    ModulatedBank apply(ModulatedBank bank) {
        if (integer) {
            throw new IllegalArgumentException("--integer is for two-channel banks, wavelets and trees");
        }
        if (form == null) {
            return bank;
        }
        CosineForm exact = form == Form.LATTICE ? CosineForm.lattice(bank) : CosineForm.lifting(bank);
        ModulatedBank factored = (bits == null ? exact : exact.quantized(bits)).bank();
        return factored.withRequest(merged(bank, factored));
    }

    /** The coefficients of an earlier factoring no longer hold. */
    private Map<String, String> merged(Bank before, Bank factored) {
        Map<String, String> request = new LinkedHashMap<>(before.request());
        request.keySet().removeIf(name -> name.matches("bits|.*(lattice|lifting).*"));
        if (bits != null) {
            request.put("bits", bits.toString());
        }
        request.putAll(factored.request());
        return request;
    }
}
