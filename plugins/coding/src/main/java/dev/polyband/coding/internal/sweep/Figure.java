package dev.polyband.coding.internal.sweep;

/** What a sweep measures. The files have shares, and the page has them as percentages. */
public enum Figure {
    KBPS("kbps", "File, kbit/s", "%.1f"),
    SNR("snrDb", "SNR, dB", "%.1f"),
    SEGMENTAL_SNR("segmentalSnrDb", "Seg. SNR, dB", "%.1f"),
    NMR("nmrDb", "NMR, dB", "%.1f"),
    DISTURBED("disturbedShare", "Disturbed, %", "%.1f"),
    CODING_GAIN("codingGainDb", "Coding gain, dB", "%.2f"),
    ENTROPY("perceptualEntropy", "Perceptual entropy, bits a sample", "%.2f"),
    ODG("odg", "ODG", "%.2f"),
    DI("di", "DI", "%.2f"),
    ADVANCED_ODG("advancedOdg", "Advanced ODG", "%.2f"),
    ADVANCED_DI("advancedDi", "Advanced DI", "%.2f"),
    PAYLOAD("payloadKbps", "Payload, kbit/s", "%.1f"),
    REMOVED_GAIN("removedGainDb", "Gain removed, dB", "%.2f");

    public final String column;
    final String heading;
    final String pattern;

    Figure(String column, String heading, String pattern) {
        this.column = column;
        this.heading = heading;
        this.pattern = pattern;
    }

    boolean isByPeaq() {
        return compareTo(ODG) >= 0 && compareTo(ADVANCED_DI) <= 0;
    }

    /** Returns an estimate in the heading's unit. */
    Estimate shown(Estimate estimate) {
        return this == DISTURBED ? new Estimate(100 * estimate.value(), 100 * estimate.margin()) : estimate;
    }

    String text(Estimate estimate) {
        return shown(estimate).text(pattern);
    }
}
