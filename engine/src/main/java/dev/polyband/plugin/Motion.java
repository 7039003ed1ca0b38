package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The moving numbers that one processor has asked for. */
final class Motion {
    final Clock clock = new Clock();

    private final Function<String, Timeline> lines;
    private final Map<String, Moving> byName = new HashMap<>();

    /** The numbers whose changes need no new processor. */
    final Set<String> sufficient = new HashSet<>();

    private Moving[] all = {};

    Motion(Function<String, Timeline> lines) {
        this.lines = lines;
    }

    /** Runs while the processor is made. */
    Moving take(Parameter parameter) {
        Moving moving = byName.computeIfAbsent(
                parameter.name(), name -> new Moving(parameter.unit(), lines.apply(name), clock));
        all = byName.values().toArray(Moving[]::new);
        return moving;
    }

    Map<String, Moving> taken() {
        return byName;
    }

    void begin(Block block) {
        for (Moving moving : all) {
            moving.begin(block);
        }
    }

    void reset() {
        for (Moving moving : all) {
            moving.reset();
        }
    }
}
