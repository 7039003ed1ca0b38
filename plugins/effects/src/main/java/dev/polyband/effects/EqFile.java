package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads the text files of Equalizer APO, AutoEq and REW. A line that would change the sound is followed or refused, never
 * passed over.
 */
final class EqFile {
    private static final int MAX_FILES = 100;
    private static final int MAX_FILTERS = 256;
    private static final int MAX_POINTS = 4096;

    private static final Pattern COMMAND = Pattern.compile("([a-z]+) ?\\d* ?: ?(.*)");

    /** A row of REW's table: its number, whether it is on, who set it, and its type and values. */
    private static final Pattern ROW =
            Pattern.compile("\\d+ (true|false) \\S+ (\\S+)(?: (\\S+)(?: (\\S+)(?: (\\S+).*)?)?)?");

    private static final Pattern POINT = Pattern.compile("(\\S+) (\\S+)");
    private static final List<String> SPEAKERS = List.of("l", "r", "c", "lfe", "rl", "rr", "sl", "sr");
    private static final Set<String> HARMLESS = Set.of("device", "stage", "dated", "notes", "equaliser", "equalizer");
    private static final Set<String> REFUSED = Set.of(
            "copy", "delay", "convolution", "if", "elseif", "else", "endif", "eval", "vstplugin", "loudnesscorrection");

    private final SubbandLayout layout;
    private final Consumer<String> warn;
    private final Curve[] curves;
    private final Set<String> devices = new HashSet<>();
    private boolean capture;
    private int files;
    private int settings;

    private EqFile(SubbandLayout layout, Consumer<String> warn) {
        this.layout = layout;
        this.warn = warn;
        curves = new Curve[layout.channels()];
        Arrays.fill(curves, Curve.level(0, layout.sampleRateHz()));
    }

    /** Returns a curve for each channel. */
    static List<Curve> read(Path file, SubbandLayout layout, Consumer<String> warn) {
        EqFile reader = new EqFile(layout, warn);
        reader.read(file, IntStream.range(0, layout.channels()).boxed().toList());
        if (reader.settings == 0) {
            throw new IllegalArgumentException(file + " has no Preamp, Filter or GraphicEQ line");
        }
        return List.of(reader.curves);
    }

