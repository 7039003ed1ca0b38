package dev.polyband.onnx.internal;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code onnx}. */
public final class OnnxPlugin implements Plugin {
    public OnnxPlugin() {}

    @Override
    public String name() {
        return "onnx";
    }

    @Override
    public String summary() {
        return "Runs a trained model that takes a frame of spectrum and its own states.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.file("model", "The model, in the ONNX format."),
                Parameter.automatic("rate", Unit.HZ, 4000, 192_000, "The sample rate that it was trained at."),
                Parameter.number("overlap", Unit.NUMBER, 2, 8, 2, "The length of its frames, divided by their hop."),
                Parameter.choice("window", Window.SINE, "The window that it was trained with; sine is Hann's root."));
    }

    @Override
    public String example() {
        return "onnx:model=gtcrn.onnx";
    }

    @Override
    public void check(Settings settings) {
        if (settings.text("model").isEmpty()) {
            throw new IllegalArgumentException("it needs a model");
        }
    }

    /** The model gets a transform of its own, so the stream's bands serve only {@code from} and {@code to}. */
    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Model model = Model.load(Path.of(settings.text("model")));
        double rateHz = settings.number("rate") > 0 ? settings.number("rate") : model.rateHz;
        Framing framing = new Framing(
                model.bins,
                layout.sampleRateHz() / rateHz,
                settings.number("overlap"),
                settings.choice("window", Window.class));
        return new ModelStage(model, framing, layout.channels()).amongBands(layout);
    }
}
