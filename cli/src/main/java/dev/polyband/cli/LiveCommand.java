package dev.polyband.cli;

import com.google.gson.Gson;
import dev.polyband.Bank;
import dev.polyband.io.Banks;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.live.LiveStats;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "live",
        description = {
            "Runs a capture device through a bank and effects to a playback device.",
            "It lasts until Ctrl-C. Without --bank, it takes the preset `live`."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class LiveCommand implements Callable<Integer> {
    private enum Backend {
        JAVASOUND
    }

    @Mixin
    private Console console;

    @Mixin
    private ChainOptions chain;

    @Option(names = "--backend", paramLabel = "javasound", description = "The audio system.")
    private Backend backend = Backend.JAVASOUND;

    @Option(names = "--input", paramLabel = "DEVICE", description = "A name from `polyband devices`, or part of one.")
    private @Nullable String input;

    @Option(names = "--output", paramLabel = "DEVICE", description = "Likewise, for playback.")
    private @Nullable String output;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate (default: 48000).")
    private int rate = 48_000;

    @Option(names = "--channels", paramLabel = "N", description = "Channels in and out (default: 2).")
    private @Nullable Integer channels;

    @Option(names = "--block", paramLabel = "FRAMES", description = "Frames processed at once (default: 128).")
    private @Nullable Integer block;

    @Option(
            names = "--buffer",
            paramLabel = "FRAMES",
            description = "Each device's buffer (default: 2048). Less is quicker; more is safer from dropouts.")
    private @Nullable Integer buffer;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "Stop after this long.")
    private @Nullable Double seconds;

    @Option(names = "--json", description = "End with the counters as a JSON object.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        Bank bank = chain.bank().orElseGet(() -> Banks.preset("live"));
        LiveJob job = new LiveJob().bank(bank).add(chain.effects()).sampleRateHz(rate);
        Optional.ofNullable(input).ifPresent(job::input);
        Optional.ofNullable(output).ifPresent(job::output);
        Optional.ofNullable(channels).ifPresent(job::channels);
        Optional.ofNullable(block).ifPresent(job::block);
        Optional.ofNullable(buffer).ifPresent(job::buffer);
        Optional.ofNullable(seconds).ifPresent(s -> job.duration(Duration.ofNanos((long) (s * 1e9))));
        job.kernel(chain.kernel(console));

        LiveSession session = job.start();
        try (session) {
            Interrupts.interruptThisThread();
            chain.warnOfAliasing(bank, console);
            console.note("running on " + Console.word(backend) + ", " + bank.bandCount() + " bands, "
                    + Console.word(session.kernel()) + " kernel; Ctrl-C stops");
            session.await();
        } catch (InterruptedException ctrlC) {
            // The usual way to stop.
        }
        report(session.stats());
        return 0;
    }

    private void report(LiveStats stats) {
        if (json) {
            console.result(new Gson().toJson(stats) + "\n");
        } else {
            console.result(String.format(
                    Locale.ROOT,
                    "%d frames, latency %d frames (%.1f ms), %d underruns, %d overruns, %d samples clipped\n",
                    stats.frames(),
                    stats.latencyFrames(),
                    1000.0 * stats.latencyFrames() / rate,
                    stats.underruns(),
                    stats.overruns(),
                    stats.clippedSamples()));
        }
    }
}
