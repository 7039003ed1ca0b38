package dev.polyband.plugin;

/** Undoes what word processors, web pages and keyboards of other scripts do to typed text. */
final class Typography {
    /** The hyphens and dashes, and the minus sign in its usual, modifier and small forms. */
    private static final String DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\u02d7\ufe58\ufe63";

    private static final String QUOTES = "\"'\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb";
    private static final int FULL_WIDTH_OFFSET = '\uff01' - '!';

    private Typography() {}

    /**
     * Returns the text with ASCII for each dash, space and full-width character, and without invisible characters.
     * Unicode's own normal forms will not do, since they make 102 of 10 squared.
     */
    static String plain(String text) {
        StringBuilder plain = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            if (!isInvisible(text.charAt(i))) {
                plain.append(plain(text.charAt(i)));
            }
        }
        return plain.toString();
    }

    /** Returns the text without spaces and invisible characters of any kind at its ends. */
    static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (start < end && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Returns the stripped text, without a pair of quotation marks that no shell took away. */
    static String unquoted(String text) {
        String bare = strip(text);
        int last = bare.length() - 1;
        return last > 0 && QUOTES.indexOf(bare.charAt(0)) >= 0 && QUOTES.indexOf(bare.charAt(last)) >= 0
                ? strip(bare.substring(1, last))
                : bare;
    }

    private static char plain(char c) {
        if (c >= '\uff01' && c <= '\uff5e') {
            return (char) (c - FULL_WIDTH_OFFSET);
        }
        return DASHES.indexOf(c) >= 0 ? '-' : Character.getType(c) == Character.SPACE_SEPARATOR ? ' ' : c;
    }

    private static boolean isBlank(char c) {
        return isInvisible(c) || Character.isWhitespace(plain(c));
    }

    /** A soft hyphen is left in sight, since text that is copied from a PDF may use it as a minus sign. */
    private static boolean isInvisible(char c) {
        return Character.getType(c) == Character.FORMAT && c != '\u00ad';
    }
}
