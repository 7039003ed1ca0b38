package dev.polyband.cli;

import dev.polyband.Bank;
import dev.polyband.Kernel;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

    @Mixin
    private PluginOptions plugins;

    @Option(names = "--kernel", paramLabel = "auto|vector|scalar", description = "The arithmetic's implementation.")
    private Kernel kernel = Kernel.AUTO;

    Optional<Bank> bank() throws IOException {
        return bank == null ? Optional.empty() : Optional.of(BankArgument.load(bank, command.commandLine()));
    }

    EffectChain effects(Console console) throws IOException {
        EffectChain chain = new EffectChain(plugins.load()).onWarning(console::warn);
        effects.forEach(chain::add);
        return chain;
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
        return !effects.isEmpty();
    }

    void warnOfAliasing(Bank used, Console console) {
        if (!effects.isEmpty() && !used.isOversampled()) {
            console.warn("this bank is critically sampled, so effects will alias where neighbouring bands differ in"
                    + " gain; an oversampled one, such as `default` or `live`, avoids that");
        }
    }
}
