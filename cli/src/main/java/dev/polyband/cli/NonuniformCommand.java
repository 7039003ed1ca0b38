package dev.polyband.cli;

import dev.polyband.Scale;
import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.nonuniform.NonuniformDesign.Method;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "nonuniform",
        description = "Bands of unequal width: any integer partition, or one that follows the ear.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class NonuniformCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Option(
            names = "--decimations",
            paramLabel = "D",
            split = ",",
            description = "From the lowest band up; their reciprocals sum to 1.")
    private int @Nullable [] decimations;

    @Option(
            names = {"--scale", "--layout"},
            paramLabel = "bark|erb",
            description = "Take the partition nearest to this scale instead.")
    private @Nullable Scale scale;

    @Option(names = "--bands", paramLabel = "M", description = "With --scale, the number of bands (default: 24).")
    private @Nullable Integer bands;

    @Option(names = "--rate", paramLabel = "HZ", description = "With --scale, the sample rate (default: 48000).")
    private double rate = InspectCommand.USUAL_RATE_HZ;

    @Option(
            names = "--method",
            paramLabel = "linear-phase|eigenfilter",
            description = "Default: linear-phase, or with --scale, eigenfilter.")
    private @Nullable Method method;

    @Option(names = "--length", paramLabel = "N", description = "The longest filter's taps.")
    private @Nullable Integer length;

    @Option(
            names = "--transition",
            paramLabel = "W",
            description = "A linear-phase bank's roll-off, as a fraction of pi.")
    private @Nullable Double transition;

    @Mixin
    private BankOutput output;

    @Override
    public Integer call() throws IOException {
        NonuniformDesign design;
        if (decimations != null && scale == null && bands == null) {
            design = NonuniformDesign.of(Objects.requireNonNullElse(method, Method.LINEAR_PHASE), decimations);
        } else if (decimations == null && scale != null) {
            design = NonuniformDesign.ofScale(
                    Objects.requireNonNullElse(method, Method.EIGENFILTER),
                    scale,
                    Objects.requireNonNullElse(bands, 24),
                    rate);
        } else {
            throw new IllegalArgumentException("give either --decimations, such as 2,6,3, or --scale with --bands");
        }
        Optional.ofNullable(length).ifPresent(design::length);
        Optional.ofNullable(transition).ifPresent(design::transition);
        return output.save(design.progress(console.progress())::design, console, rate);
    }
}
