package dev.polyband.effects.internal.eqfiles;

import dev.polyband.Speakers;
import dev.polyband.effects.internal.eqfiles.EqText.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A line of an equaliser file that is no title or note.
 *
 * @param name what stands before the colon, without a number; empty for a line of no known form
 * @param numbered whether a number follows the name, as in {@code Filter 3:}
 */
record EqCommand(Line line, String name, boolean numbered, String value) {
    static final String ROW = "row of a table";
    static final String TABLE_HEAD = "head of a table";

    private static final Pattern FORM = Pattern.compile("([a-z]++) ?#?(\\d*+) ?: ?(.*)");
    private static final Pattern WITHOUT_COLON = Pattern.compile(
            "(filter(?= ?#?\\d*+ o(?:n|ff)\\b)|(?:preamp|graphiceq)(?= ?[-+.\\d]))((?: ?#?\\d++(?= o))?) ?(.*)");
    private static final Pattern COMMA_OR_SPACE = Pattern.compile("[ ,]++");

    /** The lines with which REW, and programs that copy its form, introduce a set of filters. */
    private static final Pattern HEADING = Pattern.compile(
            "filter settings file|room eq v.*|(?:dated?|notes?|equali[sz]er|name|title|author|description|comment)"
                    + " ?:.*");

    /** What no note holds. */
    private static final Pattern LIKE_A_SETTING = Pattern.compile("\\bfc ?\\d|^\\S++ -[\\d.,]++ ?db$");

    /** What no title holds: a command's name, a value with its sign or its unit, or a row of numbers. */
    private static final Pattern UNLIKE_A_TITLE = Pattern.compile("^[^ :=]++ ?\\d*+ ?[:=]"
            + "|^(?:preamp|channel|include|graphiceq|copy|delay|convolution|filter ?\\d)"
            + "|\\d ?(?:db|k?hz|ms)\\b| [-+]\\d"
            + "|(?: [\\d.,]++){3}|^[-+.\\d]++(?:[,; ]++[-+.\\d]|$)");

    /** Equalizer APO follows these wherever they stand. */
    private static final Set<String> COMMANDS = Set.of(
            "filter",
            "preamp",
            "graphiceq",
            "include",
            "device",
            "stage",
            "copy",
            "convolution",
            "if",
            "elseif",
            "else",
            "endif",
            "eval",
            "vstplugin",
            "loudnesscorrection",
            "equaliser",
            "equalizer",
            ROW,
            TABLE_HEAD);

    /**
     * Returns a file's lines without the text that stands above a set of filters. That is a title, or REW's notes and the
     * names of its measurement and its equaliser, which may be any text.
     */
    static List<EqCommand> of(List<Line> lines) {
        List<EqCommand> all = lines.stream().map(EqCommand::of).toList();
        boolean[] free = freeText(all);
        List<EqCommand> commands = new ArrayList<>();
        boolean above = true;
        for (int i = 0; i < all.size(); i++) {
            EqCommand command = all.get(i);
            String plain = command.line.plain();
            boolean heading = HEADING.matcher(plain).matches();
            above = heading || (above && !command.isSetting());
            boolean remark = heading
                    || (!LIKE_A_SETTING.matcher(plain).find()
                            && (free[i]
                                    || (above && !UNLIKE_A_TITLE.matcher(plain).find())));
            if (command.isKnown() || !remark) {
                commands.add(command);
            }
        }
        return commands;
    }

    /** Marks the lines from REW's notes to the name of its equaliser, the line after that, and the line above a table. */
    private static boolean[] freeText(List<EqCommand> all) {
        boolean[] free = new boolean[all.size() + 1];
        int notes = -1;
        for (int i = 0; i < all.size(); i++) {
            String name = all.get(i).name;
            boolean table = name.equals(TABLE_HEAD);
            if (table || name.startsWith("equali")) {
                for (int line = notes >= 0 ? notes : table ? Math.max(0, i - 1) : i;
                        line <= (table ? i : i + 1);
                        line++) {
                    free[line] = true;
                }
                notes = -1;
            } else if (notes < 0 && (name.equals("notes") || name.equals("note"))) {
                notes = i;
            } else if (all.get(i).hasFrequencies()) {
                notes = -1;
            }
        }
        return free;
    }

    private static EqCommand of(Line line) {
        String plain = line.plain();
        Matcher form = FORM.matcher(plain);
        if (form.matches() || form.usePattern(WITHOUT_COLON).matches()) {
            return new EqCommand(line, form.group(1), !form.group(2).isEmpty(), form.group(3));
        }
        return new EqCommand(
                line, RewTable.isRow(plain) ? ROW : RewTable.isHead(plain) ? TABLE_HEAD : "", false, plain);
    }

    static List<String> words(String value) {
        return List.of(COMMA_OR_SPACE.split(value, -1));
    }

    boolean hasFrequencies() {
        return name.equals("filter") || name.equals("graphiceq") || name.equals(ROW);
    }

    private boolean isSetting() {
        return hasFrequencies() || name.equals("preamp") || name.equals("include");
    }

    /** "Channel: both speakers" and "Delay: none" are notes. */
    private boolean isKnown() {
        return switch (name) {
            case "channel" -> words(value).stream().anyMatch(word -> word.equals("all") || Speakers.isName(word));
            case "delay" -> !value.isEmpty() && !Character.isLetter(value.charAt(0));
            default -> COMMANDS.contains(name);
        };
    }
}
