package dev.polyband.plugin;

/** What a {@link Parameter} holds. Text may name the unit after the number. */
public enum Unit {
    /** Hertz; {@code 3k} is 3000. */
    HZ("Hz"),
    DB("dB"),
    /** Milliseconds; {@code 1.5s} is 1500. */
    MS("ms"),
    /** A plain number; {@code 50%} is 0.5. */
    NUMBER(""),
    /** {@code on} or {@code off}. */
    SWITCH(""),
    /** One of some words. */
    CHOICE(""),
    /** Any text without a comma. */
    TEXT(""),
    /** {@code all}, or channels by number or by speaker: {@code 2}, {@code lfe}, {@code left+right}. */
    CHANNELS(""),
    /** Points written {@code Hz=dB}, in place of {@code name=value}. */
    CURVE("dB");

    private final String symbol;

    Unit(String symbol) {
        this.symbol = symbol;
    }

    /** Returns the symbol that follows a value; empty where there is none. */
    public String symbol() {
        return symbol;
    }
}
