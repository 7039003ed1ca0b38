package dev.polyband.lab;

import dev.polyband.Bank;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Checks;
import dev.polyband.io.Banks;
import dev.polyband.live.LiveJob;
import dev.polyband.live.internal.timing.Signal;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Times every combination of banks, channels, threads, streams and block sizes, each in several fresh JVMs. Those get the class
 * path and the options of this one, and the combinations take turns, so that a machine's drift widens the intervals and favours none.
 */
public final class Experiment {
    private static final double USUAL_RATE_HZ = 48_000;

    private final Map<String, Bank> banks = new LinkedHashMap<>();
    private final Set<String> warned = new LinkedHashSet<>();
    private EffectChain chain = EffectChain.of();
    private List<String> plugins = List.of();
    private List<Integer> blocks = List.of(32, 64, 128, 256, 1024, 4096);
    private List<Integer> channels = List.of();
    private List<Integer> threads = List.of(1);
    private List<Integer> streams = List.of(1);
    private @Nullable Clip input;
    private @Nullable Clip side;
    private @Nullable Double rateHz;
    private Kernel kernel = Kernel.AUTO;
    private boolean paced;
    private int forks = 3;
    private Duration duration = Duration.ofMillis(500);
    private Consumer<String> warnings = line -> {};
    private Consumer<String> progress = line -> {};

    /** Starts with the bare bank of a live job, in stereo. */
    public Experiment() {}

    /** Adds a bank, under the name that its rows carry. Without any, it takes the preset that a live job would. */
    public Experiment bank(String name, Bank bank) {
        banks.put(name, bank);
        return this;
    }

    /** Sets the effects, and the files of their plugins that are not on the class path. The JVMs make them anew from their text. */
    public Experiment effects(EffectChain chain, List<Path> pluginFiles) {
        this.chain = chain;
        plugins = pluginFiles.stream().map(Path::toString).toList();
        return this;
    }

    /** Sets the block sizes. Here and below, an empty list keeps the default, which is six sizes from 32 to 4096. */
    public Experiment blocks(List<Integer> sizes) {
        sizes.forEach(StreamSettings.of(USUAL_RATE_HZ, 1)::withMaxBlock);
        blocks = orElse(sizes, blocks);
        return this;
    }

    /** Sets the channel counts. The default is that of the input, or else 2. */
    public Experiment channels(List<Integer> counts) {
        channels = orElse(counts, channels);
        return this;
    }

    /** Sets the counts for {@link StreamSettings#withThreads}. The default is 1. */
    public Experiment threads(List<Integer> counts) {
        threads = orElse(counts, threads);
        return this;
    }

    /** Sets how many engines take turns on one thread, as in a server. The default is 1. */
    public Experiment streams(List<Integer> counts) {
        counts.forEach(count -> Checks.inRange("the streams", count, 1, 10_000));
        streams = orElse(counts, streams);
        return this;
    }

    private static List<Integer> orElse(List<Integer> given, List<Integer> usual) {
        return given.isEmpty() ? usual : given.stream().distinct().toList();
    }

    /** Reads up to a minute of a recording to play in a loop. The default is bursts of noise, or the echo of a side input. */
    public Experiment input(Path file) throws IOException {
        input = new Clip(file, this::warn);
        return this;
    }

    /** Reads a side input likewise. Without one, effects that need it get bursts of noise. */
    public Experiment side(Path file) throws IOException {
        side = new Clip(file, this::warn);
        return this;
    }

    /** Sets the rate, to which recordings are converted. The default is that of the input, or else 48 kHz. */
    public Experiment rate(double hz) {
        rateHz = StreamSettings.of(hz, 1).sampleRateHz();
        return this;
    }

    public Experiment kernel(Kernel kernel) {
        this.kernel = kernel;
        return this;
    }

    /** Has blocks called at their real times and with cold caches, and then a control that does no work for as long again. */
    public Experiment paced(boolean paced) {
        this.paced = paced;
        return this;
    }

