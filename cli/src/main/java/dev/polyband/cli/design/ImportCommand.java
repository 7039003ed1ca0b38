package dev.polyband.cli.design;

import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.design.modulated.PrototypeImport;
import dev.polyband.modulated.MdftBank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = {
            "Makes a bank file from a prototype in a text file.",
            "It scales the taps, and finds the band count and the delay unless they are given."
        })
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class ImportCommand implements Callable<Integer> {
    public enum Family {
        COSINE,
        OVERSAMPLED,
        MDFT,
        TWO_CHANNEL
    }

    @Parameters(index = "0", paramLabel = "FAMILY", description = "cosine, oversampled, mdft or two-channel.")
    private Family family;

    @Parameters(index = "1", paramLabel = "FILE", description = "One column or one row of taps.")
    private Path file;

    @Option(names = "--bands", paramLabel = "M", description = "The number of bands.")
    private @Nullable Integer bands;

    @Option(names = "--delay", paramLabel = "K", description = "The delay: twice the prototype's centre.")
    private @Nullable Integer delay;

    @Option(names = "--oversampling", paramLabel = "2|4", description = "For an oversampled bank (default: 2).")
    private @Nullable Integer oversampling;

    @Option(names = "--synthesis", paramLabel = "FILE", description = "A cosine bank's own prototype for synthesis.")
    private @Nullable Path synthesis;

    @Mixin
    private BankOutput output;

    @Override
    public Integer call() throws IOException {
        if (family != Family.OVERSAMPLED && oversampling != null) {
            throw new IllegalArgumentException("only an oversampled bank takes --oversampling");
        }
        if (family != Family.COSINE && synthesis != null) {
            throw new IllegalArgumentException("only a cosine bank takes --synthesis");
        }
        Overwrites.refuse(file.toString(), output.file());
        if (synthesis != null) {
            Overwrites.refuse(synthesis.toString(), output.file());
        }
        PrototypeImport second = synthesis == null ? null : PrototypeImport.read(synthesis);
        PrototypeImport taps = PrototypeImport.read(file);
        Optional.ofNullable(bands)
                .map(count -> family == Family.MDFT ? DesignCommand.Mdft.half(count) : count)
                .ifPresent(taps::bands);
        Optional.ofNullable(delay).ifPresent(taps::delay);
        int factor = Objects.requireNonNullElse(oversampling, 2);
        return output.save(() -> switch (family) {
            case COSINE -> second == null ? taps.cosine() : taps.cosine(second);
            case OVERSAMPLED -> taps.oversampled(factor);
            case MDFT -> MdftBank.of(taps.cosine());
            case TWO_CHANNEL -> taps.twoChannel();
        });
    }
}
