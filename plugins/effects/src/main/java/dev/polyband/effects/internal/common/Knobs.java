package dev.polyband.effects.internal.common;

import dev.polyband.Subbands;
import dev.polyband.plugin.Moving;
import dev.polyband.plugin.Settings;
import java.util.ArrayList;
import java.util.List;

/** The moving numbers of one processor, which tell it when to work its coefficients out anew. */
public final class Knobs {
    /** One of the numbers. */
    public static final class Knob {
        private double value;

        private Knob(double value) {
            this.value = value;
        }

        /** Returns its value in the frame that was last read. */
        public double value() {
            return value;
        }
    }

    private final Settings settings;
    private final List<Knob> all = new ArrayList<>();
    private final List<Moving> sources = new ArrayList<>();
    private boolean still;

    public Knobs(Settings settings) {
        this.settings = settings;
    }

    public Knob add(String name) {
        Moving source = settings.moving(name);
        Knob knob = new Knob(source.now());
        sources.add(source);
        all.add(knob);
        return knob;
    }

    /** Adds a time for {@link Levels#checkTime}. It moves only on a timeline, so that one which is set is checked anew. */
    public Knob addTime(String name) {
        return settings.isAutomated(name) ? add(name) : new Knob(settings.number(name));
    }

    /** Reads a frame's values, and tells whether any has changed. Call it for each frame in turn. */
    public boolean read(Subbands block, int frame) {
        if (frame > 0 && still) {
            return false;
        }
        still = frame == 0;
        boolean changed = false;
        for (int i = 0; i < all.size(); i++) {
            Knob knob = all.get(i);
            double value = sources.get(i).at(block, frame);
            still = still && sources.get(i).isStill(block);
            changed |= value != knob.value;
            knob.value = value;
        }
        return changed;
    }
}
