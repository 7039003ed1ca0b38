package dev.polyband.bench;

import dev.polyband.Bank;
import dev.polyband.bench.CodingCost.Step;
import dev.polyband.bench.Timed.Jmh;
import dev.polyband.bench.Timed.Lab;
import dev.polyband.coding.Codec;
import dev.polyband.design.nonuniform.NonuniformDesign;
import dev.polyband.design.twochannel.Wavelets;
import dev.polyband.io.Banks;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the benchmark compares, and the banks and audio that takes. */
final class Rows {
    /** {@code goal} is the least wanted ratio of the peer's cost to ours, or 0; {@code bands} places a row in the plot, or is 0. */
    record Row(String name, Timed ours, String peerName, Timed peer, double goal, int bands) {}

    private static final int TAPS_PER_BAND = 16;
    private static final String UNSAFE = "-Dsun.misc.unsafe.memory.access=";
    private static final int RATE_HZ = 48_000;
    private static final Timed STEREO_IN_REAL_TIME = new Timed.Fixed(1e9 / RATE_HZ / 2);

    private final Path root;
    private final Path folder;
    private final List<Row> rows = new ArrayList<>();
    private final Jmh usual = new Jmh("roundTrip", "cosine-32", 256);

    private Rows(Path root) {
        this.root = root;
        folder = root.resolve("target/bench");
    }

    static List<Row> all(Path root) throws IOException {
        Rows all = new Rows(root);
        all.streams();
        all.sizes();
        all.families();
        all.voice();
        all.platforms();
        all.coding();
        all.python();
        all.rows.addAll(JobRows.all(root, all.folder));
        return all.rows;
    }

    private void streams() throws IOException {
        Lab live = stream("live", 128);
        Timed peer = fftw("live", 128);
        addStream("live, blocks of 128", live, peer, 2, 1.3);
        addStream("default, blocks of 1024", stream("default", 1024), fftw("default", 1024), 2, 1.3);
        addStream("live, blocks of 32", stream("live", 32), fftw("live", 32), 1.4, 0);
        addStream("live-3ms, blocks of 64", stream("live-3ms", 64), fftw("live-3ms", 64), 1.6, 0);
        addStream(
                "live with eq, compress and denoise",
                live.with("--fx=eq:40=-24,80=0 --fx=compress --fx=denoise"),
                peer,
                0.35,
                0);
        addStream("live with dehum", live.with("--fx=dehum"), peer, 0.35, 0);
        addStream("live with delay", live.with("--fx=delay"), peer, 0.8, 0);
        for (int block : new int[] {128, 1024}) {
            Lab wide = stream("live", block).with("--channels=64");
            String name = "Threads, 64 channels of live in blocks of " + block;
            add(name + ", one thread", wide, "C on FFTW", fftw("live", block), 0);
            add(name + ", two threads", wide.with("--threads=2"), "one thread", wide, 1.7);
        }
        Timed liquid = compiled("liquid", "firpfbch", "32");
        add("Scalar kernel, live", live.with("--kernel=scalar"), "firpfbch", liquid, 0.8);
        add("Preset bark-24", stream("bark-24", 256), "firpfbch", liquid, 1);
    }

    private void addStream(String name, Lab ours, Timed peer, double goal, double goalOnAvx2) {
        add("Stream, " + name, ours, "C on FFTW", peer, goal);
        add("Stream on AVX2, " + name, ours.on("-XX:UseAVX=2"), "C on FFTW", peer, goalOnAvx2);
    }

    private Lab stream(String preset, int block) {
        return new Lab(root.resolve("polyband").toString(), "", "--bank=" + preset + " --block=" + block);
    }

    private Timed fftw(String preset, int block) throws IOException {
        ModulatedBank bank = (ModulatedBank) Banks.preset(preset);
        Path taps = Files.write(
                folder.resolve(preset + ".txt"),
                Arrays.stream(bank.prototype()).mapToObj(Double::toString).toList());
        return compiled("fftw", taps.toString(), "" + bank.bandCount(), "" + bank.decimation(), "" + block);
    }

