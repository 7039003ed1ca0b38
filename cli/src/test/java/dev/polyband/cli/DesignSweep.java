package dev.polyband.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tries seeded requests of every family through the command line. They come in threes: one at a length, the same at a shorter
 * one, and one that asks for the attenuation which the first has just shown to be in reach. {@code scripts/sweep-designs} runs it.
 */
final class DesignSweep {
    private static final double MOST_SECONDS = 30;

    /** Below this, figures are the optimiser's floor or rounding noise. */
    private static final double FLOOR_DB = -145;

    private final Random random;
    private final Path file;
    private final Consumer<String> log;
    private final List<String> faults = new ArrayList<>();
    private double slowest;

    /** A request without its size, and two sizes for it. */
    private record Case(String request, String size, String smaller) {
        Case(String request, int length, int shorter) {
            this(request, " --length " + length, " --length " + shorter);
        }
    }

    DesignSweep(long seed, Path folder, Consumer<String> log) {
        random = new Random(new SplittableRandom(seed).nextLong());
        file = folder.resolve("sweep.json");
        this.log = log;
    }

    /** Takes a folder to work in, the number of requests, and the first seed. */
    public static void main(String[] args) throws IOException {
        List<String> faults = new ArrayList<>();
        double slowest = 0;
        int requests = Integer.parseInt(args[1]);
        for (int i = 0; 3 * i < requests; i++) {
            DesignSweep sweep = new DesignSweep(Long.parseLong(args[2]) + i, Path.of(args[0]), System.out::println);
            faults.addAll(sweep.run(i));
            slowest = Math.max(slowest, sweep.slowest);
        }
        System.out.printf(
                Locale.ROOT, "%d requests, %d faults, the slowest %.1f s%n", requests, faults.size(), slowest);
        faults.forEach(System.out::println);
        System.exit(faults.isEmpty() ? 0 : 1);
    }

    /** Runs three requests of the kind with this number, and returns what was wrong. */
    List<String> run(int kind) throws IOException {
        Case chosen = choose(kind % 20);
        JsonObject first = design(chosen.request + chosen.size);
        JsonObject second = design(chosen.request + chosen.smaller);
        if (first != null && second != null && isWorse(chosen.request, first, second)) {
            fault(chosen.request + chosen.size, "is worse than" + chosen.smaller);
        }
        if (first != null) {
            long attenuation = (long) Math.min(130, -first.get("stopbandDb").getAsDouble() - 0.3);
            boolean searches = attenuation >= 10 && !chosen.request.startsWith("wavelet");
            design(chosen.request + (searches ? " --attenuation " + attenuation : chosen.size));
        }
        return faults;
    }

    private Case choose(int kind) {
        return switch (kind) {
            case 0, 1 ->
                modulated(
                        "cosine",
                        pick(2, 3, 4, 6, 8, 12, 16, 32, 256),
                        pick("", "", " --minimize peak", " --max-distortion 1e-4"));
            case 2, 3 ->
                modulated("cosine", pick(3, 4, 5, 7, 8, 9, 16, 17), pick(" --perfect", " --perfect --minimize peak"));
            case 4 -> lowDelay("cosine", pick(4, 6, 8, 16), pick("", "", " --perfect", " --max-tilt 0.5"));
            case 5 -> modulated("oversampled", pick(4, 8, 16, 24, 128), pick("", " --oversampling 4"));
            case 6 -> lowDelay(pick("oversampled", "mdft"), pick(8, 16), "");
            case 7 -> modulated("mdft", pick(8, 12, 16, 32), pick("", " --perfect"));
            case 8, 9 -> pair("orthogonal" + pick("", " --minimize peak"), 8, pick(128, 512));
            case 10 -> pair("qmf" + pick("", " --max-distortion 1e-3", " --minimize energy"), 12, 128);
            case 11 -> pair("biorthogonal" + pick("", " --perfect", " --max-ripple 0.05"), 12, 56);
            case 12 ->
                pair(pick("qmf --delay 15", "biorthogonal --delay 15", "biorthogonal --delay 11 --perfect"), 22, 40);
            case 13 -> pair(pick("allpass", "allpass-perfect", "allpass-equalized"), 8, 18);
            case 14 ->
                pair(
                        pick(
                                "rational",
                                "lifting",
                                "lifting --steps allpass",
                                "lifting --steps fir",
                                "lifting --steps low-delay-fir"),
                        16,
                        36);
            case 15 ->
                new Case(
                        pick("tree", "octave") + " --levels " + (2 + random.nextInt(5))
                                + pick("", " --type allpass-perfect"),
                        "",
                        " --length 12");
            case 16 ->
                new Case(
                        "wavelet --name " + pick("db3", "db7", "sym4", "sym9", "coif2", "cdf97"),
                        " --levels 3 --form lifting",
                        " --levels 3 --integer");
            case 17 -> {
                String request =
                        "nonuniform --decimations " + pick("2,6,3", "4,3,6,4", "8,8,4,2", "6,3,2", "4,4,2", "3,6,6,3");
                int parity = request.split(",", -1).length % 2;
                int length = 2 * (40 + random.nextInt(50)) + parity;
                yield new Case(request, length, length - 2 * (1 + random.nextInt(10)));
            }
            case 18 -> {
                String method = " --method " + pick("eigenfilter", "complex-eigenfilter");
                int length = 8 * (12 + random.nextInt(9));
                yield new Case(
                        "nonuniform --decimations " + pick("8,8,4,4,4", "8,8,4,2", "4,8,8,2") + method,
                        length,
                        length - 16);
            }
            default -> {
                String layout = pick("bark --bands ", "erb --bands ", "mel --bands ", "third-octave --bands ");
                yield new Case(
                        "nonuniform --scale " + layout + (12 + random.nextInt(19)) + " --rate "
                                + pick(16_000, 44_100, 48_000, 96_000),
                        "",
                        " --attenuation 70");
            }
        };
    }

