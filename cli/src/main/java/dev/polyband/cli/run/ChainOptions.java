package dev.polyband.cli.run;

import dev.polyband.Bank;
import dev.polyband.Kernel;
import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.common.VectorModule;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.io.Banks;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say what runs on the audio. */
@Command
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class ChainOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(names = "--bank", paramLabel = "BANK", description = "A preset's name or a bank file.")
    private @Nullable String bank;

    @Option(
            names = "--fx",
            paramLabel = "EFFECT",
            description = "An effect, such as eq:100=-6,1k=0,8k=3. Repeat it for a chain; see `polyband effects`.")
    private List<String> effects = new ArrayList<>();

    @Option(
            names = "--chain",
            paramLabel = "FILE",
            description = "A file with one effect a line, or voice, mastering or vocoder. Any --fx comes after it,"
                    + " but ahead of its limiter.")
    private @Nullable String chainName;

    @Mixin
    private PluginOptions plugins;

    @Option(names = "--kernel", paramLabel = "auto|vector|scalar", description = "The arithmetic's implementation.")
    private Kernel kernel = Kernel.AUTO;

    /** Read once, since it may be a pipe, and a folder needs a chain for each file. */
    private @Nullable ChainFile stored;

    private @Nullable Plugins loaded;
    private boolean toldOfBypass;
    private boolean toldOfNoEffect;

    /** Returns a chain file, or where there is none of that name, a chain that comes with Polyband. */
    static ChainFile load(String name) throws IOException {
        if (name.matches("[a-z]+") && !ChainFile.shippedNames().contains(name) && Files.notExists(Path.of(name))) {
            throw new IOException(
                    "'" + name + "' is neither a chain file nor one of " + String.join(", ", ChainFile.shippedNames()));
        }
        return ChainFile.shippedNames().contains(name) && !Files.isRegularFile(Path.of(name))
                ? ChainFile.shipped(name)
                : ChainFile.read(Path.of(name));
    }

    /** Returns the bank that was named, or else the one that the chain file was tuned on. */
    Optional<String> bankName() throws IOException {
        Optional<String> tuned = stored().flatMap(ChainFile::bank);
        if (bank == null && tuned.isPresent() && !Banks.presetNames().contains(tuned.get())) {
            throw new IllegalArgumentException(
                    chainName + " was tuned on the bank " + tuned.get() + ", which is no preset; name one with --bank");
        }
        return bank == null ? tuned : Optional.of(bank);
    }

    Optional<Bank> bank() throws IOException {
        Optional<String> name = bankName();
        return name.isEmpty() ? Optional.empty() : Optional.of(BankArgument.load(name.get(), command.commandLine()));
    }

    private Optional<ChainFile> stored() throws IOException {
        if (stored == null && chainName != null) {
            stored = load(chainName);
            if (stored.effects().isEmpty()) {
                Console.line(command.commandLine(), "warning: " + chainName + " holds no effects");
            }
        }
        return Optional.ofNullable(stored);
    }

    EffectChain effects(Console console) throws IOException {
        EffectChain chain = new EffectChain(loaded()).onWarning(console::warn);
        stored().ifPresent(file -> file.applyTo(chain));
        if (chain.isBypassed() && !toldOfBypass) {
            toldOfBypass = true;
            console.warn(chainName + " has the line `bypass on`, so no effect is heard");
        }
        effects.forEach(new EffectChain(loaded())::add); // Refuses a band effect that was typed after a stage.
        effects.forEach(chain::insert);
        warnOfUnusedSource(console);
        return chain;
    }

    private Plugins loaded() throws IOException {
        if (loaded == null) {
            loaded = plugins.load();
        }
        return loaded;
    }

    /** Whoever has written an effect expects to hear it, but loading it puts it into no chain. */
    void warnOfUnusedSource(Console console) throws IOException {
        if (!hasEffects() && plugins.namesAny() && !toldOfNoEffect) {
            toldOfNoEffect = true;
            loaded();
            plugins.written()
                    .ifPresent(use -> console.warn("no effect is in the chain; to hear yours, add --fx " + use));
        }
    }

    /** Leaves the plugins to the chains that were made, so that their classes can be unloaded once they are replaced. */
    void releasePlugins() {
        loaded = null;
    }

    List<Path> pluginFiles() throws IOException {
        return plugins.files();
    }

    /** Refuses an output that is the bank's file, the chain's or a plugin's. */
    void refuseAsOutput(Path output) throws IOException {
        for (String name : Stream.of(bank, chainName).filter(Objects::nonNull).toList()) {
            Overwrites.refuse(name, output);
        }
        for (Path code : plugins.files()) {
            Overwrites.refuse(code.toString(), output);
        }
    }

    /** Returns the kernel to run, and says so if that is the slow one against the user's wish. */
    Kernel kernel(Console console) {
        if (kernel == Kernel.SCALAR) {
            return kernel;
        }
        Optional<String> obstacle = VectorModule.obstacle();
        if (kernel == Kernel.AUTO && obstacle.isPresent()) {
            console.warn("using the slower scalar kernel: " + obstacle.get());
            return Kernel.SCALAR;
        }
        return kernel;
    }

    boolean hasEffects() {
        return !effects.isEmpty() || chainName != null;
    }

    void warnOfAliasing(Bank used, Console console) {
        if (hasEffects() && !used.isOversampled()) {
            console.warn("this bank is critically sampled, so effects will alias where neighbouring bands differ in"
                    + " gain; an oversampled one, such as `default` or `live`, avoids that");
        }
    }
}
