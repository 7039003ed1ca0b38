package dev.polyband.cli.design;

import dev.polyband.Bank;
import dev.polyband.Decimals;
import dev.polyband.design.Objective;
import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.design.modulated.PrototypeMethod;
import dev.polyband.design.modulated.Windows;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that cosine and oversampled designs share. */
@Command
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class ModulatedOptions {
    @Option(names = "--bands", paramLabel = "M", required = true, description = "The number of bands, 2 to 4096.")
    private int bands;

    @Mixin
    private BankOutput output;

    @Option(names = "--length", paramLabel = "N", description = "The prototype's taps.")
    private @Nullable Integer length;

    @Option(
            names = "--delay",
            paramLabel = "K",
            description = "The delay in samples; N-1, the default, is linear phase.")
    private @Nullable Integer delay;

    @Option(
            names = "--attenuation",
            paramLabel = "DB",
            description = "The stopband to reach. Without --length, finds the shortest bank that does.")
    private @Nullable Double attenuationDb;

    @Option(names = "--edge", paramLabel = "W", description = "Where the stopband starts, as a fraction of pi.")
    private @Nullable Double edge;

    @Option(
            names = "--stopband",
            paramLabel = "W:WEIGHT",
            split = ",",
            description = "Weighted stopbands, each from W to the next.")
    private List<String> stopbands = new ArrayList<>();

    @Option(
            names = "--method",
            paramLabel = "optimal|nguyen|eigenfilter",
            description = "The method (default: optimal).")
    private @Nullable PrototypeMethod method;

    @Option(
            names = "--minimize",
            paramLabel = "energy|peak|balanced",
            description = "What to minimise in the stopband.")
    private @Nullable Objective objective;

    @Option(
            names = "--max-distortion",
            paramLabel = "D1",
            description = "The limit on the unaliased response's error, as an amplitude.")
    private @Nullable Double maxDistortion;

    @Option(names = "--max-alias", paramLabel = "D2", description = "The limit on each aliasing term, as an amplitude.")
    private @Nullable Double maxAlias;

    @Option(names = "--max-peak", paramLabel = "AMPLITUDE", description = "The limit on the stopband, as an amplitude.")
    private @Nullable Double maxPeak;

    @Option(
            names = "--max-overshoot",
            paramLabel = "DB",
            description = "The limit on a low-delay prototype's rise above its gain at 0.")
    private @Nullable Double maxOvershootDb;

    @Option(
            names = "--max-tilt",
            paramLabel = "DB",
            description = "The limit on a low-delay cosine bank's gain error at DC and Nyquist.")
    private @Nullable Double maxTiltDb;

    @Option(names = "--perfect", description = "Reconstruct exactly.")
    private boolean perfect;

    @Option(
            names = "--window",
            paramLabel = "sine|kbd",
            description = "Take this MDCT window of 2M taps as the prototype. The bank is exact.")
    private @Nullable Window window;

    @Option(names = "--alpha", paramLabel = "A", description = "The shape of the kbd window (default: 4).")
    private @Nullable Double alpha;

    @Option(
            names = "--synthesis-length",
            paramLabel = "N",
            description = "Give a cosine bank's synthesis a prototype of its own.")
    private @Nullable Integer synthesisLength;

    @Mixin
    private FormOptions form;

    @Spec
    private CommandSpec self;

    private enum Window {
        SINE,
        KBD
    }

    /** {@code halving} is 2 where {@code --bands} counts twice the prototype's bands, and otherwise 1. */
    int run(IntFunction<ModulatedDesign> family, int halving, Function<ModulatedBank, Bank> finish) throws IOException {
        ModulatedDesign design = family.apply(bands).progress(output.progress());
        form.check();
        if (alpha != null && window != Window.KBD) {
            throw new IllegalArgumentException("--alpha needs --window kbd");
        }
        if (window != null) {
            ModulatedBank bank = windowed(bands / halving);
            return output.save(() -> finish.apply(form.apply(bank)));
        }
        Optional.ofNullable(length).ifPresent(design::length);
        Optional.ofNullable(synthesisLength).ifPresent(design::synthesisLength);
        Optional.ofNullable(delay).ifPresent(design::delay);
        Optional.ofNullable(attenuationDb).ifPresent(design::attenuationDb);
        Optional.ofNullable(edge).ifPresent(design::edge);
        stopbands.forEach(text -> addStopband(design, text));
        Optional.ofNullable(method).ifPresent(design::method);
        Optional.ofNullable(objective).ifPresent(design::minimize);
        Optional.ofNullable(maxDistortion).ifPresent(design::maxDistortion);
        Optional.ofNullable(maxAlias).ifPresent(design::maxAlias);
        Optional.ofNullable(maxPeak).ifPresent(design::maxPeak);
        Optional.ofNullable(maxOvershootDb).ifPresent(design::maxOvershootDb);
        Optional.ofNullable(maxTiltDb).ifPresent(design::maxTiltDb);
        if (perfect) {
            design.perfect();
        }
        return output.save(() -> finish.apply(form.apply(fittingTheForm(design))));
    }

    /** The shortest bank may have a length that its form cannot take. */
    private ModulatedBank fittingTheForm(ModulatedDesign design) {
        ModulatedBank bank = design.design();
        int missing = Math.floorMod(-bank.prototype().length, 2 * bank.bandCount());
        return missing > 0 && perfect && length == null && delay == null && form.needsWholeBlocks()
                ? design.length(bank.prototype().length + missing).design()
                : bank;
    }

    private ModulatedBank windowed(int count) {
        boolean steered = self.options().stream()
                .filter(option -> !option.originalStringValues().isEmpty())
                .anyMatch(option -> option.longestName()
                        .matches("--(attenuation|edge|stopband|method|minimize|max-.*|synthesis-length)"));
        if (steered || (length != null && length != 2 * count) || (delay != null && delay != 2 * count - 1)) {
            throw new IllegalArgumentException("--window fixes the prototype, at " + 2 * count
                    + " taps, so it takes no other length, delay, limit or method");
        }
        return window == Window.SINE
                ? Windows.sine(count)
                : Windows.kbd(count, Objects.requireNonNullElse(alpha, Windows.USUAL_ALPHA));
    }

    private static void addStopband(ModulatedDesign design, String text) {
        double[] parts = Arrays.stream(text.split(":", 2))
                .mapToDouble(part -> Decimals.parse(part)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "'" + text + "' is not a stopband; write it like 0.43:1.5")))
                .toArray();
        design.stopband(parts[0], parts.length > 1 ? parts[1] : 1);
    }
}
