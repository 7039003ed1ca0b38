package dev.polyband.effects;

import dev.polyband.SubbandProcessor;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Makes effects. Each instance serves one stream at a time.
 *
 * <p>Run them on an oversampled bank: a critically sampled one aliases wherever neighbouring bands differ in gain.
 */
public final class Effects {
    /** An effect as text names it. */
    private record Kind(String name, String usage, String help, Function<Settings, SubbandProcessor> factory) {}

    private static final List<Kind> KINDS = List.of(
            new Kind(
                    "gain",
                    "gain:db=-20,from=3k,to=6k",
                    "Changes the level by db, at most +" + (int) BandGains.MAX_DB + "; -inf mutes.",
                    settings -> gain(settings.decibels("db"), settings.fromHz(), settings.toHz())),
            new Kind(
                    "eq",
                    "eq:100=-6,1k=0,8k=3",
                    "Follows Hz=dB points, joined by straight lines over log frequency and level past the ends.",
                    settings -> eq(settings.points(), settings.fromHz(), settings.toHz())));

    private Effects() {}

    /** Changes the level of everything. */
    public static SubbandProcessor gain(double db) {
        return gain(db, 0, Double.POSITIVE_INFINITY);
    }

    /** Changes the level between two frequencies. A band that lies partly inside gets that share of the change. */
    public static SubbandProcessor gain(double db, double fromHz, double toHz) {
        BandGains.checkDb(db);
        return new BandGains(hz -> db, fromHz, toHz);
    }

    /** Follows a curve through points of dB by Hz: straight over log frequency, and level beyond the outer points. */
    public static SubbandProcessor eq(Map<? extends Number, ? extends Number> dbByHz) {
        return eq(dbByHz, 0, Double.POSITIVE_INFINITY);
    }

    /** Follows a curve between two frequencies, and leaves the rest alone. */
    public static SubbandProcessor eq(Map<? extends Number, ? extends Number> dbByHz, double fromHz, double toHz) {
        return new BandGains(new Curve(dbByHz), fromHz, toHz);
    }

    /** Makes an effect from text such as {@code gain:db=-20,from=3k,to=6k}, as {@code --fx} takes it. */
    public static SubbandProcessor parse(String text) {
        String[] parts = text.split(":", 2);
        Kind kind = KINDS.stream()
                .filter(candidate -> candidate.name().equalsIgnoreCase(parts[0].strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no effect '" + parts[0]
                        + "'; the effects are " + KINDS.stream().map(Kind::name).collect(Collectors.joining(", "))));
        try {
            Settings settings = new Settings(parts.length > 1 ? parts[1] : "");
            SubbandProcessor effect = kind.factory().apply(settings);
            settings.requireAllUsed();
            return effect;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "in the effect '" + text + "', " + e.getMessage() + "; write it like " + kind.usage(), e);
        }
    }

    /** Describes, for people, what {@link #parse} takes. */
    public static String help() {
        return KINDS.stream()
                        .map(kind -> kind.usage() + "\n    " + kind.help() + "\n")
                        .collect(Collectors.joining())
                + "\nEvery effect takes from and to, in Hz (3k is 3000), and leaves the rest alone.\n";
    }
}
