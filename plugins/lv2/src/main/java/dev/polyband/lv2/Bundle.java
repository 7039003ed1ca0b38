package dev.polyband.lv2;

import dev.polyband.Bank;
import dev.polyband.Kernel;
import dev.polyband.io.Banks;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.PluginCode;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a chain as an LV2 plugin for Linux. The bundle holds all that it needs but Java, so it may be moved. */
public final class Bundle {
    private static final String JAR = "polyband.jar";
    private static final String FILES = "files";
    private static final List<String> ENTRIES =
            List.of(JAR, FILES, Contents.CHAIN, Contents.BANK, Contents.PLUGINS, Turtle.MANIFEST, Turtle.DESCRIPTION);
    private static final int MOST_CHANNELS = 64;
    private static final double USUAL_RATE_HZ = 48_000;

    private final String name;
    private final ChainFile stored;
    private final Path jar;
    private final Map<Path, PluginCode> code = new LinkedHashMap<>();
    private Plugins plugins = Plugins.installed();
    private @Nullable Bank bank;
    private int channels = 2;
    private @Nullable Integer sideChannels;

    /**
     * Starts a bundle that will be called {@code name.lv2}.
     *
     * @param jar holds this module with the engine, the installed effects and their libraries, as the command's jar does
     */
    public Bundle(String name, ChainFile chain, Path jar) {
        if (name.isBlank() || name.contains("/")) {
            throw new IllegalArgumentException("'" + name + "' cannot name a plugin; rename the chain's file");
        }
        this.name = name;
        this.stored = chain;
        this.jar = jar;
    }

    /** Offers the effects of a source file, a jar or a folder. The bundle takes them in if the chain uses one. */
    public Bundle plugin(Path path) throws IOException {
        PluginCode loaded = PluginCode.load(path);
        plugins = plugins.with(loaded);
        code.put(path, loaded);
        return this;
    }

    /** Sets the bank. The default is the finest preset that an effect asks for at the host's rate. */
    public Bundle bank(Bank bank) {
        this.bank = bank;
        return this;
    }

    /** Sets the number of inputs and of outputs. The default is 2. */
    public Bundle channels(int count) {
        channels = inRange("channels", count, 1);
        return this;
    }

    /** Sets the side chain's inputs. By default a chain has them only if it cannot run without: one for mono, and else two. */
    public Bundle sideChannels(int count) {
        sideChannels = inRange("the side chain's channels", count, 0);
        return this;
    }

    private static int inRange(String what, int count, int least) {
        if (count < least || count > MOST_CHANNELS) {
            throw new IllegalArgumentException(
                    what + " must be from " + least + " to " + MOST_CHANNELS + ", not " + count);
        }
        return count;
    }

    /** Returns the name by which hosts know the plugin. */
    public String uri() {
        return "urn:polyband:" + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
    }

    /**
     * Writes the bundle into a folder, whole or not at all, and returns its path. It replaces only a bundle that it has made.
     *
     * @param warn takes a line for each way in which the chain does not do as it says, at 48 kHz
     */
    public Path write(Path folder, Consumer<String> warn) throws IOException {
        if (!System.getProperty("os.name").equals("Linux")) {
            throw new IOException("LV2 plugins can be made on Linux only");
        }
        Contents given = new Contents(stored, plugins, bank);
        int sides = tryOut(given, warn);
        Path target = folder.resolve(name + ".lv2");
        requireReplaceable(target);
        Path scratch = scratchNear(folder.toAbsolutePath());
        try {
            Path made = Files.createDirectory(scratch.resolve("new"));
            fill(made, given.newChain(), sides);
            Files.createDirectories(folder);
            if (Files.exists(target)) {
                Files.move(target, scratch.resolve("old"));
            }
            return Files.move(made, target);
        } finally {
            Folders.delete(scratch);
        }
    }

    /** Runs the chain, and returns the channels of its side chain. Simple hosts cannot leave those out, so few chains get any. */
    private int tryOut(Contents given, Consumer<String> warn) {
        if (sideChannels == null) {
            try {
                if (failure(given, 0, warn).isEmpty()) {
                    return 0;
                }
            } catch (IllegalArgumentException | IllegalStateException e) {
                // If it is not for lack of a side chain, it comes again.
            }
        }
        int sides = sideChannels == null ? Math.min(channels, 2) : sideChannels;
        Optional<String> failure = failure(given, sides, warn);
        failure.ifPresent(line -> warn.accept("the plugin will pass the sound dry, since " + line));
        return failure.isPresent() && sideChannels == null ? 0 : sides;
    }

