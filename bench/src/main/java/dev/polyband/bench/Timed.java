package dev.polyband.bench;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import dev.polyband.Kernel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Something to time. Equal ones are timed once a round, however many rows use them. */
interface Timed {
    /** The median of some slices or runs, which is NaN if the thing is absent; and the bytes that a block allocates. */
    record Cost(double median, long bytes) {
        static final Cost ABSENT = new Cost(Double.NaN, 0);

        static Cost of(DoubleStream values) {
            return new Cost(new Median().evaluate(values.toArray()), 0);
        }
    }

    Cost measure() throws IOException, InterruptedException, RunnerException;

    /** One JVM of {@code polyband bench}, in nanoseconds a sample. It times as many slices as the peers do. */
    record Lab(String launcher, String jvmFlags, String options) implements Timed {
        Lab with(String more) {
            return new Lab(launcher, jvmFlags, options + " " + more);
        }

        Lab on(String flags) {
            return new Lab(launcher, flags, options);
        }

        @Override
        public Cost measure() throws IOException, InterruptedException {
            List<String> command = new ArrayList<>(List.of(launcher, "bench", "--json", "--forks=1", "--duration=0.8"));
            command.addAll(List.of(options.split(" ", -1)));
            ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
            builder.environment().merge("POLYBAND_OPTS", " " + jvmFlags, String::concat);
            return run(builder)
                    .map(json -> new Gson().fromJson(json, JsonObject[].class)[0])
                    .map(row -> new Cost(
                            row.get("medianNanosPerSample").getAsDouble(),
                            row.get("allocatedBytes").getAsLong()
                                    / row.get("timedBlocks").getAsLong()))
                    .orElse(Cost.ABSENT);
        }
    }

    /** A method of {@link Work}, in nanoseconds a sample. An empty {@code java} is this one. */
    record Jmh(String method, String bank, int block, Kernel kernel, String java, List<String> flags) implements Timed {
        Jmh(String method, String bank, int block) {
            this(method, bank, block, Kernel.VECTOR, "", List.of());
        }

        Jmh scalar() {
            return new Jmh(method, bank, block, Kernel.SCALAR, java, flags);
        }

        Jmh on(String otherJava, String... otherFlags) {
            return new Jmh(method, bank, block, kernel, otherJava, List.of(otherFlags));
        }

        @Override
        public Cost measure() throws RunnerException {
            ChainedOptionsBuilder options = new OptionsBuilder()
                    .include("Work\\." + method + "$")
                    .verbosity(VerboseMode.SILENT)
                    .addProfiler(GCProfiler.class)
                    .param("bank", bank)
                    .param("block", "" + block)
                    .param("kernel", kernel.name())
                    .jvmArgs(Stream.concat(
                                    Stream.of(
                                            "--add-modules=jdk.incubator.vector",
                                            "-XX:+UseSerialGC",
                                            "-XX:+IgnoreUnrecognizedVMOptions"),
                                    flags.stream())
                            .toArray(String[]::new));
            if (!java.isEmpty()) {
                if (!Files.isExecutable(Path.of(java))) {
                    return Cost.ABSENT;
                }
                options.jvm(java);
            }
            Collection<IterationResult> slices = new Runner(
                            options.shouldFailOnError(true).build())
                    .runSingle()
                    .getAggregatedResult()
                    .getIterationResults();
            double bytes = slices.stream().mapToDouble(Jmh::bytesPerCall).min().orElse(0);
            Cost cost = Cost.of(slices.stream()
                    .mapToDouble(slice -> slice.getPrimaryResult().getScore()));
            return new Cost(cost.median() / block, Math.round(bytes));
        }

        /** JMH itself allocates a few kilobytes a slice. */
        private static double bytesPerCall(IterationResult slice) {
            return Math.max(
                    0,
                    Objects.requireNonNull(slice.getSecondaryResults().get("gc.alloc.rate.norm"))
                                    .getScore()
                            - 8192.0 / slice.getMetadata().getAllOps());
        }
    }

    /** A program that prints its own costs, one a line. */
    record Printing(List<String> command) implements Timed {
        @Override
        public Cost measure() throws IOException, InterruptedException {
            return run(command)
                    .map(text -> Cost.of(text.lines().mapToDouble(Double::parseDouble)))
                    .orElse(Cost.ABSENT);
        }
    }

    /** A whole process, in milliseconds. */
    record Whole(int runs, List<String> command) implements Timed {
        @Override
        public Cost measure() throws IOException, InterruptedException {
            double[] costs = new double[runs];
            for (int i = 0; i < runs; i++) {
                long start = System.nanoTime();
                if (run(command).isEmpty()) {
                    return Cost.ABSENT;
                }
                costs[i] = (System.nanoTime() - start) / 1e6;
            }
            return Cost.of(Arrays.stream(costs));
        }
    }

    /** The peak memory, in megabytes, of a process that compresses repeats of a plain WAV file from a pipe. It needs Linux. */
    record Memory(String launcher, Path audio, int repeats) implements Timed {
        private static final int HEADER_BYTES = 44;

        @Override
        public Cost measure() throws IOException, InterruptedException {
            if (!Files.exists(Path.of("/proc/self/status"))) {
                return Cost.ABSENT;
            }
            byte[] wav = Files.readAllBytes(audio);
            ByteBuffer.wrap(wav).putInt(4, -1).putInt(HEADER_BYTES - 4, -1); // The length is unknown.
            Process process = new ProcessBuilder(launcher, "process", "-", "-", "--fx", "compress")
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            List<String> status;
            try (OutputStream pipe = process.getOutputStream()) {
                pipe.write(wav, 0, HEADER_BYTES);
                for (int i = 0; i < repeats; i++) {
                    pipe.write(wav, HEADER_BYTES, wav.length - HEADER_BYTES);
                }
                status = Files.readAllLines(Path.of("/proc/" + process.pid() + "/status"));
            }
            DoubleStream peak = status.stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024);
            return process.waitFor() == 0 ? Cost.of(peak) : Cost.ABSENT;
        }
    }

    /** A cost that is known. */
    record Fixed(double cost) implements Timed {
        @Override
        public Cost measure() {
            return new Cost(cost, 0);
        }
    }

    /** Returns what a program printed, unless it is absent or fails. */
    private static Optional<String> run(List<String> command) throws IOException, InterruptedException {
        return run(new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD));
    }

    private static Optional<String> run(ProcessBuilder program) throws IOException, InterruptedException {
        Process process;
        try {
            process = program.start();
        } catch (IOException absent) {
            return Optional.empty();
        }
        String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.waitFor() == 0 ? Optional.of(text) : Optional.empty();
    }
}
