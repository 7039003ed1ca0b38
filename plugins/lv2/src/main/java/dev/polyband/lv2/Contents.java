package dev.polyband.lv2;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a bundle plays. It holds the release that wrote it, so no other ever reads these files. */
record Contents(ChainFile stored, Plugins plugins, @Nullable Bank bank) {
    static final String CHAIN = "effects.chain";
    static final String BANK = "bank.json";
    static final String PLUGINS = "plugins";

    /** The most samples that go through Java at once. */
    static final int BLOCK = 1024;

    static Contents read(Path bundle) throws IOException {
        Plugins plugins = Plugins.installed();
        for (Path code : Folders.list(bundle.resolve(PLUGINS))) {
            plugins = plugins.withJar(code);
        }
        Path bank = bundle.resolve(BANK);
        return new Contents(
                ChainFile.read(bundle.resolve(CHAIN)), plugins, Files.exists(bank) ? Banks.read(bank) : null);
    }

    EffectChain newChain() {
        EffectChain chain = new EffectChain(plugins);
        stored.applyTo(chain);
        return chain;
    }

    /** Starts a chain on the bundle's bank, or else on the finest preset that an effect asks for. */
    Engine start(EffectChain chain, double rateHz, int channels, int sideChannels, Kernel kernel) {
        return new Engine(
                bank == null ? Banks.preset(Banks.presetNameFor(rateHz, chain.bandWidthHz())) : bank,
                StreamSettings.of(rateHz, channels)
                        .withSideChannels(sideChannels)
                        .withKernel(kernel)
                        .withMaxBlock(BLOCK),
                chain);
    }

    /** Plays an engine its first frames, and returns how an effect failed on them. */
    static Optional<String> tryOut(Engine engine) {
        engine.process(new float[engine.settings().channels()][engine.latencySamples() + BLOCK]);
        return failure(engine.faults());
    }

    static Optional<String> failure(Faults faults) {
        return faults.exceptions() > 0
                ? Optional.of("an effect failed: " + faults.firstException())
                : Optional.of("an effect overflowed or gave NaN").filter(unused -> faults.badBlocks() > 0);
    }
}
