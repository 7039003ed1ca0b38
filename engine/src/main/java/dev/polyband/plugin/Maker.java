package dev.polyband.plugin;

import dev.polyband.AudioStage;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.Layout;
import dev.polyband.plugin.Stations.Station;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes and prepares the processor of one effect. It is a {@link Relay} if an automated number is one that the plugin does not move. */
final class Maker {
    private static final int MOST_TWINS = 1000;

    private final Effect effect;
    private final Layout layout;
    private final Motion motion;
    private final Consumer<String> warn;
    private final Map<Map<String, Double>, SubbandProcessor> twins = new HashMap<>();

    private boolean warned;

    Maker(Effect effect, Layout layout, Motion motion, Consumer<String> warn) {
        this.effect = effect;
        this.layout = layout;
        this.motion = motion;
        this.warn = warn;
    }

    SubbandProcessor make() {
        SubbandProcessor first = twin(Map.of());
        for (List<String> keys = fixedKeys(); !keys.isEmpty(); keys = fixedKeys()) {
            String subject = String.join(" and ", keys);
            List<Station> stations = Stations.of(effect.settings(), keys, layout.frameRateHz());
            long count = stations.stream().map(Station::values).distinct().count();
            if (count > MOST_TWINS) {
                throw new IllegalArgumentException("the automation of " + subject + " passes through " + count
                        + " settings that each need a processor, and the most is " + MOST_TWINS);
            }
            List<SubbandProcessor> row = stations.stream()
                    .map(station -> twins.computeIfAbsent(station.values(), this::twin))
                    .toList();
            if (keys.equals(fixedKeys())) { // Otherwise a later twin moves less than the first.
                return new Relay(
                        stations.stream().mapToDouble(Station::seconds).toArray(),
                        row,
                        layout,
                        motion.clock,
                        subject,
                        () -> settlingSeconds(stations));
            }
        }
        return first;
    }

    /** Tries both ends of each number's way, since at one of them the effect may do nothing. */
    private double settlingSeconds(List<Station> stations) {
        List<Map<String, Double>> all = stations.stream().map(Station::values).toList();
        return all.get(0).keySet().stream()
                .map(key -> Comparator.comparing((Map<String, Double> values) -> values.getOrDefault(key, 0.0)))
                .flatMap(order -> Stream.of(Collections.min(all, order), Collections.max(all, order)))
                .distinct()
                .mapToDouble(values -> Settling.seconds(twin(values), twin(values), layout))
                .max()
                .orElseThrow();
    }

    private List<String> fixedKeys() {
        return effect.settings().automated().stream()
                .filter(key -> !motion.sufficient.contains(key) && !effect.leavesToChain(key, layout))
                .toList();
    }

    private SubbandProcessor twin(Map<String, Double> values) {
        Set<String> taken = new HashSet<>();
        Settings settings = effect.settings().with(values).movedBy(parameter -> {
            if (parameter.isMoving()) {
                taken.add(parameter.name());
            }
            return motion.take(parameter);
        });
        // Each twin would say much the same, so the first that has anything to say speaks for all.
        boolean speaks = !warned;
        SubbandProcessor processor = effect.plugin().create(settings, layout, warning -> {
            if (speaks) {
                warned = true;
                warn.accept(warning);
            }
        });
        if (processor instanceof AudioStage && !effect.isStage()) {
            throw new IllegalArgumentException("the plugin makes a stage, so it must be a StagePlugin");
        }
        processor.prepare(layout);
        if (values.isEmpty()) {
            motion.sufficient.addAll(taken);
        }
        motion.sufficient.retainAll(taken);
        return processor;
    }
}
