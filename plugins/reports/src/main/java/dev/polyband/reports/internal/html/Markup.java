package dev.polyband.reports.internal.html;

/** Puts text into HTML or SVG so that it stays text. */
final class Markup {
    private Markup() {}

    static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">";
    }

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}
