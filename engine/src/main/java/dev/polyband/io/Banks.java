package dev.polyband.io;

import dev.polyband.Bank;
import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import dev.polyband.internal.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gets banks from presets and files, and saves them.
 *
 * <pre>{@code
 * Bank preset = Banks.preset("cosine-32");
 * Banks.write(preset, Path.of("bank.json"));
 * Bank copy = Banks.read(Path.of("bank.json"));
 * Bank either = Banks.load("live"); // a preset's name or a file's, as a user would type it
 * }</pre>
 */
public final class Banks {
    private static final List<String> PRESETS = List.of(
            "default",
            "live",
            "live-3ms",
            "live-1ms",
            "cosine-32",
            "mdct-256",
            "mdct-1024",
            "mdft-64",
            "two-channel",
            "tree",
            "octave",
            "bark-24",
            "oversampled-16",
            "oversampled-32",
            "oversampled-64",
            "oversampled-128",
            "oversampled-256",
            "oversampled-1024",
            "oversampled-2048",
            "oversampled-4096");

    private static final double FINE_HZ = 20;

    private static final Map<String, Bank> LOADED = new ConcurrentHashMap<>();

    private Banks() {}

    /** Returns the names that {@link #preset} takes. */
    public static List<String> presetNames() {
        return PRESETS;
    }

    /** Returns a bank that ships with Polyband. */
    public static Bank preset(String name) {
        if (!PRESETS.contains(name)) {
            throw new IllegalArgumentException(
                    "there is no preset '" + name + "'; the presets are " + String.join(", ", PRESETS));
        }
        return LOADED.computeIfAbsent(name, Banks::readPreset);
    }

    /**
     * Returns the name of the fine preset whose bands are about this wide at a rate: at most a third wider, and with filters
     * that last at most half as long again as that width calls for, since long filters smear attacks. It has more than 1024
     * bands only where 20 Hz or less is asked for, and only to reach that.
     */
    public static String presetNameFor(double sampleRateHz, double bandWidthHz) {
        int bands = bandsFor(sampleRateHz, bandWidthHz, 1024);
        if (bandWidthHz <= FINE_HZ) {
            bands = Math.max(bands, bandsFor(sampleRateHz, FINE_HZ, 4096));
        }
        return bands == 512 ? "default" : "oversampled-" + bands;
    }

    private static int bandsFor(double sampleRateHz, double bandWidthHz, int most) {
        int bands = 16;
        while (bands < most && 2 * bands <= 1.5 * sampleRateHz / 2 / bandWidthHz) {
            bands *= 2;
        }
        return bands;
    }

    /**
     * Returns the preset of that name, or else reads the file of that name.
     *
     * @throws IllegalArgumentException if a bare word is neither
     */
    public static Bank load(String presetOrFile) throws IOException {
        if (PRESETS.contains(presetOrFile)) {
            return preset(presetOrFile);
        }
        if (presetOrFile.matches("[\\w-]*") && !Files.isRegularFile(Path.of(presetOrFile))) {
            throw new IllegalArgumentException(
                    "'" + presetOrFile + "' is neither a bank file nor a preset (" + String.join(", ", PRESETS) + ")");
        }
        return read(Path.of(presetOrFile));
    }

    /** Reads a bank file. */
    public static Bank read(Path file) throws IOException {
        try {
            return BankJson.parseEdited(TextFiles.read(file));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Writes a bank file that keeps every bit of the coefficients, and the request that made them. */
    public static void write(Bank bank, Path file) throws IOException {
        StagedFile.writeText(file, BankJson.format(bank));
    }

    /** Returns the text of a bank's file. */
    public static String toJson(Bank bank) {
        try {
            return BankJson.format(bank);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads the text of a bank file. */
    public static Bank fromJson(String text) throws IOException {
        return BankJson.parseEdited(text);
    }

    private static Bank readPreset(String name) {
        try (InputStream in = Banks.class.getResourceAsStream("presets/" + name + ".json")) {
            if (in == null) {
                throw new IOException("the preset " + name + " is missing from the jar");
            }
            return BankJson.parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