    /** The shorter length keeps the parity, since that of the delay is part of the request. */
    private Case modulated(String family, int bands, String options) {
        int own = family.equals("mdft") ? bands / 2 : bands;
        int length = 2 * (own * (4 + random.nextInt(options.contains("oversampling") ? 5 : 13)) / 2);
        return new Case(
                family + " --bands " + bands + options,
                length,
                Math.max(2 * own, length - pick(2, 2 * (own / 2), 2 * own)));
    }

    private Case lowDelay(String family, int bands, String options) {
        int own = family.equals("mdft") ? bands / 2 : bands;
        int span = 2 * own * (2 + random.nextInt(3));
        int length = span + own * (2 + random.nextInt(5));
        return new Case(
                family + " --bands " + bands + " --delay " + (span - 1) + options, length, length - pick(2, own));
    }

    private Case pair(String type, int shortest, int longest) {
        int length = 2 * ((shortest + random.nextInt(longest - shortest + 1)) / 2);
        String edge =
                longest > 128 ? pick(" --edge 0.51", " --edge 0.52") : pick("", "", " --edge 0.55", " --edge 0.62");
        return new Case("two-channel --type " + type + edge, length, length - pick(2, 4));
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private int pick(int... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Returns the bank's figures; null after a failure, which is always a fault, since every request here can be met. */
    private @Nullable JsonObject design(String request) throws IOException {
        Files.deleteIfExists(file);
        long start = cpuNanos();
        Run run = Run.inProcess(Stream.concat(Stream.of(("design " + request).split(" ", -1)), Stream.of("-o", file))
                .toArray());
        double seconds = (cpuNanos() - start) / 1e9;
        slowest = Math.max(slowest, seconds);
        if (run.code() != 0) {
            fault(request, "failed: " + run.err().lines().reduce("", (earlier, last) -> last));
            return null;
        }
        JsonObject figures = JsonParser.parseString(
                        Run.inProcess("inspect", file, "--json").out())
                .getAsJsonObject();
        boolean warned = run.err().contains("warning:");
        log.accept(String.format(
                Locale.ROOT,
                "%5.1f s %7.1f dB %s %s",
                seconds,
                figure(figures, "stopbandDb"),
                warned ? "warned" : "      ",
                request));
        if (!warned && isPoor(request, figures)) {
            fault(request, "is poor, and says nothing");
        }
        if (seconds > MOST_SECONDS) {
            fault(request, "took " + Math.round(seconds) + " s");
        }
        return figures;
    }

    /** The script keeps parallel streams on this thread, so that its time is all of a design's. */
    private static long cpuNanos() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private static boolean isPoor(String request, JsonObject figures) {
        Matcher asked = Pattern.compile("--attenuation (\\d+)").matcher(request);
        double weakest = asked.find() ? 0.05 - Integer.parseInt(asked.group(1)) : -39.9;
        boolean shapeless = figure(figures, "stopbandDb") > weakest
                || figure(figures, "overshootDb") > 1.05
                || figure(figures, "tiltDb") > 1.05
                || figure(figures, "layoutMisfit") > 2;
        return figure(figures, "snrDb") < 60 || (shapeless && !request.startsWith("wavelet"));
    }

    /** A design is judged by what it was told to minimise. One that was not told may trade either figure for the other. */
    private static boolean isWorse(String request, JsonObject longer, JsonObject shorter) {
        Predicate<String> worse = key -> !longer.has(key) || figure(longer, key) > 1.05 * figure(shorter, key);
        return figure(longer, "stopbandDb") > FLOOR_DB
                && (request.contains("energy") || worse.test("stopbandPeak"))
                && (request.contains("peak") || worse.test("stopbandEnergy"));
    }

    private static double figure(JsonObject figures, String key) {
        return figures.has(key) ? figures.get(key).getAsDouble() : 0;
    }

    private void fault(String request, String what) {
        faults.add("design " + request + " " + what);
        log.accept("FAULT: " + request + " " + what);
    }
}
