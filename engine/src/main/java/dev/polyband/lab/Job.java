package dev.polyband.lab;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.io.Banks;
import dev.polyband.live.internal.timing.Signal;
import dev.polyband.live.internal.timing.Stopwatch;
import dev.polyband.live.internal.timing.Tally;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The work of one JVM. It carries the bank and the audio, which may have come from pipes.
 *
 * @param nanos the time for each block size
 */
record Job(Trial trial, String bankJson, Kernel kernel, Signal input, Signal side, List<Integer> blocks, long nanos)
        implements Serializable {
    private static final long LEAD_IN_NANOS = 50_000_000;
    private static final int MOST_LEAD_INS = 20;

    /** The first block size gets this many, since a large method may be in the compiler for the whole of one. */
    private static final int FIRST_LEAD_INS = 4;

    /** What a JVM found. Each list has an entry for each block size, except that only paced work has controls. */
    record Findings(Kernel kernel, int latencySamples, Result.Startup startup, List<Tally> work, List<Tally> controls)
            implements Serializable {}

    Findings run() throws IOException {
        List<Engine> engines = new ArrayList<>();
        Result.Startup startup = start(engines);
        List<Tally> work = new ArrayList<>();
        List<Tally> controls = new ArrayList<>();
        for (int block : blocks) {
            Stopwatch stopwatch = new Stopwatch(engines, input, side, block);
            leadIn(stopwatch, work.isEmpty() ? FIRST_LEAD_INS : 1);
            work.add(trial.paced() ? stopwatch.paced(nanos) : stopwatch.flatOut(nanos));
            if (trial.paced()) {
                controls.add(stopwatch.control(nanos));
            }
        }
        Engine first = engines.get(0);
        Faults faults = first.faults();
        if (faults.exceptions() + faults.badBlocks() > 0) {
            throw new IOException("an effect failed, so its time would mean nothing: "
                    + (faults.exceptions() > 0 ? faults.firstException() : "it put out NaN or infinity"));
        }
        return new Findings(first.kernel(), first.latencySamples(), startup, work, controls);
    }

    /** Runs until the JIT compiler rests, which has yet to fit the stopwatch and the engine to this block size. */
    private static void leadIn(Stopwatch stopwatch, int least) {
        long before = -1;
        for (int i = 0; i < least || (i < MOST_LEAD_INS && compilerMillis() != before); i++) {
            before = compilerMillis();
            stopwatch.flatOut(LEAD_IN_NANOS);
        }
    }

    private static long compilerMillis() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler == null ? 0 : compiler.getTotalCompilationTime();
    }

    private Result.Startup start(List<Engine> engines) throws IOException {
        Bank bank = Banks.fromJson(bankJson);
        Plugins plugins = Plugins.installed();
        for (String file : trial.plugins()) {
            plugins = plugins.withJar(Path.of(file));
        }
        double firstMillis = addStreams(1, engines, bank, plugins);
        int later = trial.streams() - 1;
        if (later == 0) {
            return new Result.Startup(firstMillis, null, null);
        }
        long heapWithOne = liveHeap();
        double laterMillis = addStreams(later, engines, bank, plugins);
        return new Result.Startup(firstMillis, laterMillis / later, (liveHeap() - heapWithOne) / later);
    }

    /** Returns the milliseconds that it took. The experiment has passed on the effects' warnings already. */
    private double addStreams(int count, List<Engine> engines, Bank bank, Plugins plugins) {
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) {
            Engine engine = trial.start(bank, kernel, plugins, warning -> {});
            engine.warmUp();
            engines.add(engine);
        }
        return (System.nanoTime() - start) / 1e6;
    }

    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
