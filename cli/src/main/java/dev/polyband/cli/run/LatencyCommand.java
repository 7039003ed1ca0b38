package dev.polyband.cli.run;

import com.google.gson.Gson;
import dev.polyband.cli.terminal.Console;
import dev.polyband.live.LiveJob;
import dev.polyband.live.RoundTrip;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "latency",
        description = {
            "Measures the round trip through a loopback from the output to the input.",
            "It plays 1.4 s of noise at -25 dBFS through the bank and effects, and times its return."
        })
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class LatencyCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Mixin
    private ChainOptions chain;

    @Mixin
    private DeviceOptions devices;

    @Option(names = "--json", description = "Print a JSON object.")
    private boolean json;

    @Override
    public Integer call() throws IOException, InterruptedException {
        LiveJob job = devices.job(console).onNote(note -> {}).add(chain.effects(console));
        chain.bank().ifPresent(job::bank);
        RoundTrip trip = job.kernel(chain.kernel(console)).measureRoundTrip();
        if (json) {
            console.result(new Gson().toJson(trip) + "\n");
        } else {
            row("Round trip", trip.totalFrames(), trip);
            row("  bank", trip.bankFrames(), trip);
            row("  buffers", trip.bufferFrames(), trip);
            row("  device", trip.deviceFrames(), trip);
            row("Spread", trip.spreadFrames(), trip);
        }
        return 0;
    }

    private void row(String label, int frames, RoundTrip trip) {
        console.result(String.format(
                Locale.ROOT, "%-11s %6d frames %8.2f ms\n", label, frames, 1000.0 * frames / trip.sampleRateHz()));
    }
}
