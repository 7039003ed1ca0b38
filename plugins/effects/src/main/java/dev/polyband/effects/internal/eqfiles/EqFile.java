package dev.polyband.effects.internal.eqfiles;

import dev.polyband.Speakers;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.effects.internal.curves.Curve;
import dev.polyband.effects.internal.eqfiles.EqText.Line;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Follows the text files of Equalizer APO, AutoEq and REW. A line that could change the sound is followed or refused, never
 * passed over.
 */
final class EqFile {
    private static final int MAX_FILTERS = 256;
    private static final int MAX_POINTS = 4096;
    private static final int LONGEST_CAUSE = 200;

    private static final Pattern POINT = Pattern.compile("(\\S++) (\\S++)");
    private static final Pattern NO_DELAY = Pattern.compile("0++([.,]0*+)? ?(ms|samples)?");
    private static final Pattern STAGE = Pattern.compile("((pre-mix|post-mix|capture) ?){1,3}");

    /** An error that says where it lies. */
    private static final class Refusal extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Refusal(String where, IllegalArgumentException cause) {
            super(where + ": " + shortened(String.valueOf(cause.getMessage())), cause);
        }

        /** A cause may quote a line of any length, and ends with the remedy. */
        private static String shortened(String cause) {
            return cause.length() <= 2 * LONGEST_CAUSE
                    ? cause
                    : cause.substring(0, LONGEST_CAUSE) + "..." + cause.substring(cause.length() - LONGEST_CAUSE);
        }
    }

    private final EqText text = new EqText();
    private final SubbandLayout layout;
    private final Consumer<String> warn;
    private final Curve[] curves;
    private final Set<String> devices = new HashSet<>();
    private final Set<String> missing = new HashSet<>();
    private boolean capture;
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
        reader.new Part(file, reader.channels("all", "")).follow();
        if (reader.settings == 0) {
            throw new IllegalArgumentException(file + " has no Preamp, Filter or GraphicEQ line");
        }
        return List.of(reader.curves);
    }

    /** One file. The channels and the equaliser that it chooses hold to its end. */
    private final class Part {
        private final Path file;
        private final List<EqCommand> commands;
        private final EqNumbers numbers;
        private BitSet chosen;
        private String model = "";
        private String tableHead = "";

        Part(Path file, BitSet chosen) {
            this.file = file;
            this.chosen = chosen;
            commands = EqCommand.of(text.read(file));
            numbers = new EqNumbers(commands.stream()
                    .filter(EqCommand::hasFrequencies)
                    .map(command -> command.line().plain())
                    .toList());
        }

        void follow() {
            for (EqCommand command : commands) {
                try {
                    follow(command);
                } catch (Refusal e) {
                    throw e;
                } catch (IllegalArgumentException e) {
                    throw new Refusal(where(command.line()), e);
                }
            }
        }

        private String where(Line line) {
            return "line " + line.number() + " of " + file;
        }

        private void follow(EqCommand command) {
            Line line = command.line();
            String value = command.value();
            switch (command.name()) {
                case "filter" -> filter(value, command.numbered());
                case EqCommand.ROW -> filter(RewTable.filter(value, tableHead, numbers), true);
                case EqCommand.TABLE_HEAD -> tableHead = value;
                case "equaliser", "equalizer" -> model = value;
                case "preamp" -> {
                    double db = EqNumbers.gain(value.endsWith("db") ? value.substring(0, value.length() - 2) : value);
                    change(chosen, curve -> curve.plus(db));
                }
                case "graphiceq" -> {
                    NavigableMap<Double, Double> points = points(value, numbers);
                    change(chosen, curve -> curve.plus(points));
                }
                case "channel" -> chosen = channels(value, where(line));
                case "include" -> {
                    String name = line.typed().substring(line.typed().indexOf(':') + 1);
                    new Part(file.resolveSibling(name.strip().replace('\\', '/')), chosen).follow();
                }
                case "device" -> device(value);
                case "stage" -> stage(value);
                default -> {
                    if (!command.name().equals("delay")
                            || !NO_DELAY.matcher(value).matches()) {
                        throw new IllegalArgumentException(
                                "eq cannot follow '" + line.typed().strip()
                                        + "'; it takes Preamp, Filter, GraphicEQ, Channel and Include, and remarks"
                                        + " after a #");
                    }
                }
            }
        }

        private void filter(String value, boolean numbered) {
            if (value.startsWith("on ")) {
                FilterLine.Maker maker = new FilterLine.Maker(numbered ? model : "", numbered);
                change(chosen, FilterLine.parse(value.substring(3), maker, numbers, layout.sampleRateHz()));
            } else if (value.equals("off") || value.startsWith("off ")) {
                settings++;
            } else {
                throw new IllegalArgumentException("a filter must be ON or OFF");
            }
        }
    }

    private void device(String name) {
        if (!name.equals("all") && devices.add(name) && devices.size() > 1) {
            throw new IllegalArgumentException("the file has settings for several devices; keep those of one");
        }
    }

    private void stage(String names) {
        if (!STAGE.matcher(names).matches()) {
            throw new IllegalArgumentException("a stage is pre-mix, post-mix or capture, not '" + names + "'");
        }
        if (settings > 0 && capture != names.equals("capture")) {
            throw new IllegalArgumentException(
                    "the file has settings for both capture and playback; keep those of one");
        }
        capture = names.equals("capture");
    }

    private static NavigableMap<Double, Double> points(String text, EqNumbers numbers) {
        NavigableMap<Double, Double> points = new TreeMap<>();
        for (String item : text.split(";", -1)) {
            if (item.isBlank()) {
                continue;
            }
            Matcher point = POINT.matcher(item.strip());
            if (!point.matches()) {
                throw new IllegalArgumentException("'" + item.strip() + "' is not a frequency above 0 and a gain");
            }
            double db = EqNumbers.gain(point.group(2));
            Double earlier = points.put(numbers.hz(point.group(1)), db);
            if (earlier != null && earlier != db) {
                throw new IllegalArgumentException("GraphicEQ has two gains for " + point.group(1) + " Hz");
            }
        }
        if (points.isEmpty() || points.size() > MAX_POINTS) {
            throw new IllegalArgumentException("GraphicEQ takes 1 to " + MAX_POINTS + " points, not " + points.size());
        }
        return points;
    }

    /** Channels that had one curve, and get the same change, still have one. */
    private void change(BitSet chosen, UnaryOperator<Curve> change) {
        settings++;
        IdentityHashMap<Curve, Curve> changed = new IdentityHashMap<>();
        for (int channel : chosen.stream().toArray()) {
            Curve curve = changed.computeIfAbsent(curves[channel], change);
            if (curve.biquads().size() + curve.lines().size() > MAX_FILTERS) {
                throw new IllegalArgumentException("a channel takes at most " + MAX_FILTERS + " filters");
            }
            if (Math.abs(curve.levelDb()) > Levels.MAX_DB) {
                throw new IllegalArgumentException("a channel's Preamp lines must add up to between -120 and 120 dB");
            }
            curves[channel] = curve;
        }
    }

    private BitSet channels(String names, String where) {
        BitSet chosen = new BitSet();
        for (String name : EqCommand.words(names)) {
            if (name.equals("all")) {
                chosen.set(0, curves.length);
            } else if (!Speakers.isName(name)) {
                throw new IllegalArgumentException(
                        "'" + name + "' is not a channel's number, or one of L, R, C, LFE, RL, RR, RC, SL, SR and all");
            } else if (Character.isLetter(name.charAt(0))
                    && Speakers.maskOf(curves.length, layout.channelMask()) == 0) {
                throw new IllegalArgumentException(
                        "the audio does not say which speakers its " + curves.length + " channels feed; give numbers");
            } else {
                layout.channel(name).ifPresentOrElse(chosen::set, () -> {
                    if (missing.add(name)) {
                        warn.accept(where + ": the audio has no channel " + name.toUpperCase(Locale.ROOT)
                                + ", so the settings for it change nothing");
                    }
                });
            }
        }
        return chosen;
    }
}
