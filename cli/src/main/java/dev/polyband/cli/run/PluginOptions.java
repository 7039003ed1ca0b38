package dev.polyband.cli.run;

import dev.polyband.plugin.PluginCode;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Where effects come from: the class path, the folder {@code plugins} beside the jar, and the files that the user names. */
@Command
final class PluginOptions {
    @Option(
            names = "--plugin",
            paramLabel = "FILE",
            description = "More effects, from a .java file, a jar or a folder. It may be repeated.")
    private List<Path> named = new ArrayList<>();

    private @Nullable String written;

    Plugins load() throws IOException {
        Plugins plugins = Plugins.installed();
        for (Path file : files()) {
            PluginCode code = PluginCode.load(file);
            plugins = plugins.with(code);
            if (code.isSource()) {
                written = code.plugins().get(0).example();
            }
        }
        return plugins;
    }

    boolean namesAny() {
        return !named.isEmpty();
    }

    /** Returns a use of an effect that was loaded from source. */
    Optional<String> written() {
        return Optional.ofNullable(written);
    }

    List<Path> files() throws IOException {
        return Stream.concat(besideTheJar().stream(), named.stream()).toList();
    }

    private static List<Path> besideTheJar() throws IOException {
        Path folder;
        try {
            folder = Path.of(PluginOptions.class
                            .getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .resolveSibling("plugins");
        } catch (URISyntaxException e) {
            throw new IOException("cannot tell where Polyband is installed", e);
        }
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList();
        }
    }
}
