package dev.polyband.cli;

import dev.polyband.Bank;
import dev.polyband.io.Banks;
import dev.polyband.live.AudioDevice;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that list what there is. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class Listings {
    private Listings() {}

    @Command(name = "banks", description = "Lists the presets.")
    static final class BanksCommand implements Runnable {
        @Mixin
        private Console console;

        @Override
        public void run() {
            console.result(row("Preset", "Family", "Bands", "Delay", "At 48 kHz"));
            for (String name : Banks.presetNames()) {
                Bank bank = Banks.preset(name);
                String at48k = String.format(
                        Locale.ROOT,
                        "%.1f ms, lowest band %.0f Hz wide",
                        1000 * bank.delaySamples() / InspectCommand.USUAL_RATE_HZ,
                        bank.bands(InspectCommand.USUAL_RATE_HZ).get(0).highHz());
                console.result(row(name, bank.family(), bank.bandCount(), bank.delaySamples(), at48k));
            }
        }

        private static String row(Object name, Object family, Object bands, Object delay, Object at48k) {
            return String.format("%-17s %-12s %5s %6s  %s\n", name, family, bands, delay, at48k);
        }
    }

    @Command(name = "devices", description = "Lists the sound devices.")
    static final class DevicesCommand implements Callable<Integer> {
        @Mixin
        private Console console;

        @Option(names = "--backend", paramLabel = "javasound|jack", description = "The audio system.")
        private String backend = "javasound";

        @Override
        public Integer call() throws IOException {
            List<AudioDevice> devices = AudioDevice.list(backend);
            if (devices.isEmpty()) {
                console.note("there are no audio devices");
            }
            for (AudioDevice device : devices) {
                String ways = (device.input() ? "in " : "   ") + (device.output() ? "out" : "   ");
                console.result(
                        Console.printable(ways + "  " + device.name() + "  (" + device.description() + ")") + "\n");
            }
            return 0;
        }
    }
}
