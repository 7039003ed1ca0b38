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
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;
import java.util.UUID;

/**
 * The folder of a listening test. A page that is opened as a file may load scripts, but no other data, so each sound is a script
 * that hands the page its samples. The scripts' names say nothing of what they hold.
 */
public final class ListeningPage {
    /** The ends of a sound are faded, so that looping it makes no click. */
    private static final double FADE_SECONDS = 0.005;

    private final Path folder;
    private final JsonArray clips = new JsonArray();
    private final StringBuilder names = new StringBuilder();

    /** One original, and what stands beside it. All arrays are by channel, and of one shape. */
    public final class Clip {
        private final int rateHz;
        private final JsonArray anchors = new JsonArray();
        private final JsonArray versions = new JsonArray();

        private Clip(int rateHz) {
            this.rateHz = rateHz;
        }

        public void addAnchor(double hz, float[][] audio) throws IOException {
            anchors.add(sound("anchor-" + Numbers.text(hz), audio));
        }

        public void addVersion(String codec, double kbps, float[][] audio) throws IOException {
            JsonObject version = sound(codec, audio);
            version.addProperty("kbps", kbps);
            versions.add(version);
        }

        /** The samples are 16-bit numbers of a unit. That is 2^−15, unless the sound goes beyond full scale. */
        private JsonObject sound(String condition, float[][] audio) throws IOException {
            float peak = 1;
            for (float[] channel : audio) {
                for (float sample : channel) {
                    peak = Math.max(peak, Math.abs(sample));
                }
            }
            int length = audio[0].length;
            ByteBuffer bytes = ByteBuffer.allocate(2 * audio.length * length).order(ByteOrder.LITTLE_ENDIAN);
            for (float[] channel : audio) {
                for (int n = 0; n < length; n++) {
                    double fade = Math.min(1, Math.min(n + 1, length - n) / (FADE_SECONDS * rateHz));
                    bytes.putShort((short) Math.min(Short.MAX_VALUE, Math.round(fade * channel[n] / peak * 32_768)));
                }
            }
            String name = UUID.nameUUIDFromBytes(bytes.array()).toString();
            Folders.write(
                    folder.resolve("audio").resolve(name + ".js"),
                    "receiveSound(\"" + name + "\", \"" + Base64.getEncoder().encodeToString(bytes.array()) + "\");\n");
            names.append(condition).append(name);
            JsonObject sound = new JsonObject();
            sound.addProperty("condition", condition);
            sound.addProperty("name", name);
            sound.addProperty("peak", peak);
            return sound;
        }
    }

    public ListeningPage(Path folder) throws IOException {
        this.folder = folder;
        Folders.create(folder.resolve("audio"));
    }

    public Clip addClip(String file, int rateHz, float[][] reference) throws IOException {
        Clip clip = new Clip(rateHz);
        JsonObject json = new JsonObject();
        json.addProperty("file", file);
        json.addProperty("rate", rateHz);
        json.addProperty("channels", reference.length);
        json.add("reference", clip.sound("reference", reference));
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
                UUID.nameUUIDFromBytes(names.toString().getBytes(StandardCharsets.UTF_8))
                        .toString());
        plan.add("clips", clips);
        Folders.write(
                folder.resolve("index.html"),
                resource("listen.html")
                        .replace("/*STYLE*/", resource("listen.css"))
                        .replace("/*SCRIPT*/", resource("listen.js"))
                        .replace(
                                "PLAN_IN_BASE_64",
                                Base64.getEncoder()
                                        .encodeToString(new Gson().toJson(plan).getBytes(StandardCharsets.UTF_8))));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(ListeningPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
