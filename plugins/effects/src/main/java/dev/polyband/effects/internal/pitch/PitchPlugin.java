package dev.polyband.effects.internal.pitch;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.io.Banks;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The effect {@code pitch}. */
public final class PitchPlugin implements Plugin {
    /** Gets bands of at most 27 Hz, which part the notes of a chord and the harmonics of a low voice. */
    private static final double BEST_HZ = 20;

    private static final double FINE_HZ = 32;
    private static final double WIDEST_HZ = 50;

    /** The band widths by which partials must be apart. */
    private static final int APART = 2;

    public PitchPlugin() {}

    @Override
    public String name() {
        return "pitch";
    }

    @Override
    public String summary() {
        return "Transposes the sound, and keeps its length.";
    }

    @Override
    public String example() {
        return "pitch:semitones=7,formants=on";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("semitones", Unit.NUMBER, -24, 24, 0, "Up, or if negative, down. 0.01 is a cent.")
                        .moving(),
                Parameter.toggle("formants", false, "Keeps a voice's resonances, and so its character, in place."));
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return BEST_HZ;
    }

    @Override
    public double widestBandHz(Settings settings) {
        return WIDEST_HZ;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double widthHz = layout.sampleRateHz() / 2 / layout.bands().size();
        String remedy = "start with --bank " + Banks.presetNameFor(layout.sampleRateHz(), BEST_HZ)
                + ", or with this effect in the chain and no bank named";
        if (!layout.isOversampled() || layout.frameRateHz() < 3 * widthHz) {
            throw new IllegalArgumentException("it needs a bank that is oversampled 4 times; " + remedy);
        }
        String blur = String.format(
                Locale.ROOT, "bands of %.0f Hz blur partials that are closer than %.0f Hz", widthHz, APART * widthHz);
        if (widthHz > WIDEST_HZ) {
            throw new IllegalArgumentException("this bank is too coarse, since " + blur + "; " + remedy);
        }
        if (widthHz > FINE_HZ) {
            warn.accept(blur + ", as those of chords and low voices are; " + remedy);
        }
        Formants formants = settings.isOn("formants") ? new Formants(layout) : null;
        return new Transposer(settings.moving("semitones"), formants, layout);
    }
}