    private void read(Path file, List<Integer> channels) {
        if (++files > MAX_FILES) {
            throw new IllegalArgumentException("more than " + MAX_FILES + " files are included, perhaps in a circle");
        }
        List<String> lines = TextFile.lines(file);
        // REW starts with a title, the user's notes and the measurement's name, which may be any text.
        boolean inHeader = lines.stream()
                .filter(line -> !line.isBlank())
                .limit(1)
                .anyMatch(line -> plain(line).matches("filter settings file|notes:.*"));
        List<Integer> chosen = channels;
        List<Integer> unknown = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String where = "line " + (i + 1) + " of " + file;
            String line = plain(lines.get(i));
            inHeader &= !line.matches("(preamp|filter ?\\d*) ?:.*")
                    && !ROW.matcher(line).matches();
            if (inHeader || line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            if (line.matches("include ?:.*")) {
                String name = lines.get(i)
                        .substring(lines.get(i).indexOf(':') + 1)
                        .strip()
                        .replace('\\', '/');
                read(file.resolveSibling(name), chosen);
                continue;
            }
            try {
                Consumer<String> warnHere = warning -> warn.accept(where + ": " + warning);
                String bare = line.replaceFirst(" ?#.*", "");
                if (bare.matches("channel ?:.*")) {
                    chosen = channels(bare.substring(bare.indexOf(':') + 1).strip(), warnHere);
                } else if (bare.startsWith("number enabled control")) {
                    unknown.clear(); // The name of the equaliser stands above REW's table.
                } else if (!follow(bare, chosen, warnHere)) {
                    unknown.add(i + 1);
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(where + ": " + e.getMessage(), e);
            }
        }
        if (!unknown.isEmpty() && settings > 0) {
            warn.accept("these lines of " + file + " were not understood, and are left out: "
                    + unknown.stream().limit(10).map(String::valueOf).collect(Collectors.joining(", "))
                    + (unknown.size() > 10 ? " and more" : ""));
        }
    }

    private static String plain(String line) {
        return Normalizer.normalize(line, Normalizer.Form.NFKC)
                .replaceAll("[\\p{Pd}\u2212]", "-")
                .replaceAll("\\h+", " ")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    /** Returns false for a line of no known kind. */
    private boolean follow(String line, List<Integer> chosen, Consumer<String> warnHere) {
        Matcher row = ROW.matcher(line);
        Matcher command = COMMAND.matcher(line);
        if (row.matches()) {
            filter(row.group(1).equals("true") ? "on " + rowAsFilter(row) : "off", chosen, warnHere);
            return true;
        }
        if (!command.matches()) {
            return false;
        }
        String value = command.group(2);
        switch (command.group(1)) {
            case "filter" -> filter(value, chosen, warnHere);
            case "preamp" -> {
                double db = FilterLine.gain(value.replaceFirst(" ?db$", ""));
                change(chosen, curve -> curve.plus(db));
            }
            case "graphiceq" -> {
                NavigableMap<Double, Double> points = points(value);
                change(chosen, curve -> curve.plus(points));
            }
            default -> {
                if (command.group(1).equals("stage") && settings > 0 && capture != value.equals("capture")) {
                    throw new IllegalArgumentException(
                            "the file has settings for both capture and playback; keep those of one");
                }
                capture = command.group(1).equals("stage") ? value.equals("capture") : capture;
                if (line.matches("delay ?: ?0+([.,]0*)? ?(ms|samples)?")) {
                    return true;
                }
                if (REFUSED.contains(command.group(1))) {
                    throw new IllegalArgumentException("eq has no command '" + command.group(1)
                            + "'; it takes Preamp, Filter, GraphicEQ, Channel and Include");
                }
                if (command.group(1).equals("device")
                        && !value.equals("all")
                        && devices.add(value)
                        && devices.size() > 1) {
                    throw new IllegalArgumentException("the file has settings for several devices; keep those of one");
                }
                return HARMLESS.contains(command.group(1));
            }
        }
        return true;
    }

    /** A filter without a gain has its Q in the next column that is filled. */
    private static String rowAsFilter(Matcher row) {
        boolean hasGain = row.group(2).matches("pk|peq|modal|[lh]s.*") || row.group(5) != null;
        String q = row.group(hasGain ? 5 : 4);
        return row.group(2)
                + (row.group(3) == null ? "" : " fc " + row.group(3))
                + (hasGain && row.group(4) != null ? " gain " + row.group(4) : "")
                + (q == null ? "" : " q " + q);
    }

    private void filter(String text, List<Integer> chosen, Consumer<String> warnHere) {
        settings++;
        if (text.startsWith("off")) {
            return;
        }
        if (!text.startsWith("on ")) {
            throw new IllegalArgumentException("a filter must be ON or OFF");
        }
        for (Biquad biquad : FilterLine.parse(text.substring(3), layout.sampleRateHz(), warnHere)) {
            change(chosen, curve -> curve.plus(biquad));
        }
    }

    private static NavigableMap<Double, Double> points(String text) {
        NavigableMap<Double, Double> points = new TreeMap<>();
        for (String item : text.split(";", -1)) {
            Matcher point = POINT.matcher(item.strip());
            if (item.isBlank()) {
                continue;
            }
            if (!point.matches() || !(FilterLine.number(point.group(1)) > 0)) {
                throw new IllegalArgumentException("'" + item.strip() + "' is not a frequency above 0 and a gain");
            }
            points.put(FilterLine.number(point.group(1)), FilterLine.gain(point.group(2)));
        }
        if (points.isEmpty() || points.size() > MAX_POINTS) {
            throw new IllegalArgumentException("GraphicEQ takes 1 to " + MAX_POINTS + " points, not " + points.size());
        }
        return points;
    }

    /** Channels that had one curve, and get the same change, still have one. */
    private void change(List<Integer> chosen, Function<Curve, Curve> change) {
        settings++;
        IdentityHashMap<Curve, Curve> changed = new IdentityHashMap<>();
        for (int channel : chosen) {
            curves[channel] = changed.computeIfAbsent(curves[channel], change);
            if (curves[channel].biquads().size() + curves[channel].lines().size() > MAX_FILTERS) {
                throw new IllegalArgumentException("a channel takes at most " + MAX_FILTERS + " filters");
            }
        }
    }

    private List<Integer> channels(String text, Consumer<String> warnHere) {
        List<Integer> chosen = new ArrayList<>();
        for (String name : text.split("[ ,]+", -1)) {
            if (name.equals("all")) {
                return IntStream.range(0, curves.length).boxed().toList();
            }
            int channel =
                    name.matches("\\d{1,4}") ? Integer.parseInt(name) - 1 : speaker(name.equals("sub") ? "lfe" : name);
            if (channel < 0 || channel >= curves.length) {
                warnHere.accept(
                        "the audio has no channel " + name.toUpperCase(Locale.ROOT) + ", so its settings are left out");
            } else if (!chosen.contains(channel)) {
                chosen.add(channel);
            }
        }
        return chosen;
    }

    /** Takes the channels to be in the order of WAV files. Four are the corners, and in 5.1 the sides are the rears. */
    private int speaker(String name) {
        int place = SPEAKERS.indexOf(name);
        if (place < 0) {
            throw new IllegalArgumentException(
                    "'" + name + "' is not a channel's number, or one of L, R, C, LFE, RL, RR, SL, SR and all");
        }
        return switch (curves.length) {
            case 1 -> place == 0 || place == 2 ? 0 : -1;
            case 4 -> place < 2 ? place : place < 4 ? -1 : 2 + place % 2;
            case 5 -> place < 3 ? place : place == 3 ? -1 : 3 + place % 2;
            case 6 -> place < 6 ? place : place - 2;
            default -> place;
        };
    }
}
