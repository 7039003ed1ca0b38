package dev.polyband.lab;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Plugins;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Experiment} runs in one JVM, at each of its block sizes.
 *
 * @param bank the name that the bank was given
 * @param effects each as {@code EffectChain.add} takes it
 * @param mix the effects' share of the output, which is 0 in a chain that is bypassed
 * @param plugins the files that the effects may come from
 * @param input the file, or null for a generated signal
 * @param side the side input's file, or null if there is none or it is generated
 * @param streams how many engines take turns; a block is then one of each
 * @param maxBlock the largest block, which sizes the engines' buffers
 * @param seconds how long each block size is timed, in all JVMs together
 */
public record Trial(
        String bank,
        List<String> effects,
        double mix,
        List<String> plugins,
        @Nullable String input,
        @Nullable String side,
        int sideChannels,
        double sampleRateHz,
        int channels,
        int threads,
        int streams,
        int maxBlock,
        boolean paced,
        double seconds)
        implements Serializable {

    public Trial {
        effects = List.copyOf(effects);
        plugins = List.copyOf(plugins);
    }

    /** Makes one of its streams, or throws {@link IllegalArgumentException} if that is not possible. */
    Engine start(Bank loaded, Kernel kernel, Plugins known, Consumer<String> warnings) {
        EffectChain chain = new EffectChain(known).onWarning(warnings);
        chain.replace(effects);
        chain.setMix(mix);
        StreamSettings settings = StreamSettings.of(sampleRateHz, channels)
                .withMaxBlock(maxBlock)
                .withKernel(kernel)
                .withSideChannels(sideChannels)
                .withThreads(threads);
        return effects.isEmpty() ? new Engine(loaded, settings) : new Engine(loaded, settings, chain);
    }

    /** Returns what makes two trials the same work, whatever the machine, the kernel and the time spent. */
    List<@Nullable Object> work() {
        return Arrays.asList(bank, effects, mix, input, side, sampleRateHz, channels, threads, streams, paced);
    }
}
