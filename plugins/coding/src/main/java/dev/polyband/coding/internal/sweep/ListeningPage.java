package dev.polyband.coding.internal.sweep;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The folder of a listening test. A page that is opened as a file may load scripts, but no other data, so each sound is a script
 * that hands the page its samples. The scripts' names say nothing of what they hold.
 */
public final class ListeningPage {
    /** The page's modules, each after those that it imports. */
    private static final List<String> MODULES = List.of(
            "elements.js", "plan.js", "player.js", "store.js", "scores.js", "waveform.js", "trial.js", "listen.js");

    private static final String CALL = "receiveSound(\"";

    private final Path folder;
    private final int rounds;
    private final JsonArray clips = new JsonArray();
    private final Set<Path> written = new HashSet<>();

    /** One original, and what stands beside it. All arrays are by channel, and of one shape. */
    public final class Clip {
        private final Path source;
        private final JsonArray anchors = new JsonArray();
        private final JsonArray versions = new JsonArray();

        private Clip(Path source) {
            this.source = source;
        }

        public void addAnchor(double hz, float[][] audio) throws IOException {
            anchors.add(sound("anchor-" + Numbers.text(hz), source, audio));
        }

        /** The sound is no more open than its file. Only a sweep knows its rates. */
        public void addVersion(String condition, @Nullable KeptDecode swept, Path file, float[][] audio)
                throws IOException {
            JsonObject version = sound(condition, file, audio);
            if (swept != null) {
                addRate(version, "kbps", swept.requestedKbps());
                addRate(version, "fileKbps", swept.kbps());
                addRate(version, "payloadKbps", swept.payloadKbps());
            }
            versions.add(version);
        }

        private static void addRate(JsonObject version, String name, double kbps) {
            if (!Double.isNaN(kbps)) {
                version.addProperty(name, Math.round(1000 * kbps) / 1000.0);
            }
        }

        /** The samples are within full scale, and become 16-bit numbers. */
        private JsonObject sound(String condition, Path origin, float[][] audio) throws IOException {
            ByteBuffer bytes =
                    ByteBuffer.allocate(2 * audio.length * audio[0].length).order(ByteOrder.LITTLE_ENDIAN);
            for (float[] channel : audio) {
                for (float sample : channel) {
                    bytes.putShort((short) Math.round(sample * 32_768));
                }
            }
            String name = UUID.nameUUIDFromBytes(bytes.array()).toString();
            Path file = folder.resolve("audio").resolve(name + ".js");
            Folders.write(
                    file,
                    origin,
                    CALL + name + "\", \"" + Base64.getEncoder().encodeToString(bytes.array()) + "\");\n");
            written.add(file);
            JsonObject sound = new JsonObject();
            sound.addProperty("condition", condition);
            sound.addProperty("name", name);
            return sound;
        }
    }

    /** Starts an ABX test with so many rounds for each version, or for 0, a MUSHRA test. */
    public ListeningPage(Path folder, int rounds) throws IOException {
        this.folder = folder;
        this.rounds = rounds;
        Folders.requireNoRecordings(List.of(folder.resolve("index.html")));
    }

    /** The sounds are no more open than the source that they come from. */
    public Clip addClip(String file, Path source, int rateHz, float[][] reference) throws IOException {
        Clip clip = new Clip(source);
        JsonObject json = new JsonObject();
        json.addProperty("file", file);
        json.addProperty("rate", rateHz);
        json.addProperty("channels", reference.length);
        json.add("reference", clip.sound("reference", source, reference));
        json.add("anchors", clip.anchors);
        json.add("versions", clip.versions);
        clips.add(json);
        return clip;
    }

    /** Writes the page. Its plan is in base 64 only so that a glance at the source spoils nothing. */
    public void finish() throws IOException {
        JsonObject plan = new JsonObject();
        plan.addProperty(
                "id",
                UUID.nameUUIDFromBytes((rounds + clips.toString()).getBytes(StandardCharsets.UTF_8))
                        .toString());
        plan.addProperty("rounds", rounds);
        plan.add("clips", clips);
        Folders.write(
                folder.resolve("index.html"),
                resource("listen.html")
                        .replace("/*STYLE*/", resource("listen.css"))
                        .replace("/*SCRIPT*/", script())
                        .replace(
                                "PLAN_IN_BASE_64",
                                Base64.getEncoder()
                                        .encodeToString(new Gson().toJson(plan).getBytes(StandardCharsets.UTF_8))));
        removeOtherSounds();
    }

    /** The folder is sent to listeners, who are not to get the clips of an earlier test with it. */
    private void removeOtherSounds() throws IOException {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.resolve("audio"), "*.js")) {
            for (Path file : files) {
                if (!written.contains(file) && isSound(file)) {
                    Files.delete(file);
                }
            }
        }
    }

    private static boolean isSound(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(CALL.length()), StandardCharsets.UTF_8).equals(CALL);
        }
    }

    /** A page that is opened as a file may load no modules, so they are joined into one script. */
    private static String script() throws IOException {
        StringBuilder script = new StringBuilder();
        for (String module : MODULES) {
            script.append(resource(module).replaceAll("(?m)^(import .*\\R|export )", ""))
                    .append('\n');
        }
        return script.toString();
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(ListeningPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
