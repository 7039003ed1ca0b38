package dev.polyband.design;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.stream.JsonWriter;
import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import dev.polyband.internal.StagedFile;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The forms in which a bank can go to other programs. docs/bank-file.md describes them. */
public enum Export {
    /** The prototype, or a two-channel bank's lowpass filter, one number a line. */
    TAPS,
    /** Every band's FIR filters, as JSON. */
    FILTERS,
    /** The prototype and the filters, as a NumPy archive. */
    NPZ,
    /** A C header: the {@link #STRUCTURE} of a bank that has one, and the filters of an FIR pair, an MDFT or a nonuniform bank. */
    C,
    /** The coefficients that the bank is built from, as JSON: allpass sections, lattices, lifting steps and a tree's levels. */
    STRUCTURE;

    /** Of the filters of one side together. A 1024-band bank of 16384 taps has half as many. */
    private static final long MAX_FILTER_TAPS = 1L << 25;

    /** Writes a bank in this form, whole or not at all. */
    public void write(Bank bank, Path file) throws IOException {
        switch (this) {
            case TAPS ->
                StagedFile.writeText(
                        file,
                        Arrays.stream(prototype(bank))
                                .mapToObj(tap -> tap + "\n")
                                .collect(Collectors.joining()));
            case C ->
                StagedFile.writeText(
                        file,
                        CHeader.of(
                                CHeader.listsFilters(bank) ? ofModestSize(bank) : bank,
                                String.valueOf(file.getFileName())));
            case STRUCTURE -> StagedFile.writeText(file, structure(bank));
            case FILTERS -> StagedFile.write(file, out -> filters(ofModestSize(bank), out));
            case NPZ -> StagedFile.write(file, out -> NpzExport.write(ofModestSize(bank), out));
        }
    }

    /** Band by band, since all of them together may not fit in memory. */
    private static void filters(Bank bank, OutputStream out) throws IOException {
        JsonWriter json = new JsonWriter(new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
        json.beginObject()
                .name("delay")
                .value(bank.delaySamples())
                .name("bands")
                .beginArray();
        List<Band> bands = bank.bands(1);
        for (int k = 0; k < bands.size(); k++) {
            Map<String, Object> fields = Parts.band(bands.get(k), bank.filters(k));
            fields.remove("shift", 0.0);
            json.jsonValue(new Gson().toJson(fields));
        }
        json.endArray().endObject().flush();
        out.write('\n');
    }

    private static String structure(Bank bank) {
        Options.refuseIf(
                bank instanceof NonuniformBank,
                "a nonuniform bank's structure is the sections in its bank file; export its filters");
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("family", bank.family());
        json.put("delay", bank.delaySamples());
        json.put("decimations", bank.bands(1).stream().map(Band::decimation).toList());
        json.put("levels", Parts.of(bank));
        return new GsonBuilder().setPrettyPrinting().create().toJson(json) + "\n";
    }

    private static double[] prototype(Bank bank) {
        if (bank instanceof TwoChannelBank pair && pair.form() == TwoChannelBank.Form.FIR) {
            return Objects.requireNonNull(pair.coefficients().get("lowpass"));
        }
        if ((bank instanceof MdftBank mdft ? mdft.cosine() : bank) instanceof ModulatedBank modulated) {
            Options.refuseIf(modulated.hasTwoPrototypes(), "this bank has two prototypes; export its structure");
            return modulated.prototype();
        }
        throw new IllegalArgumentException("this " + bank.family() + " bank has no FIR prototype; export its filters"
                + (bank instanceof NonuniformBank ? "" : " or its structure"));
    }

    private static Bank ofModestSize(Bank bank) throws IOException {
        long taps = (long) bank.bandCount() * bank.filters(0).analysis().length;
        if (taps > MAX_FILTER_TAPS) {
            throw new IOException("the filters have " + taps + " taps, past the limit of " + MAX_FILTER_TAPS
                    + (bank instanceof NonuniformBank
                            ? "; the bank file has the sections' own taps"
                            : bank instanceof TreeBank
                                    ? "; export the structure instead"
                                    : "; export the taps instead"));
        }
        return bank;
    }
}
