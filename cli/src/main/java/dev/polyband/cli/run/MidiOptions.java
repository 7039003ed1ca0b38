package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.live.Midi;
import dev.polyband.plugin.EffectChain;
import dev.polyband.spi.MidiPort;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The option that lets MIDI controllers turn a live run. */
@Command
final class MidiOptions {
    @Option(
            names = "--midi",
            arity = "0..1",
            fallbackValue = "",
            paramLabel = "PORT",
            description = "Take MIDI controllers from the ports with this in their name, or from all hardware. Map them"
                    + " in the panel, or like --fx gain:db.cc=7.")
    private @Nullable String port;

    /** Returns null unless it was asked for. */
    @Nullable
    MidiPort open(EffectChain chain, DeviceOptions devices, Console console) throws IOException {
        if (port != null) {
            return Midi.open(devices.backend(), devices.name(), port, chain::receiveMidi);
        }
        if (chain.toString().contains(".cc=")) {
            console.note("the chain's controllers do nothing without --midi");
        }
        return null;
    }
}