    /** Both sides get the same flags, and the package takes the launcher's jar. */
    private void python() {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String collector = "-XX:+UseSerialGC";
        for (String work :
                List.of("analyze cosine-32", "analyze default", "process eq:100=-6,8k=3", "process compress")) {
            String[] words = work.split(" ", -1);
            Timed ours = new Timed.Printing(List.of(
                    "env",
                    "POLYBAND_OPTS=" + collector,
                    "POLYBAND_JAR=" + root.resolve("target/polyband.jar"),
                    "PYTHONPATH=" + root.resolve("plugins/python"),
                    "/usr/bin/python3",
                    root.resolve("bench/arrays.py").toString(),
                    words[0],
                    words[1]));
            Timed peer = new Timed.Printing(List.of(
                    java,
                    collector,
                    "--add-modules=jdk.incubator.vector",
                    "-cp",
                    System.getProperty("java.class.path"),
                    ArrayCost.class.getName(),
                    words[0],
                    words[1]));
            add("Python, 10 s, " + work, ours, "Java", peer, 1 / 1.5);
        }
    }

    private void sizes() throws IOException {
        add("Synthesis, 32 bands", new Jmh("synthesis", "cosine-32", 256), "FFmpeg", compiled("ffmpeg"), 2);
        for (int bands : new int[] {8, 12, 16, 32, 48, 64, 128, 256, 512, 1024}) {
            rows.add(new Row(
                    "Round trip, " + bands + " bands",
                    bands == 32 ? usual : roundTrip(cosine(bands)),
                    "firpfbch",
                    compiled("liquid", "firpfbch", "" + bands),
                    bands == 32 ? 12 : bands == 512 ? 9 : 5,
                    bands));
        }
        for (int bands : new int[] {32, 512}) {
            Jmh oversampled = roundTrip(ModulatedBank.oversampled(bands, 2, taps(bands), TAPS_PER_BAND * bands - 1));
            add(
                    "Oversampled, " + bands + " bands",
                    oversampled,
                    "firpfbch2",
                    compiled("liquid", "firpfbch2", "" + 2 * bands),
                    5);
            add(
                    "Scalar kernel, " + bands + " bands",
                    (bands == 32 ? usual : roundTrip(cosine(bands))).scalar(),
                    "firpfbch",
                    compiled("liquid", "firpfbch", "" + bands),
                    1.5);
            if (bands == OverlapAdd.HOP) {
                add(
                        "Oversampled, " + bands + " bands",
                        oversampled,
                        "TarsosDSP",
                        new Jmh("tarsos", "cosine-32", 4 * bands),
                        0);
            }
        }
        add("32 bands in blocks of 32", new Jmh("roundTrip", "cosine-32", 32), "blocks of 256", usual, 0.5);
        Lab stereo = stream("cosine-32", 256);
        add("32 bands, 64 channels", stereo.with("--channels=64"), "2 channels", stereo, 0.8);
        Jmh large = roundTrip(cosine(512));
        add("512 bands, on cache lines", large, "unaligned", large.on("", UNSAFE + "deny"), 0);
        // The window alone: a multiply-add for each tap of a band, in and out.
        add("Window's multiply-adds, 32 bands", usual, "core's peak", compiled("peak", "" + 2 * TAPS_PER_BAND), 0);
    }

    private void families() throws IOException {
        add("MDFT, 64 channels", roundTrip(MdftBank.of(cosine(32))), "its cosine bank", usual, 1 / 1.5);
        add(
                "Octave, 5 levels of db4",
                new Jmh("roundTrip", save(TreeBank.octave(5, List.of(Wavelets.named("db4")))), 4096),
                "PyWavelets",
                new Timed.Printing(List.of(
                        "/usr/bin/python3",
                        root.resolve("bench/peers/wavelets.py").toString())),
                5);
        int[] decimations =
                IntStream.range(0, 20).map(k -> 64 >> Math.max(0, k / 4 - 1)).toArray();
        String twenty = save(NonuniformDesign.of(NonuniformDesign.Method.EIGENFILTER, decimations)
                .length(1024)
                .design());
        add(
                "Nonuniform, 20 bands",
                new Jmh("roundTrip", twenty, 256),
                "direct form",
                new Jmh("directForm", twenty, 256),
                3);
        add("Nonuniform, 20 bands", new Jmh("roundTrip", twenty, 256), "real time", STEREO_IN_REAL_TIME, 200);
        for (String preset : List.of("two-channel", "tree")) {
            add(
                    "Preset " + preset,
                    new Jmh("roundTrip", preset, block(Banks.preset(preset))),
                    "real time",
                    STEREO_IN_REAL_TIME,
                    0);
        }
        add(
                "Nonuniform, shifted (6,3,2)",
                roundTrip(Banks.read(root.resolve("testdata/shifted-v1.json"))),
                "real time",
                STEREO_IN_REAL_TIME,
                0);
        add(
                "Two-channel allpass",
                roundTrip(Banks.read(root.resolve("testdata/allpass-v1.json"))),
                "real time",
                STEREO_IN_REAL_TIME,
                0);
    }

