package dev.polyband.bench;

import dev.polyband.Kernel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Something to time. Equal ones are timed once a round, however many rows use them. */
interface Timed {
    /** Costs, one a slice or a run, of which there are none if the thing is absent; and the bytes that a call allocates. */
    final class Costs {
        static final Costs ABSENT = new Costs(new double[0], 0);

        private final double[] values;
        private final long bytes;

        Costs(double[] values, long bytes) {
            this.values = values;
            this.bytes = bytes;
        }

        long bytes() {
            return bytes;
        }

        boolean isPresent() {
            return values.length > 0;
        }

        Costs and(Costs more) {
            return new Costs(
                    DoubleStream.concat(Arrays.stream(values), Arrays.stream(more.values))
                            .sorted()
                            .toArray(),
                    Math.max(bytes, more.bytes));
        }

        double best() {
            return values[0];
        }

        double median() {
            return values[values.length / 2];
        }
    }

    Costs measure() throws IOException, InterruptedException, RunnerException;

    /** A method of {@link Work}, in nanoseconds a sample. An empty {@code java} is this one. */
    record Jmh(String method, String bank, int block, int channels, Kernel kernel, String java, List<String> flags)
            implements Timed {
        Jmh(String method, String bank, int block) {
            this(method, bank, block, 1, Kernel.VECTOR, "", List.of());
        }

        Jmh scalar() {
            return new Jmh(method, bank, block, channels, Kernel.SCALAR, java, flags);
        }

        Jmh withChannels(int count) {
            return new Jmh(method, bank, block, count, kernel, java, flags);
        }

        Jmh on(String otherJava, String... otherFlags) {
            return new Jmh(method, bank, block, channels, kernel, otherJava, List.of(otherFlags));
        }

        @Override
        public Costs measure() throws RunnerException {
            ChainedOptionsBuilder options = new OptionsBuilder()
                    .include("Work\\." + method + "$")
                    .verbosity(VerboseMode.SILENT)
                    .addProfiler(GCProfiler.class)
                    .param("bank", bank)
                    .param("block", "" + block)
                    .param("channels", "" + channels)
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
                    return Costs.ABSENT;
                }
                options.jvm(java);
            }
            Collection<IterationResult> slices = new Runner(
                            options.shouldFailOnError(true).build())
                    .runSingle()
                    .getAggregatedResult()
                    .getIterationResults();
            double bytes = slices.stream().mapToDouble(Jmh::bytesPerCall).min().orElse(0);
            return new Costs(
                    slices.stream()
                            .mapToDouble(slice -> slice.getPrimaryResult().getScore() / block / channels)
                            .toArray(),
                    Math.round(bytes));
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
        public Costs measure() throws IOException, InterruptedException {
            return run(command)
                    .map(text -> new Costs(
                            text.lines().mapToDouble(Double::parseDouble).toArray(), 0))
                    .orElse(Costs.ABSENT);
        }
    }

    /** A whole process, in milliseconds. */
    record Whole(int runs, List<String> command) implements Timed {
        @Override
        public Costs measure() throws IOException, InterruptedException {
            double[] costs = new double[runs];
            for (int i = 0; i < runs; i++) {
                long start = System.nanoTime();
                if (run(command).isEmpty()) {
                    return Costs.ABSENT;
                }
                costs[i] = (System.nanoTime() - start) / 1e6;
            }
            return new Costs(costs, 0);
        }
    }

    /** The peak memory, in megabytes, of a process that compresses repeats of a plain WAV file from a pipe. It needs Linux. */
    record Memory(String launcher, Path audio, int repeats) implements Timed {
        private static final int HEADER_BYTES = 44;

        @Override
        public Costs measure() throws IOException, InterruptedException {
            if (!Files.exists(Path.of("/proc/self/status"))) {
                return Costs.ABSENT;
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
            double[] peak = status.stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
                    .toArray();
            return process.waitFor() == 0 ? new Costs(peak, 0) : Costs.ABSENT;
        }
    }

    /** A cost that is known. */
    record Fixed(double cost) implements Timed {
        @Override
        public Costs measure() {
            return new Costs(new double[] {cost}, 0);
        }
    }

    /** Returns what a program printed, unless it is absent or fails. */
    private static Optional<String> run(List<String> command) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException absent) {
            return Optional.empty();
        }
        String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.waitFor() == 0 ? Optional.of(text) : Optional.empty();
    }
}
