package dev.polyband.cli.run;

import com.google.gson.Gson;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.io.Banks;
import dev.polyband.live.Benchmark;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "bench",
        description = {
            "Times a bank and effects on this machine, on one core.",
            "Without --bank, it takes the preset `live`."
        })
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class BenchCommand implements Callable<Integer> {
    private static final double LONGEST_SECONDS = 3600;

    @Mixin
    private Console console;

    @Mixin
    private ChainOptions chain;

    @Option(
            names = "--block",
            paramLabel = "FRAMES",
            split = ",",
            description = "The block sizes (default: 32,64,128,256,1024,4096).")
    private List<Integer> blocks = List.of(32, 64, 128, 256, 1024, 4096);

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate (default: 48000).")
    private double rate = BankArgument.USUAL_RATE_HZ;

    @Option(names = "--channels", paramLabel = "N", description = "Channels processed (default: 2).")
    private int channels = 2;

    @Option(
            names = "--duration",
            paramLabel = "SECONDS",
            description = "The time spent on each block size (default: 1).")
    private double seconds = 1;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        if (!(seconds > 0 && seconds <= LONGEST_SECONDS)) {
            throw new IllegalArgumentException("the duration must be above 0 and at most 3600 seconds");
        }
        StreamSettings settings = StreamSettings.of(rate, channels).withKernel(chain.kernel(console));
        int largest = blocks.stream()
                .mapToInt(block -> settings.withMaxBlock(block).maxBlock())
                .max()
                .orElseThrow();
        Engine engine = new Engine(
                chain.bank().orElseGet(() -> Banks.preset("live")),
                settings.withMaxBlock(largest),
                chain.effects(console));
        console.note("warming up the " + Console.word(engine.kernel()) + " kernel");
        engine.warmUp();
        if (!json) {
            console.result(
                    " Block  ns/sample  x real time  Channels/core   Block time in us: median      99%    99.9%      max  Allocated\n");
        }
        List<Benchmark> results = new ArrayList<>();
        for (int block : blocks) {
            Benchmark b = Benchmark.run(engine, block, Duration.ofNanos((long) (1e9 * seconds)));
            results.add(b);
            if (!json) {
                console.result(String.format(
                        Locale.ROOT,
                        "%6d %10.2f %12.0f %14d %26.1f %8.1f %8.1f %8.1f %10d\n",
                        block,
                        b.nanosPerSample(),
                        b.timesRealTime(),
                        b.channelsPerCore(),
                        b.blockMicros().p50(),
                        b.blockMicros().p99(),
                        b.blockMicros().p999(),
                        b.blockMicros().max(),
                        b.allocatedBytes()));
            }
        }
        if (json) {
            console.result(new Gson().toJson(results) + "\n");
        }
        return 0;
    }
}
