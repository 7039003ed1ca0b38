package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.live.AudioDevice;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "devices", description = "Lists the sound devices.")
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class DevicesCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Option(names = "--backend", paramLabel = "javasound|jack|sink", description = "The audio system.")
    private String backend = "javasound";

    @Override
    public Integer call() throws IOException {
        List<AudioDevice> devices = AudioDevice.list(backend);
        if (devices.isEmpty()) {
            console.note("there are no audio devices");
        }
        for (AudioDevice device : devices) {
            String ways = (device.input() ? "in " : "   ") + (device.output() ? "out" : "   ");
            console.result(Console.printable(ways + "  " + device.name() + "  (" + device.description() + ")") + "\n");
        }
        return 0;
    }
}
