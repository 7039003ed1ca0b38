package dev.polyband.plugin;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * A kind of effect. To be {@linkplain PluginCode loaded}, it needs a constructor without arguments.
 *
 * <pre>{@code
 * class Halve implements Plugin {
 *     public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
 *         return block -> {
 *             for (int band = 0; band < block.bandCount(); band++) block.scale(band, 0.5f);
 *         };
 *     }
 * }
 * EffectChain chain = new EffectChain(Plugins.installed().with(new Halve())).add("halve:from=3k");
 * }</pre>
 *
 * <p>A plugin handles fixed settings only, but for the numbers that it reads as {@link Moving}. {@link EffectChain} adds {@code from}, {@code to}, {@code mix}, {@code
 * bypass} and {@code channel}, and makes a change by fading to a new processor. With {@code channel}, the plugin's layout has only
 * the chosen channels. A plugin that declares a {@code channel} of its own gets them all.
 */
public interface Plugin {
    /** Returns the word that selects it: lower-case letters, digits and hyphens. The class {@code HearingAid} is {@code hearing-aid}. */
    default String name() {
        return getClass()
                .getSimpleName()
                .replaceAll("(?<=[a-z0-9])(?=[A-Z])|_", "-")
                .toLowerCase(Locale.ROOT);
    }

    /** Says in a sentence what it does. */
    default String summary() {
        return "An effect of your own.";
    }

    default List<Parameter> parameters() {
        return List.of();
    }

    /**
     * Makes a processor for one stream, off the audio thread. The caller then prepares it. It refuses a bank that it cannot
     * serve, or the lack of a side input, by an {@link IllegalArgumentException} with the reason.
     *
     * @param warn takes a line about a setting that this bank cannot honour
     */
    SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn);

    /** Throws {@link IllegalArgumentException} if settings that are each in range do not fit together. */
    default void check(Settings settings) {}

    /**
     * Tells whether the plugin's processors apply {@code from}, {@code to} and {@code mix} themselves on a layout, as those
     * must that shift the phase or act on a part of a band. Otherwise the chain applies them, band by band.
     */
    default boolean blendsItself(SubbandLayout layout) {
        return false;
    }

    /** Tells whether it goes by absolute levels, as a threshold does. A file job then refuses floats that are scaled like integers. */
    default boolean readsLevels() {
        return false;
    }

    /** Returns a typical use, as {@code --fx} takes it. {@link PluginContract} tests that one. */
    default String example() {
        return name();
    }

    /** Returns the share of the processor's output that is heard unless {@code mix} is given. */
    default double defaultMix() {
        return 1;
    }

    /** Returns the {@link SubbandProcessor#bandWidthHz} of its processors. */
    default double bandWidthHz(Settings settings) {
        return 50;
    }

    /** Returns the {@link SubbandProcessor#widestBandHz} of its processors. It is for {@link #create} to refuse wider ones. */
    default double widestBandHz(Settings settings) {
        return Double.POSITIVE_INFINITY;
    }

    /**
     * Tells whether a finer bank than {@link #bandWidthHz} asks for does harm, since its longer filters would let the effect be
     * heard ahead of an attack. A file job that chooses the bank then gives this effect one of its own, if others need a finer one.
     */
    default boolean needsShortFilters(Settings settings) {
        return false;
    }
}
