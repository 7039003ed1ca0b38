package dev.polyband.cli.design;

import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.nonuniform.NonuniformDesign.Method;
import java.io.IOException;
import java.util.Arrays;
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
    private static final String SCALES = "bark, erb, mel, octave or third-octave";

    @Option(
            names = "--decimations",
            paramLabel = "D",
            split = ",",
            description = "From the lowest band up; their reciprocals sum to 1.")
    private int @Nullable [] decimations;

    @Option(
            names = {"--scale", "--layout"},
            paramLabel = "SCALE",
            description = "Take the partition nearest to a scale instead: " + SCALES + ".")
    private @Nullable String scale;

    @Option(
            names = "--bands",
            paramLabel = "M",
            description = "With --scale, the number of bands (default: 24; 10 octaves, or the thirds that fit).")
    private @Nullable Integer bands;

    @Option(names = "--rate", paramLabel = "HZ", description = "With --scale, the sample rate (default: 48000).")
    private double rate = BankArgument.USUAL_RATE_HZ;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description = {
                "linear-phase (the default), eigenfilter (the default with --scale) or complex-eigenfilter.",
                "The last two join sections of cosine banks. Only complex-eigenfilter solves eigenproblems, as Argenti and Del Re do."
            })
    private @Nullable Method method;

    @Option(names = "--length", paramLabel = "N", description = "The longest filter's taps.")
    private @Nullable Integer length;

    @Option(
            names = "--transition",
            paramLabel = "W",
            description = "A linear-phase bank's roll-off, as a fraction of pi.")
    private @Nullable Double transition;

    @Option(
            names = "--attenuation",
            paramLabel = "DB",
            description = "The stopband to reach. Without --length, finds a length that does.")
    private @Nullable Double attenuationDb;

    @Mixin
    private BankOutput output;

    @Override
    public Integer call() throws IOException {
        NonuniformDesign design;
        if (decimations != null && scale == null && bands == null) {
            design = NonuniformDesign.of(Objects.requireNonNullElse(method, Method.LINEAR_PHASE), decimations);
        } else if (decimations == null && scale != null) {
            NonuniformDesign.Layout layout = layout(scale);
            design = NonuniformDesign.ofLayout(
                    Objects.requireNonNullElse(method, Method.EIGENFILTER),
                    layout,
                    Objects.requireNonNullElse(bands, layout.usualBandCount(rate)),
                    rate);
        } else {
            throw new IllegalArgumentException("give either --decimations, such as 2,6,3, or --scale with --bands");
        }
        Optional.ofNullable(length).ifPresent(design::length);
        Optional.ofNullable(transition).ifPresent(design::transition);
        Optional.ofNullable(attenuationDb).ifPresent(design::attenuationDb);
        return output.save(design.progress(output.progress())::design, rate);
    }

    private static NonuniformDesign.Layout layout(String name) {
        return Arrays.stream(NonuniformDesign.Layout.values())
                .filter(layout -> Console.word(layout).equalsIgnoreCase(name.replace('_', '-')))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("the scale must be " + SCALES + ", not '" + name + "'"));
    }
}
