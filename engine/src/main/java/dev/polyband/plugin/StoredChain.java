package dev.polyband.plugin;

import dev.polyband.internal.FileErrors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a chain file says, and its text in both directions. */
record StoredChain(
        int version,
        List<Line> lines,
        Timeline mix,
        boolean bypass,
        @Nullable String bank) {
    /** An effect, and where it was written, for errors. */
    record Line(String place, String effect) {}

    /** It adds stages, {@code channel}, automation and MIDI controllers. */
    private static final int NEWEST = 2;

    private static final Pattern NEWER = Pattern.compile("(?i)([:,]\\h*channel|\\.cc)\\h*=|@\\h*[\\d.]");
    private static final Pattern VERSION_LINE = Pattern.compile("(?i)# *polyband chain,? +(?:version +)?(\\d{1,18}).*");
    private static final Pattern BANK_LINE = Pattern.compile("(?i)# *tuned on the bank +([a-z0-9-]+)");

    /** A change as it is typed, or a chain as a run lists it. */
    private static final Pattern PICK = Pattern.compile("#\\d+(?: *:.*| +[a-z][a-z0-9-]*(?::\\S*=.*|  [#(].*))");

    private static final Pattern BINARY = Pattern.compile("[\\x01-\\x08\\x0e-\\x19]");
    private static final Pattern OF_THE_WHOLE = Pattern.compile("(?i)(mix|bypass)(?:[\\s=:]+(.*))?");

    /** Returns the oldest version that can hold some effects, so that older releases read all that they can run. */
    static int versionFor(boolean mayHaveStages, List<Line> lines, Timeline mix) {
        return mayHaveStages
                        || Timeline.isWritten(mix.toString())
                        || lines.stream()
                                .anyMatch(line -> NEWER.matcher(line.effect()).find())
                ? NEWEST
                : 1;
    }

    static StoredChain parse(String text) throws IOException {
        if (BINARY.matcher(text).find()) {
            throw new IOException("it is not text; a chain file has one effect a line");
        }
        List<Line> effects = new ArrayList<>();
        Map<String, Timeline> ofTheWhole = new HashMap<>();
        String bank = null;
        long stated = 0;
        boolean commented = false;
        // Old Windows tools end a text with Ctrl-Z, and UTF-16 without its mark has a NUL beside each letter.
        List<String> rows = List.of(text.replaceAll("[\\x00\\x1a]", "").split("\\R", -1));
        for (int i = 0; i < rows.size(); i++) {
            String place = "line " + (i + 1);
            String row = Typography.strip(rows.get(i));
            String plain = Typography.plain(row);
            if (PICK.matcher(plain).matches()) {
                throw new IOException(
                        place + " picks an effect by its number, which only a running chain can; write the"
                                + " effect in full, or put a space after the # of a comment");
            }
            if (plain.startsWith("#")) {
                Matcher version = VERSION_LINE.matcher(plain);
                Matcher tuned = BANK_LINE.matcher(plain);
                if (version.matches()) {
                    stated = Long.parseLong(version.group(1));
                    FileErrors.requireVersion(stated, stated == 1 ? 1 : NEWEST);
                } else if (!tuned.matches()) {
                    commented = true;
                } else if (bank == null || bank.equalsIgnoreCase(tuned.group(1))) {
                    bank = tuned.group(1).toLowerCase(Locale.ROOT);
                } else {
                    throw new IOException(place + " names a second bank; a chain runs on one");
                }
                continue;
            }
            String bare = Typography.strip(row.replaceFirst("\\h#.*", "")).replaceAll("(\\h)\\\\#", "$1#");
            Matcher whole = OF_THE_WHOLE.matcher(Typography.plain(bare));
            try {
                if (whole.matches()) {
                    Parameter parameter = whole.group(1).equalsIgnoreCase("mix") ? ChainText.MIX : ChainText.BYPASS;
                    Timeline value = parameter.timeline(
                            Objects.requireNonNullElse(whole.group(2), parameter.unit() == Unit.SWITCH ? "on" : ""));
                    if (ofTheWhole.put(parameter.name(), value) != null) {
                        throw new IllegalArgumentException(parameter.name()
                                + " is given a second time; it acts on the whole chain, and an effect's own is written"
                                + " like compress:"
                                + parameter.name() + "=" + parameter.textOf(value.first()));
                    }
                } else if (!bare.isEmpty()) {
                    effects.add(new Line(place, Typography.unquoted(bare.replaceFirst("^--fx[\\h=]", ""))));
                }
            } catch (IllegalArgumentException e) {
                throw new IOException("in " + place + ", " + e.getMessage(), e);
            }
        }
        // A chain that was saved without effects has its version, and no comment that could be an effect struck out.
        if (effects.isEmpty() && (stated == 0 || commented)) {
            throw new IOException("it holds no effects; a chain file has one a line, such as gain:db=-6");
        }
        Timeline mix = ofTheWhole.getOrDefault("mix", Plan.WET);
        return new StoredChain(
                versionFor(stated == NEWEST, effects, mix),
                effects,
                mix,
                ofTheWhole.getOrDefault("bypass", Timeline.level(0)).first() != 0,
                bank);
    }

    String text() {
        StringJoiner text = new StringJoiner("\n", "", "\n").add("# Polyband chain, version " + version);
        if (bank != null) {
            text.add("# Tuned on the bank " + bank);
        }
        lines.forEach(line -> text.add(line.effect().replaceAll("\\R", " ").replaceAll("(\\h)#", "$1\\\\#")));
        if (!mix.equals(Plan.WET)) {
            text.add("mix " + mix);
        }
        if (bypass) {
            text.add("bypass on");
        }
        return text.toString();
    }
}
