package dev.polyband.bench;

import dev.polyband.Encoding;
import dev.polyband.bench.Rows.Row;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;

/** The rows that run a command from its start to its exit, and the files that they take. */
final class JobRows {
    private static final int RATE_HZ = 48_000;
    private static final int SONG_SECONDS = 240;
    private static final int ALBUM_SONGS = 12;
    private static final String EQ = "eq:100=-6,1k=0,8k=3";
    private static final String FIREQUALIZER = "firequalizer=gain_entry='entry(100,-6);entry(1000,0);entry(8000,3)'";
    private static final String COMPANDED = "0.005,0.1 -47,-40,-34,-34,-17,-33";

    private final Path root;
    private final Path folder;
    private final String launcher;
    private final List<Row> rows = new ArrayList<>();

    private JobRows(Path root, Path folder) {
        this.root = root;
        this.folder = folder;
        launcher = root.resolve("polyband").toString();
    }

    static List<Row> all(Path root, Path folder) throws IOException {
        JobRows all = new JobRows(root, folder);
        all.songs();
        all.overheads();
        return all.rows;
    }

    private void songs() throws IOException {
        Path wav = noise(folder.resolve("song.wav"), SONG_SECONDS);
        Path flac = noise(folder.resolve("song.flac"), SONG_SECONDS);
        add("eq, WAV", process(wav, EQ), "firequalizer", ffmpeg(wav, FIREQUALIZER), 0.5);
        add("eq, FLAC", process(flac, EQ), "firequalizer", ffmpeg(flac, FIREQUALIZER), 0.5);
        album(wav);
        add("denoise", process(wav, "denoise"), "afftdn", ffmpeg(wav, "afftdn"), 1);
        add("compress", process(wav, "compress"), "sox mcompand", mcompand(wav), 2.5);
        Path longer = noise(folder.resolve("long.wav"), 600);
        add("compress, 10 min", process(longer, "compress"), "sox mcompand", mcompand(longer), 5);
        for (Encoding encoding : List.of(Encoding.S24, Encoding.F32)) {
            Path wide = noise(folder.resolve("song-" + encoding + ".wav"), SONG_SECONDS, encoding);
            add(
                    "eq, WAV of " + (encoding == Encoding.S24 ? "24 bits" : "floats"),
                    process(wide, EQ),
                    "16 bits",
                    process(wav, EQ),
                    0);
        }
    }

    /** FFmpeg takes one file at a time, so xargs runs one for each core. */
    private void album(Path song) throws IOException {
        Path album = Files.createDirectories(folder.resolve("album"));
        String out = Files.createDirectories(folder.resolve("album-out")).toString();
        for (int i = 0; i < ALBUM_SONGS; i++) {
            Path link = album.resolve(i + ".wav");
            Files.deleteIfExists(link);
            Files.createLink(link, song);
        }
        String script = "cd \"$1\" && ls | xargs -P \"$2\" -I {} ffmpeg -nostdin -y -i {} -af \"$3\" \"$4\"/{}";
        String cores = "" + Runtime.getRuntime().availableProcessors();
        add(
                "eq, a folder of " + ALBUM_SONGS,
                new Timed.Whole(2, List.of(launcher, "process", "-y", album.toString(), out, "--fx", EQ)),
                "firequalizer",
                new Timed.Whole(2, List.of("sh", "-c", script, "sh", album.toString(), cores, FIREQUALIZER, out)),
                1.2);
    }

    private void overheads() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Files.write(
                Files.createDirectories(folder.resolve("dev/polyband/bench")).resolve("Nothing.class"),
                Objects.requireNonNull(JobRows.class.getResourceAsStream("Nothing.class"))
                        .readAllBytes());
        Timed nothing = new Timed.Whole(7, List.of(java, "-cp", folder.toString(), Nothing.class.getName()));
        add("--version", new Timed.Whole(7, List.of(launcher, "--version")), "empty Java program", nothing, 0);
        add("eq, 1 s", process(root.resolve("testdata/chord.wav"), EQ), "empty Java program", nothing, 0.1);
        Path brief = noise(folder.resolve("brief.wav"), 30);
        rows.add(new Row(
                "Memory, compress, 100 min (MB)",
                new Timed.Memory(launcher, brief, 200),
                "1 min",
                new Timed.Memory(launcher, brief, 2),
                0.95,
                0));
    }

    private void add(String name, Timed ours, String peerName, Timed peer, double goal) {
        rows.add(new Row("Job, " + name + " (ms)", ours, peerName, peer, goal, 0));
    }

    private Timed process(Path input, String effect) {
        return whole(3, launcher, "process", "-y", input, output(input), "--fx", effect);
    }

    private Timed ffmpeg(Path input, String filter) {
        return whole(2, "ffmpeg", "-nostdin", "-y", "-i", input, "-af", filter, output(input));
    }

    private Timed mcompand(Path input) {
        return whole(
                1,
                "sox",
                input,
                output(input),
                "mcompand",
                COMPANDED,
                200,
                COMPANDED,
                1600,
                COMPANDED,
                6400,
                COMPANDED);
    }

    private static Timed whole(int runs, Object... command) {
        return new Timed.Whole(runs, Stream.of(command).map(String::valueOf).toList());
    }

    private Path output(Path input) {
        return folder.resolve(input.toString().endsWith(".flac") ? "out.flac" : "out.wav");
    }

    /** Writes stereo noise that swells and fades, and falls with frequency as music does, unless an earlier run has. */
    static Path noise(Path file, int seconds) throws IOException {
        return noise(file, seconds, Encoding.S16);
    }

    private static Path noise(Path file, int seconds, Encoding encoding) throws IOException {
        if (Files.exists(file)) {
            return file;
        }
        Random random = new Random(1);
        float[][] second = new float[2][RATE_HZ];
        for (float[] channel : second) {
            double low = 0;
            for (int n = 0; n < RATE_HZ; n++) {
                low = 0.95 * low + 0.03 * random.nextGaussian();
                channel[n] = (float) (low * (0.6 + 0.5 * Math.sin(4 * Math.PI * n / RATE_HZ)));
            }
        }
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(RATE_HZ, 2, encoding))) {
            for (int i = 0; i < seconds; i++) {
                writer.write(second, 0, RATE_HZ);
            }
            writer.commit();
        }
        return file;
    }
}
