package dev.polyband.cli.design;

import dev.polyband.design.Objective;
import dev.polyband.design.twochannel.LiftingSteps;
import dev.polyband.design.twochannel.TwoChannelDesign;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of a two-channel design, which trees share. */
@Command
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class TwoChannelOptions {
    @Option(
            names = "--type",
            paramLabel = "TYPE",
            description =
                    "qmf, orthogonal (the default), biorthogonal, allpass, allpass-perfect, allpass-equalized, rational or lifting.")
    private TwoChannelDesign.@Nullable Type type;

    @Option(names = "--length", paramLabel = "N", description = "The filters' order plus one.")
    private @Nullable Integer length;

    @Option(names = "--delay", paramLabel = "K", description = "An odd delay; less than N-1 gives a low-delay bank.")
    private @Nullable Integer delay;

    @Option(names = "--poles", paramLabel = "P", description = "Each rational filter's poles in z^2 (default: 2).")
    private @Nullable Integer poles;

    @Option(
            names = "--edge",
            paramLabel = "W",
            description = "Where the lowpass stopband starts, as a fraction of pi (default: 0.586).")
    private @Nullable Double edge;

    @Option(
            names = "--attenuation",
            paramLabel = "DB",
            description = "The stopband to reach. Without --length, finds the shortest bank that does.")
    private @Nullable Double attenuationDb;

    @Option(names = "--minimize", paramLabel = "energy|peak", description = "What to minimise in the stopbands.")
    private @Nullable Objective objective;

    @Option(
            names = "--max-distortion",
            paramLabel = "D",
            description = "The limit on the response's error, as an amplitude.")
    private @Nullable Double maxDistortion;

    @Option(
            names = "--max-ripple",
            paramLabel = "D",
            description = "The limit on each passband's error, as an amplitude.")
    private @Nullable Double maxRipple;

    @Option(names = "--perfect", description = "Reconstruct exactly.")
    private boolean perfect;

    @Option(
            names = "--steps",
            paramLabel = "STEPS",
            description = "The filters of the type lifting: allpass-fir (the default), allpass, fir or low-delay-fir.")
    private @Nullable LiftingSteps steps;

    @Option(
            names = "--highpass-length",
            paramLabel = "N",
            description = "A biorthogonal or rational highpass filter's own length.")
    private @Nullable Integer highpassLength;

    @Option(
            names = "--highpass-edge",
            paramLabel = "W",
            description = "Where its stopband ends (default: 1 less the edge).")
    private @Nullable Double highpassEdge;

    @Option(
            names = "--highpass-passband-edge",
            paramLabel = "W",
            description = "Where its passband starts (default: the edge).")
    private @Nullable Double highpassPassbandEdge;

    @Option(
            names = "--passband-edge",
            paramLabel = "W",
            description = "Where the lowpass passband ends (default: the highpass edge).")
    private @Nullable Double passbandEdge;

    @Spec
    private CommandSpec self;

    boolean isAnyGiven() {
        return self.options().stream()
                .anyMatch(option -> !option.originalStringValues().isEmpty());
    }

    boolean hasEdge() {
        return edge != null;
    }

    TwoChannelDesign design() {
        TwoChannelDesign design =
                TwoChannelDesign.of(Objects.requireNonNullElse(type, TwoChannelDesign.Type.ORTHOGONAL));
        Optional.ofNullable(length).ifPresent(design::length);
        Optional.ofNullable(delay).ifPresent(design::delay);
        Optional.ofNullable(poles).ifPresent(design::poles);
        Optional.ofNullable(edge).ifPresent(design::edge);
        Optional.ofNullable(attenuationDb).ifPresent(design::attenuationDb);
        Optional.ofNullable(objective).ifPresent(design::minimize);
        Optional.ofNullable(maxDistortion).ifPresent(design::maxDistortion);
        Optional.ofNullable(maxRipple).ifPresent(design::maxRipple);
        Optional.ofNullable(steps).ifPresent(design::steps);
        Optional.ofNullable(highpassLength).ifPresent(design::highpassLength);
        Optional.ofNullable(highpassEdge).ifPresent(design::highpassEdge);
        Optional.ofNullable(highpassPassbandEdge).ifPresent(design::highpassPassbandEdge);
        Optional.ofNullable(passbandEdge).ifPresent(design::passbandEdge);
        return perfect ? design.perfect() : design;
    }
}