    /** Passes the warnings of a run on only if it succeeds. */
    private Optional<String> failure(Contents contents, int sides, Consumer<String> warn) {
        List<String> warnings = new ArrayList<>();
        EffectChain chain = contents.newChain().onWarning(warnings::add);
        Optional<String> failure =
                Contents.tryOut(contents.start(chain, USUAL_RATE_HZ, channels, sides, Kernel.SCALAR));
        if (failure.isEmpty()) {
            warnings.forEach(warn);
        }
        return failure;
    }

    private static void requireReplaceable(Path target) throws IOException {
        if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        Path manifest = target.resolve(Turtle.MANIFEST);
        if (Files.isSymbolicLink(target)
                || !Files.isRegularFile(manifest)
                || !Files.readString(manifest, StandardCharsets.ISO_8859_1).startsWith(Turtle.FIRST_LINE)) {
            throw new IOException(
                    target + " is there, and is no bundle of Polyband's; remove it, or name another folder");
        }
        for (Path entry : Folders.list(target)) {
            String file = entry.getFileName().toString();
            if (!ENTRIES.contains(file) && !file.matches(Shim.FILES)) {
                throw new IOException(entry + " is no part of the bundle, and would be lost; move it away");
            }
        }
    }

    /** Returns a new folder on the file system where this one is or will be. */
    private static Path scratchNear(Path folder) throws IOException {
        Path parent = folder.getParent();
        if (parent != null && !Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
            return scratchNear(parent);
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new IOException("cannot write into " + folder
                    + (Files.isDirectory(folder) ? ": permission denied" : ": it is no folder"));
        }
        return Files.createTempDirectory(folder, ".polyband-");
    }

    private void fill(Path bundle, EffectChain chain, int sides) throws IOException {
        List<Port> controls = Port.of(chain, sides > 0);
        String library = Shim.build(bundle, uri(), channels, sides, controls);
        Files.copy(jar, bundle.resolve(JAR));
        if (bank != null) {
            Banks.write(bank, bundle.resolve(Contents.BANK));
        }
        copyCode(chain, Files.createDirectory(bundle.resolve(Contents.PLUGINS)));
        List<Path> files = chain.files();
        for (Path file : files) {
            Path copy = bundle.resolve(copyOf(file, files));
            if (Files.notExists(copy)) {
                Files.createDirectories(copy.getParent());
                Folders.copy(file, copy);
            }
        }
        ChainFile.of(chain, file -> copyOf(file, files)).write(bundle.resolve(Contents.CHAIN));
        try {
            failure(Contents.read(bundle), sides, line -> {});
        } catch (IllegalArgumentException e) {
            throw new IOException(
                    "the chain needs a file that it does not name, such as one that another includes: "
                            + String.valueOf(e.getMessage()).replace(bundle + "/", ""),
                    e);
        }
        Files.writeString(
                bundle.resolve(Turtle.DESCRIPTION), Turtle.description(uri(), name, channels, sides, controls));
        Files.writeString(bundle.resolve(Turtle.MANIFEST), Turtle.manifest(uri(), library));
    }

    /** Names a copy in ASCII, which Java can open whatever the host's locale is. */
    private static Path copyOf(Path file, List<Path> files) {
        return Path.of(
                FILES,
                (files.indexOf(file) + 1) + "-" + file.getFileName().toString().replaceAll("[^\\w.]", "-"));
    }

    private void copyCode(EffectChain chain, Path folder) throws IOException {
        int count = 0;
        for (Map.Entry<Path, PluginCode> each : code.entrySet()) {
            PluginCode loaded = each.getValue();
            if (chain.slots().stream().anyMatch(slot -> loaded.plugins().contains(slot.plugin()))) {
                Path copy = folder.resolve(
                        ++count + (!loaded.isSource() && Files.isDirectory(each.getKey()) ? "" : ".jar"));
                if (loaded.isSource()) {
                    loaded.writeJar(copy);
                } else {
                    Folders.copy(each.getKey(), copy);
                }
            }
        }
    }
}