    private void voice() {
        for (String bank : List.of("oversampled-256", "live")) {
            boolean chosen = !bank.equals("live"); // The goals are for the bank that the effects choose at 16 kHz.
            add(
                    "Voice, denoise on " + bank,
                    stream(bank, 320).with("--rate=16000 --channels=1 --fx=denoise"),
                    "speexdsp",
                    compiled("speex", "denoise"),
                    chosen ? 1 : 0);
            add(
                    "Voice, aec on " + bank,
                    stream(bank, 256).with("--rate=16000 --channels=1 --fx=aec"),
                    "speexdsp",
                    compiled("speex", "echo"),
                    chosen ? 0.5 : 0);
        }
    }

    private void platforms() {
        String[] named = Objects.requireNonNullElse(
                new File("/usr/lib/jvm").list((parent, name) -> name.contains("25")), new String[0]);
        String jdk25 = Objects.requireNonNullElse(
                        System.getenv("JDK25"), "/usr/lib/jvm/" + (named.length > 0 ? named[0] : "25"))
                + "/bin/java";
        for (Map.Entry<String, Jmh> platform : List.of(
                Map.entry("AVX2", usual.on("", "-XX:UseAVX=2")),
                Map.entry("128-bit vectors", usual.on("", "-XX:MaxVectorSize=16")),
                Map.entry("JDK 25", usual.on(jdk25)),
                Map.entry("JDK 25 with Unsafe allowed", usual.on(jdk25, UNSAFE + "allow")))) {
            add(
                    "32 bands, " + platform.getKey(),
                    platform.getValue(),
                    "scalar there",
                    platform.getValue().scalar(),
                    1);
        }
    }

    private void coding() throws IOException {
        Path song = JobRows.noise(folder.resolve("short.wav"), 30);
        Codec adaptive = Codec.adaptive();
        Codec fixed = Codec.of(Banks.preset("cosine-32"));
        addCoding("Encoding, 128 kbit/s", new CodingCost(song, adaptive, Step.ENCODING), 100);
        addCoding("Decoding", new CodingCost(song, adaptive, Step.DECODING), 100);
        addCoding("Encoding on cosine-32", new CodingCost(song, fixed, Step.ENCODING), 100);
        addCoding("Decoding on cosine-32", new CodingCost(song, fixed, Step.DECODING), 100);
        addCoding("PEAQ, basic", new CodingCost(song, adaptive, Step.BASIC_PEAQ), 50);
        addCoding("PEAQ, advanced", new CodingCost(song, adaptive, Step.ADVANCED_PEAQ), 0);
    }

    private void addCoding(String name, Timed ours, double goal) {
        add(name, ours, "real time", STEREO_IN_REAL_TIME, goal);
    }

    private void add(String name, Timed ours, String peerName, Timed peer, double goal) {
        rows.add(new Row(name, ours, peerName, peer, goal, 0));
    }

    private Timed compiled(String name, String... arguments) {
        return new Timed.Printing(Stream.concat(Stream.of(folder.resolve(name).toString()), Stream.of(arguments))
                .toList());
    }

    private Jmh roundTrip(Bank bank) throws IOException {
        return new Jmh("roundTrip", save(bank), block(bank));
    }

    private static int block(Bank bank) {
        return Math.max(256, 4 * bank.bands(1).get(0).decimation());
    }

    private String save(Bank bank) throws IOException {
        Path file = folder.resolve(bank.family() + "-" + bank.bandCount() + ".json");
        Banks.write(bank, file);
        return file.toString();
    }

    private static ModulatedBank cosine(int bands) {
        return ModulatedBank.cosine(bands, taps(bands), TAPS_PER_BAND * bands - 1);
    }

    /** The cost does not depend on the values, so any window will do. */
    private static double[] taps(int bands) {
        int length = TAPS_PER_BAND * bands;
        return IntStream.range(0, length)
                .mapToDouble(n -> Math.sin(Math.PI * (Math.min(n, length - 1 - n) + 0.5) / length) / length)
                .toArray();
    }
}
