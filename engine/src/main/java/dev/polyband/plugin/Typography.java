package dev.polyband.plugin;

import java.util.regex.Pattern;

/** Undoes what word processors and web pages do to typed text. */
final class Typography {
    /** A soft hyphen is left in sight, since text that is copied from a PDF may use it as a minus sign. */
    private static final String INVISIBLE = "[\\p{Cf}&&[^\u00ad]]";

    private static final String BLANK = "[\\h\\v" + INVISIBLE + "]";
    private static final Pattern ENDS = Pattern.compile("\\A" + BLANK + "++|(?<!" + BLANK + ")" + BLANK + "++\\z");
    private static final String QUOTE = "[\"'\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb]";
    private static final Pattern QUOTED = Pattern.compile("(?s)\\A" + QUOTE + "(.*)" + QUOTE + "\\z");

    private Typography() {}

    /** Returns the text with ASCII for each dash and space, and without invisible characters. */
    static String plain(String text) {
        return text.replaceAll(INVISIBLE, "")
                .replaceAll("[\u2010-\u2015\u2212]", "-")
                .replaceAll("\\p{Zs}", " ");
    }

    /** Returns the text without spaces and invisible characters of any kind at its ends. */
    static String strip(String text) {
        return ENDS.matcher(text).replaceAll("");
    }

    /** Returns the stripped text, without a pair of quotation marks that no shell took away. */
    static String unquoted(String text) {
        return strip(QUOTED.matcher(strip(text)).replaceFirst("$1"));
    }
}
