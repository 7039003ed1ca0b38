package dev.polyband.cli.design;

import dev.polyband.Bank;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.design.twochannel.Wavelets;
import dev.polyband.io.Banks;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The designs that are made of two-channel banks. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class TreeCommands {
    private TreeCommands() {}

    @Command(name = "two-channel", description = "A lowpass and a highpass band, FIR or IIR.")
    static final class TwoChannel implements Callable<Integer> {

        @Mixin
        private TwoChannelOptions options;

        @Mixin
        private FormOptions form;

        @Mixin
        private BankOutput output;

        @Override
        public Integer call() throws IOException {
            return output.save(() -> form.apply(options.design().design()));
        }
    }

    @Command(name = "wavelet", description = "A wavelet's two-channel bank, or its octave bank.")
    static final class Wavelet implements Callable<Integer> {

        @Option(
                names = "--name",
                paramLabel = "NAME",
                required = true,
                description = "haar, db1 to db20, sym2 to sym20, coif1 to coif17, cdf53 or cdf97.")
        private String name;

        @Option(names = "--levels", paramLabel = "L", description = "Split the lowest band this many times.")
        private @Nullable Integer levels;

        @Mixin
        private FormOptions form;

        @Mixin
        private BankOutput output;

        @Override
        public Integer call() throws IOException {
            TwoChannelBank pair = form.apply(Wavelets.named(name));
            return output.save(() -> levels == null ? pair : TreeBank.octave(levels, List.of(pair)));
        }
    }

    /** What trees of every shape take. */
    abstract static class Shaped implements Callable<Integer> {

        @Option(
                names = "--levels",
                paramLabel = "L",
                description = "How often a band is halved (default: 3 for a tree, 5 for octaves).")
        @Nullable
        Integer levels;

        @Option(
                names = "--from",
                paramLabel = "BANK",
                description =
                        "A two-channel bank or a wavelet's name. Repeat it for one a level; the last serves the rest.")
        private List<String> from = new ArrayList<>();

        @Option(
                names = "--transition",
                paramLabel = "W",
                description = "Design each level so that every transition is this wide, as a fraction of pi.")
        private @Nullable Double transition;

        @Mixin
        private TwoChannelOptions options;

        @Mixin
        private FormOptions form;

        @Mixin
        private BankOutput output;

        abstract TreeBank build(List<TwoChannelBank> banks);

        @Override
        public Integer call() throws IOException {
            if (!from.isEmpty() && (transition != null || options.isAnyGiven())) {
                throw new IllegalArgumentException("--from names finished banks, so it takes no options of a design");
            }
            if (transition != null && options.hasEdge()) {
                throw new IllegalArgumentException("give --transition or --edge, not both");
            }
            List<TwoChannelBank> given = new ArrayList<>();
            for (String name : from) {
                given.add(load(name));
            }
            // The shape is checked before anything is designed.
            int[] shape = build(List.of(Wavelets.named("haar"))).decimations();
            int depth = Integer.numberOfTrailingZeros(Arrays.stream(shape).max().orElseThrow());
            return output.save(() -> form.apply(
                    !given.isEmpty()
                            ? build(given)
                            : transition == null
                                    ? options.design().designTree(shape)
                                    : build(options.design().designLevels(depth, transition))));
        }

        private TwoChannelBank load(String name) throws IOException {
            if (name.matches("haar|(db|sym|coif|cdf|bior)[\\d.]+") && !Files.exists(Path.of(name))) {
                return Wavelets.named(name);
            }
            Overwrites.refuse(name, output.file());
            Bank bank = Banks.load(name);
            if (bank instanceof TwoChannelBank pair) {
                return pair;
            }
            throw new IllegalArgumentException(name + " is a " + bank.family() + " bank, not a two-channel one");
        }
    }

    @Command(name = "tree", description = "Two-channel banks in a tree: 2^L equal bands, or any shape.")
    static final class Tree extends Shaped {
        @Option(
                names = "--decimations",
                paramLabel = "D",
                split = ",",
                description = "Any shape, from the lowest band up, such as 8,8,4,2.")
        private int @Nullable [] decimations;

        @Override
        TreeBank build(List<TwoChannelBank> banks) {
            if (decimations != null && levels != null) {
                throw new IllegalArgumentException("give --levels or --decimations, not both");
            }
            return decimations == null
                    ? TreeBank.uniform(Objects.requireNonNullElse(levels, 3), banks)
                    : TreeBank.of(decimations, banks);
        }
    }

    @Command(name = "octave", description = "A tree that halves only its lowest band: L + 1 bands.")
    static final class Octave extends Shaped {
        @Override
        TreeBank build(List<TwoChannelBank> banks) {
            return TreeBank.octave(Objects.requireNonNullElse(levels, 5), banks);
        }
    }
}
