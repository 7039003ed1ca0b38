package dev.polyband.cli.run;

import com.google.gson.JsonObject;
import dev.polyband.cli.terminal.Console;
import dev.polyband.live.AudioTap;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.panel.OscControl;
import dev.polyband.panel.Panel;
import dev.polyband.plugin.EffectChain;
import dev.polyband.spi.MidiPort;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The panel, the OSC port and the MIDI input of a live run, as far as they were asked for. */
record Remotes(
        @Nullable Panel panel,
        @Nullable OscControl osc,
        @Nullable MidiPort midi,
        Console console) implements AutoCloseable {
    LiveSession start(LiveJob job, EffectChain chain) throws IOException {
        if (panel != null || osc != null || midi != null) {
            job.tap(new LastStep(chain));
        }
        if (panel != null && midi != null) {
            panel.offerMidi();
        }
        return panel == null ? job.start() : panel.start(job);
    }

    /** Readies a run for a stream of changes, in the moment between its warm-up and its first block. */
    private record LastStep(EffectChain chain) implements AudioTap {
        @Override
        public void prepare(double sampleRateHz, int channels) {
            chain.rehearse();
            // Changes make garbage. A collection takes as long as there is young data to copy, so the start's is made
            // old.
            System.gc();
        }

        @Override
        public void input(float[][] audio, int length) {}

        @Override
        public void output(float[][] audio, int length) {}
    }

    /** Makes the remotes known, once the bank is. */
    void announce(String tunedOn) {
        if (panel != null) {
            panel.tunedOn(tunedOn);
            console.note("the panel is at " + panel.address());
        }
        if (midi != null) {
            console.note("MIDI comes from " + midi.description());
        }
        if (osc != null) {
            console.note("OSC listens on " + osc.address().getHostString() + ":"
                    + osc.address().getPort()
                    + (osc.address().getAddress().isLoopbackAddress()
                            ? ""
                            : ", where anyone on the network can change the sound"));
        }
    }

    /** Returns what follows the run's own counters in a line. */
    String summary() {
        return osc == null ? "" : ", " + osc.accepted() + " OSC messages taken and " + osc.dropped() + " dropped";
    }

    void addCounters(JsonObject counters) {
        if (osc != null) {
            counters.addProperty("oscAccepted", osc.accepted());
            counters.addProperty("oscDropped", osc.dropped());
        }
    }

    @Override
    public void close() {
        if (panel != null) {
            panel.close();
        }
        if (osc != null) {
            osc.close();
        }
        if (midi != null) {
            midi.close();
        }
    }
}
