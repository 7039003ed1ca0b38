package dev.polyband.cli.terminal;

import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Keeps a slip of the hand from replacing a file. With nobody to ask, it refuses what may be a recording's only copy. */
@Command
public final class Overwrites {
    @Option(
            names = {"-y", "--force"},
            description = "Replace existing files without asking, also original recordings.")
    private boolean force;

    @Option(names = "--no-clobber", description = "Never replace an existing file.")
    private boolean noClobber;

    /** Refuses to replace an input with something of another kind, even by force. */
    public static void refuse(String input, Path output) throws IOException {
        if (Files.isRegularFile(Path.of(input)) && Files.exists(output) && Files.isSameFile(Path.of(input), output)) {
            throw new IllegalArgumentException("the output " + output + " would replace an input; name another file");
        }
    }

    public boolean isForced() {
        return force;
    }

    public boolean keepsExisting() {
        if (force && noClobber) {
            throw new IllegalArgumentException("--force and --no-clobber contradict each other; give one");
        }
        return noClobber;
    }

    /** Returns if these files, which will hold no audio, may be written. Nulls are left out. */
    public void confirmData(@Nullable Path... outputs) throws IOException {
        List<Path> named = Arrays.stream(outputs).filter(Objects::nonNull).toList();
        for (Path output : named) {
            refuseAudio(output);
        }
        ask(named);
    }

    /** Refuses a name whose extension promises another format than those given. */
    public void requireFormat(Path output, String... extensions) throws IOException {
        refuseAudio(output);
        String name = String.valueOf(output.getFileName());
        if (name.matches(".+\\.\\p{Alpha}\\w*") && !name.matches("(?i).*\\.(" + String.join("|", extensions) + ")")) {
            throw new IllegalArgumentException(output + " can only be written as "
                    + extensions[0].toUpperCase(Locale.ROOT) + "; end its name in ." + extensions[0]);
        }
    }

    private void refuseAudio(Path output) throws IOException {
        if (!force && !output.toString().equals("-") && AudioReader.isAudioFile(output)) {
            throw new IllegalArgumentException(
                    output + " is an audio file, and would be lost; name another output, or add --force");
        }
    }

    /** Returns if these files may be written, after one question at most. */
    public void confirm(List<Path> outputs) throws IOException {
        if (!ask(outputs)) {
            for (Path output : outputs) {
                AudioWriter.checkReplaceable(output);
            }
        }
    }

    /** Tells whether the user has agreed to replace these files, and throws if the answer is no. */
    public boolean ask(List<Path> outputs) throws IOException {
        List<Path> existing = outputs.stream()
                .filter(file -> !file.toString().equals("-") && Files.isRegularFile(file))
                .toList();
        boolean keeps = keepsExisting();
        if (existing.isEmpty() || force) {
            return force;
        }
        String which = existing.get(0) + (existing.size() == 1 ? "" : " and " + (existing.size() - 1) + " more");
        if (keeps) {
            throw new IOException(which + " would be replaced, which --no-clobber forbids; name another output");
        }
        if (!Terminal.canAsk()) {
            return false;
        }
        if (!Terminal.agrees("polyband: replace " + Console.printable(which) + "?")) {
            throw new IOException("nothing was written; name another output, or add -y to replace " + which);
        }
        return true;
    }
}
