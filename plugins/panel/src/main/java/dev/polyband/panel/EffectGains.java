package dev.polyband.panel;

import dev.polyband.Band;
import dev.polyband.GroupGains;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.live.SpectrumMeter;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Slot;
import dev.polyband.plugin.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What an effect does to the level, at the frequencies that the page shows it: along its curve, or by group of bands. */
final class EffectGains {
    /** A group of bands, as far as the effect's range takes it in. */
    record Group(double lowHz, double highHz, double probeHz) {}

    final Slot slot;
    final List<Group> groups = new ArrayList<>();

    /** The gain while nothing is reduced. */
    private final double restDb;

    EffectGains(Slot slot, SubbandLayout layout) {
        this.slot = slot;
        double mix = slot.settings().isOn("bypass") ? 0 : slot.settings().number("mix");
        double makeupDb = has("makeup", Unit.DB) ? slot.settings().number("makeup") : 0;
        restDb = 20 * Math.log10(1 - mix + mix * Math.pow(10, makeupDb / 20));
        if (RemoteRules.hasCurve(slot.plugin())) {
            return;
        }
        if (slot.isStage()) {
            groups.add(new Group(0, layout.sampleRateHz() / 2, layout.sampleRateHz() / 4));
            return;
        }
        double[] edgesHz = edgesHz(layout);
        for (int g = 0; g + 1 < edgesHz.length; g++) {
            double low = Math.max(edgesHz[g], slot.settings().number("from"));
            double high = Math.min(edgesHz[g + 1], slot.settings().number("to"));
            if (low < high && low < SpectrumMeter.HIGH_HZ) {
                groups.add(new Group(low, high, (low + high) / 2));
            }
        }
    }

    /** Returns the gain in a group now, apart from any make-up gain; NaN if the effect does not tell. */
    double changeDb(Group group) {
        return gainDb(group.probeHz()) - restDb;
    }

    double gainDb(double hz) {
        try {
            return slot.gainDb(hz);
        } catch (RuntimeException faultyPlugin) {
            return Double.NaN;
        }
    }

    /** An effect that has groups says how in its parameter {@code scale}. Any other is shown by whole bands, in critical bands. */
    private double[] edgesHz(SubbandLayout layout) {
        List<Band> bands = layout.bands();
        DoubleStream lows = scale().map(scale -> new GroupGains(layout, scale))
                .map(own -> IntStream.range(0, own.count()).mapToDouble(own::lowHz))
                .orElseGet(() -> Arrays.stream(Scale.BARK.groupEdges(bands))
                        .filter(band -> band < bands.size())
                        .mapToDouble(band -> bands.get(band).lowHz()));
        return DoubleStream.concat(lows, DoubleStream.of(layout.sampleRateHz() / 2))
                .toArray();
    }

    private Optional<Scale> scale() {
        String chosen = slot.parameters().stream()
                .filter(parameter -> parameter.name().equals("scale") && parameter.unit() == Unit.CHOICE)
                .map(Parameter::choices)
                .map(choices -> choices.get((int) slot.settings().number("scale")))
                .findAny()
                .orElse("");
        return Arrays.stream(Scale.values())
                .filter(scale -> scale.name().equalsIgnoreCase(chosen))
                .findAny();
    }

    private boolean has(String name, Unit unit) {
        return slot.parameters().stream().anyMatch(known -> known.name().equals(name) && known.unit() == unit);
    }
}