    /** Sets the JVMs for each row. The default is 3. */
    public Experiment forks(int count) {
        forks = Checks.inRange("the forks", count, 1, 100);
        return this;
    }

    /** Sets the time for each row, which its JVMs share. The default is half a second. */
    public Experiment duration(Duration duration) {
        if (duration.isNegative() || duration.isZero() || duration.compareTo(Duration.ofHours(1)) > 0) {
            throw new IllegalArgumentException("the duration must be above 0 and at most 3600 seconds");
        }
        this.duration = duration;
        return this;
    }

    /** Takes each warning of the effects and the recordings once, and likewise each line that a JVM prints. */
    public Experiment onWarning(Consumer<String> listener) {
        warnings = listener;
        return this;
    }

    /** Takes a line as each JVM starts. */
    public Experiment onProgress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    private void warn(String line) {
        if (warned.add(line)) {
            warnings.accept(line);
        }
    }

    /**
     * Returns a row for each combination, in the order of banks, channels, threads, streams and blocks.
     *
     * @throws IllegalArgumentException before anything is timed, if a combination is not possible
     */
    public List<Result> run() throws IOException, InterruptedException {
        List<Series> grid = grid();
        Machine machine = Machine.here();
        if (Collections.max(threads) > machine.cores()) {
            warn("a stream takes no more threads than there are cores, of which this machine has " + machine.cores());
        }
        for (int i = 0; i < forks * grid.size(); i++) {
            progress.accept("timing in JVM " + (i + 1) + " of " + forks * grid.size());
            Series series = grid.get(i % grid.size());
            series.runs.add(Fork.run(series.job, this::warn));
        }
        List<Result> results = new ArrayList<>();
        for (Series series : grid) {
            for (int i = 0; i < blocks.size(); i++) {
                results.add(series.result(i, machine));
            }
        }
        return results;
    }

    private List<Series> grid() {
        double rate = rateHz != null ? rateHz : input != null ? input.rateHz : USUAL_RATE_HZ;
        Signal far = side == null ? Signal.noise(rate, 1) : side.at(rate);
        Signal heard = input == null ? null : input.at(rate);
        String usual = LiveJob.presetFor(rate, chain);
        List<Series> grid = new ArrayList<>();
        (banks.isEmpty() ? Map.of(usual, Banks.preset(usual)) : banks).forEach((name, bank) -> {
            String json = Banks.toJson(bank);
            for (int channelCount : orElse(channels, List.of(input == null ? 2 : input.channels))) {
                for (int threadCount : threads) {
                    for (int streamCount : streams) {
                        Trial trial = possible(
                                bank, sides -> trial(name, rate, channelCount, threadCount, streamCount, sides));
                        Signal signal =
                                heard != null ? heard : trial.sideChannels() > 0 ? far.echo() : Signal.noise(rate, 2);
                        grid.add(new Series(
                                new Job(trial, json, kernel, signal, far, blocks, duration.toNanos() / forks)));
                    }
                }
            }
        });
        return grid;
    }

    /** Returns a trial that an engine has accepted. An effect says that it needs a side input only by refusing to go without. */
    private Trial possible(Bank bank, IntFunction<Trial> withSideChannels) {
        Trial trial = withSideChannels.apply(side == null ? 0 : side.channels);
        try {
            trial.start(bank, kernel, chain.plugins(), this::warn).release();
        } catch (IllegalArgumentException e) {
            if (side == null && trial.sideChannels() == 0) {
                return possible(bank, none -> withSideChannels.apply(1));
            }
            throw new IllegalArgumentException("on the bank " + trial.bank() + ", " + e.getMessage(), e);
        }
        return trial;
    }

    private Trial trial(String bank, double rate, int channelCount, int threadCount, int streamCount, int sides) {
        return new Trial(
                bank,
                chain.effects(),
                chain.isBypassed() ? 0 : chain.mix(),
                plugins,
                input == null ? null : input.name,
                side == null ? null : side.name,
                sides,
                rate,
                channelCount,
                threadCount,
                streamCount,
                Collections.max(blocks),
                paced,
                duration.toNanos() / 1e9);
    }
}
