package dev.polyband.bench;

import dev.polyband.Kernel;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times {@link RoundTrip} and liquid-dsp in turns, in the same slices, and prints them side by side. */
public final class Comparison {
    /** The headline pair alternates this often, so that both meet the same weather. */
    private static final int ROUNDS = 6;

    /** Nanoseconds a real sample, one value a slice, ascending. */
    private record Timing(List<Double> slices) {
        Timing {
            slices = slices.stream().sorted().toList();
        }

        double best() {
            return slices.get(0);
        }

        double median() {
            return slices.get(slices.size() / 2);
        }
    }

    private Comparison() {}

    /** The one argument is the compiled peer; without it, the peer is reported as absent. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        List<Double> ours = new ArrayList<>();
        List<Double> theirs = new ArrayList<>();
        for (int round = 1; round <= ROUNDS; round++) {
            System.err.println("round " + round + " of " + ROUNDS);
            ours.addAll(polyband("cosine-32", Kernel.VECTOR, 256));
            if (args.length > 0) {
                theirs.addAll(liquid(args[0], 32));
            }
        }
        Timing headline = new Timing(ours);
        System.out.println("JDK " + Runtime.version() + ", " + processor() + ", one core\n");
        System.out.printf("%-52s %8s %8s%n", "Round trip, ns a real sample", "best", "median");
        row("Polyband cosine-32, vector, blocks of 256", headline);
        row("Polyband cosine-32, scalar, blocks of 256", new Timing(polyband("cosine-32", Kernel.SCALAR, 256)));
        row("Polyband live, vector, blocks of 128", new Timing(polyband("live", Kernel.VECTOR, 128)));
        row("Polyband default, vector, blocks of 4096", new Timing(polyband("default", Kernel.VECTOR, 4096)));
        if (theirs.isEmpty()) {
            System.out.println("liquid-dsp is absent: install a C compiler and libliquid-dev");
            return;
        }
        Timing peer = new Timing(theirs);
        row("liquid-dsp firpfbch, 32 channels, 512 taps", peer);
        System.out.printf(
                Locale.ROOT,
                "%n%-52s %7.1fx %7.1fx%n",
                "cosine-32, vector, is faster than firpfbch by",
                peer.best() / headline.best(),
                peer.median() / headline.median());
    }

    private static List<Double> polyband(String bank, Kernel kernel, int block) throws RunnerException {
        OptionsBuilder options = new OptionsBuilder();
        options.include(RoundTrip.class.getName())
                .param("bank", bank)
                .param("kernel", kernel.name())
                .param("block", Integer.toString(block))
                .shouldFailOnError(true);
        // A silent JMH still passes on the forked JVM's warnings, which would break up the table.
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        return new Runner(options.build(), OutputFormatFactory.createFormatInstance(nowhere, VerboseMode.SILENT))
                .runSingle().getBenchmarkResults().stream()
                        .flatMap(fork -> fork.getIterationResults().stream())
                        .map(slice -> slice.getPrimaryResult().getScore() / block)
                        .toList();
    }

    private static List<Double> liquid(String program, int channels) throws IOException, InterruptedException {
        Process peer = new ProcessBuilder(
                        program,
                        Integer.toString(channels),
                        Integer.toString(RoundTrip.SLICES),
                        Integer.toString(RoundTrip.SLICE_MS))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String lines = new String(peer.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
        if (peer.waitFor() != 0) {
            throw new IOException(program + " failed");
        }
        return lines.lines().map(Double::valueOf).toList();
    }

    private static void row(String name, Timing timing) {
        System.out.printf(Locale.ROOT, "%-52s %8.2f %8.2f%n", name, timing.best(), timing.median());
    }

    private static String processor() throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        Matcher name =
                Pattern.compile("model name\\s*: (.*)").matcher(Files.exists(info) ? Files.readString(info) : "");
        return name.find() ? name.group(1) : System.getProperty("os.arch");
    }
}
