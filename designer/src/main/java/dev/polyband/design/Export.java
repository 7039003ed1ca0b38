package dev.polyband.design;

import dev.polyband.Bank;
import dev.polyband.internal.StagedFile;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/** The forms in which a bank can go to other programs. docs/bank-file.md describes them. */
public enum Export {
    /** The prototype, or a two-channel bank's lowpass filter, one number a line. */
    TAPS,
    /** Every band's FIR filters, as JSON. */
    FILTERS,
    /** The prototype and the filters, as a NumPy archive. */
    NPZ,
    /** A C header: a cosine or oversampled bank's prototype, or another's filters. */
    C;

    /** Of the filters of one side together. A 1024-band bank of 16384 taps has half as many. */
    private static final long MAX_FILTER_TAPS = 1L << 25;

    /** Writes a bank in this form, whole or not at all. */
    public void write(Bank bank, Path file) throws IOException {
        switch (this) {
            case TAPS -> StagedFile.writeText(file, TextExport.taps(prototype(bank)));
            case C ->
                StagedFile.writeText(
                        file,
                        TextExport.header(
                                bank instanceof ModulatedBank ? bank : ofModestSize(bank),
                                String.valueOf(file.getFileName())));
            case FILTERS -> StagedFile.write(file, out -> TextExport.filters(ofModestSize(bank), out));
            case NPZ -> StagedFile.write(file, out -> NpzExport.write(ofModestSize(bank), out));
        }
    }

    private static double[] prototype(Bank bank) {
        if (bank instanceof TwoChannelBank pair && pair.form() == TwoChannelBank.Form.FIR) {
            return Objects.requireNonNull(pair.coefficients().get("lowpass"));
        }
        if ((bank instanceof MdftBank mdft ? mdft.cosine() : bank) instanceof ModulatedBank modulated) {
            return modulated.prototype();
        }
        throw new IllegalArgumentException("this " + bank.family() + " bank has no FIR prototype; export its filters");
    }

    private static Bank ofModestSize(Bank bank) throws IOException {
        long taps = (long) bank.bandCount() * bank.filters(0).analysis().length;
        if (taps > MAX_FILTER_TAPS) {
            throw new IOException("the filters have " + taps + " taps, past the limit of " + MAX_FILTER_TAPS
                    + "; export the taps instead");
        }
        return bank;
    }
}
