package dev.polyband.coding.internal.sweep;

/**
 * One decode that a sweep has kept.
 *
 * @param file the original's name in the corpus
 * @param requestedKbps NaN if no rate was asked of the codec
 * @param kbps the coded file's real rate, and {@code payloadKbps} that of its payload; NaN if its size is unknown
 * @param reference the copy of the original, and {@code decode} what became of it, both relative to the folder of {@link Decodes}
 */
public record KeptDecode(
        String file,
        String codec,
        double requestedKbps,
        double kbps,
        double payloadKbps,
        String reference,
        String decode) {
    /** Returns it with its real rates. */
    public KeptDecode at(double fileRate, double payloadRate) {
        return new KeptDecode(file, codec, requestedKbps, fileRate, payloadRate, reference, decode);
    }

    /** Tells whether a real rate is within a quarter of the one that was asked for, and so may go by its name. */
    public static boolean isNear(double realKbps, double requestedKbps) {
        return Math.abs(realKbps - requestedKbps) <= requestedKbps / 4;
    }
}
