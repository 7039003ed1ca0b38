package dev.polyband.panel;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Someone else's plugin, with every kind of parameter and markup in its texts. It notes each text that it is given. */
final class Wobble implements Plugin {
    enum Shape {
        SINE,
        SQUARE
    }

    final Set<String> texts = ConcurrentHashMap.newKeySet();

    EffectChain chain(String... effects) {
        EffectChain chain = new EffectChain(Plugins.installed().with(this));
        chain.replace(List.of(effects));
        return chain;
    }

    @Override
    public String name() {
        return "wobble";
    }

    @Override
    public String summary() {
        return "<b id=markup>Wobbles.</b>";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("speed", Unit.HZ, 0.1, 20, 2, "<b id=markup>How fast.</b>"),
                Parameter.number("depth", Unit.NUMBER, 0, 0.99, 0.5, "How far."),
                Parameter.automatic("centre", Unit.HZ, 40, 70, "Around what."),
                Parameter.toggle("stereo", false, "Moves from side to side."),
                Parameter.choice("shape", Shape.SINE, "Its shape."),
                Parameter.text("script", "<b id=markup>none</b>", "A class to run."),
                Parameter.file("table", "A file to read."));
    }

    @Override
    public void check(Settings settings) {
        List.of("script", "table").stream()
                .filter(settings::isGiven)
                .map(settings::text)
                .forEach(texts::add);
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        if (settings.number("speed") > 15) {
            warn.accept("<b id=markup>that is fast</b>");
        }
        return block -> {};
    }
}
