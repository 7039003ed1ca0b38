package dev.polyband.cli.research;

import dev.polyband.Bank;
import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.common.VectorModule;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.Codec;
import dev.polyband.coding.Corpus;
import dev.polyband.coding.SubbandFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The commands between audio and NumPy archives. */
public final class SubbandCommands {
    private SubbandCommands() {}

    @Command(
            name = "analyze",
            customSynopsis = {"polyband analyze IN OUT [OPTION]...", "       polyband analyze IN... FOLDER [OPTION]..."
            },
            description = "Writes the subbands of audio files as NumPy archives (.npz).")
    @SuppressWarnings("NullAway.Init") // picocli fills the fields in.
    public static final class Analyze implements Callable<Integer> {
        @Mixin
        private Console console;

        @Parameters(
                arity = "2..*",
                paramLabel = "IN OUT",
                hideParamSyntax = true,
                description = "Audio files or folders, and then the file or the folder to write.")
        private List<String> names;

        @Option(
                names = "--bank",
                paramLabel = "BANK",
                description = "A preset's name or a bank file (default: " + BankArgument.FOR_ANALYSIS + ").")
        private String bankName = BankArgument.FOR_ANALYSIS;

        @Option(
                names = "--png",
                paramLabel = "FILE",
                description = "Also draw the bands' levels over time. For several inputs, it names a folder.")
        private @Nullable Path picture;

        @Mixin
        private Overwrites overwrites;

        @Spec
        private CommandSpec command;

        @Override
        public Integer call() throws IOException {
            List<Path> inputs =
                    names.stream().limit(names.size() - 1L).map(Path::of).toList();
            String last = names.get(inputs.size());
            Path output = Path.of(last);
            if (last.endsWith("/")
                    || last.endsWith(File.separator)
                    || inputs.size() > 1
                    || Files.isDirectory(inputs.get(0))
                    || Files.isDirectory(output)) {
                return folder(inputs, output);
            }
            if (picture != null) {
                Overwrites.refuse(inputs.get(0).toString(), picture);
                overwrites.requireFormat(picture, "png");
            }
            Bank bank = start(inputs.get(0), output, picture);
            SubbandFiles.analyze(inputs.get(0), bank, output, picture).forEach(console::warn);
            console.note("wrote " + output + ": band0 to band" + (bank.bandCount() - 1));
            return 0;
        }

        private Bank start(Path input, @Nullable Path... outputs) throws IOException {
            for (Path output : outputs) {
                if (output != null) {
                    Overwrites.refuse(input.toString(), output);
                    Overwrites.refuse(bankName, output);
                }
            }
            overwrites.confirmData(outputs);
            VectorModule.load();
            return BankArgument.load(bankName, command.commandLine());
        }

        private int folder(List<Path> inputs, Path folder) throws IOException {
            requireFolder(folder);
            if (picture != null) {
                requireFolder(picture);
            }
            List<Corpus.Item> items = new ArrayList<>();
            Map<Path, Path> sources = new HashMap<>();
            for (Corpus.Item item : Batch.find(inputs, folder, console).items()) {
                Path output = folder.resolve(item.renamed("npz"));
                Path rival = sources.putIfAbsent(output, item.file());
                if (rival != null) {
                    throw new IllegalArgumentException(
                            item.file() + " and " + rival + " would both end up as " + output + "; rename one");
                }
                if (overwrites.keepsExisting() && outputs(item, folder).stream().anyMatch(Files::exists)) {
                    console.warn("what " + item.file() + " would become is there already, and was left as it is");
                } else {
                    items.add(item);
                }
            }
            Path[] outputs = items.stream()
                    .flatMap(item -> outputs(item, folder).stream())
                    .toArray(Path[]::new);
            Bank bank = start(inputs.get(0), outputs);
            Batch.requireAll(Batch.run(items, console, item -> {
                List<Path> own = outputs(item, folder);
                for (Path output : own) {
                    Files.createDirectories(output.toAbsolutePath().resolveSibling(""));
                }
                SubbandFiles.analyze(item.file(), bank, own.get(0), picture == null ? null : own.get(1))
                        .forEach(console::warn);
                return own;
            }));
            console.note("wrote " + items.size() + (items.size() == 1 ? " archive" : " archives") + " to " + folder
                    + ": band0 to band" + (bank.bandCount() - 1));
            return 0;
        }

        private List<Path> outputs(Corpus.Item item, Path folder) {
            Path archive = folder.resolve(item.renamed("npz"));
            return picture == null ? List.of(archive) : List.of(archive, picture.resolve(item.renamed("png")));
        }

        /** A wildcard without an output would otherwise take the last file for one. */
        private static void requireFolder(Path folder) {
            if (!Files.isDirectory(folder)
                    && (Files.exists(folder) || folder.toString().matches("(?is)-|.*\\.(npz|png)"))) {
                throw new IllegalArgumentException(
                        "several inputs or a directory need a folder to write to, not " + folder);
            }
        }
    }

    @Command(name = "synthesize", description = "Makes audio of such an archive, which NumPy may have changed.")
    public static final class Synthesize extends ToAudio {
        @Override
        Codec.Decoded run() throws IOException {
            return SubbandFiles.synthesize(input, output, encoding);
        }
    }
}
