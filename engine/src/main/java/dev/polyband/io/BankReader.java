package dev.polyband.io;

import dev.polyband.Bank;
import dev.polyband.internal.math.Partition;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Builds a bank from the fields of its family. One out of range may also surface as an {@link IllegalArgumentException}. */
final class BankReader {
    private static final int MOST_LEVELS = 16;
    private static final List<String> FAMILIES = List.of(
            ModulatedBank.COSINE,
            MdftBank.FAMILY,
            NonuniformBank.FAMILY,
            ModulatedBank.OVERSAMPLED,
            TreeBank.FAMILY,
            TwoChannelBank.FAMILY);

    /** The filters that one form or another has. */
    private static final List<String> ARRAYS = List.of(
            "lowpass",
            "highpass",
            "lowpassDenominator",
            "highpassDenominator",
            "first",
            "second",
            "alpha",
            "alphaDenominator",
            "beta",
            "betaDenominator",
            "equalizerDenominator");

    private BankReader() {}

    static Bank read(JsonFields fields) throws IOException {
        String family = fields.text("family");
        Map<String, String> request = fields.optionalTable("request");
        return switch (family) {
            case ModulatedBank.COSINE, ModulatedBank.OVERSAMPLED ->
                modulated(fields).withRequest(request);
            case MdftBank.FAMILY -> mdft(fields, request);
            case TwoChannelBank.FAMILY -> pair(fields);
            case TreeBank.FAMILY -> tree(fields).withRequest(request);
            case NonuniformBank.FAMILY -> nonuniform(fields).withRequest(request);
            default ->
                throw new IOException("the family \"" + family + "\" is not one of " + String.join(", ", FAMILIES)
                        + "; a newer Polyband may know it");
        };
    }

    private static ModulatedBank modulated(JsonFields fields) throws IOException {
        int bands = fields.integer("bands");
        int delay = fields.integer("delay");
        boolean cosine = fields.text("family").equals(ModulatedBank.COSINE);
        if (cosine) {
            fields.refuse("a cosine bank", "oversampling");
        }
        // Two prototypes go by other names than one, so that a reader which knows only one cannot take it for both.
        if (cosine && fields.has("synthesisPrototype")) {
            fields.refuse("a bank with two prototypes", "prototype");
            return ModulatedBank.cosine(
                    bands, fields.numbers("analysisPrototype"), fields.numbers("synthesisPrototype"), delay);
        }
        fields.refuse("a bank with one prototype", "analysisPrototype", "synthesisPrototype");
        double[] prototype = fields.numbers("prototype");
        return cosine
                ? ModulatedBank.cosine(bands, prototype, delay)
                : ModulatedBank.oversampled(bands, fields.integer("oversampling"), prototype, delay);
    }

    private static MdftBank mdft(JsonFields fields, Map<String, String> request) throws IOException {
        int size = fields.integer("size");
        String input = fields.text("input");
        if (size % 2 != 0 || !List.of("real", "complex").contains(input)) {
            throw new IOException("an MDFT bank's \"size\" must be even, and its \"input\" real or complex");
        }
        ModulatedBank cosine = ModulatedBank.cosine(
                        size / 2, fields.numbers("prototype"), fields.integer("prototypeDelay"))
                .withRequest(request);
        return input.equals("real") ? MdftBank.of(cosine) : MdftBank.forComplexInput(cosine);
    }

    private static TreeBank tree(JsonFields fields) throws IOException {
        List<TwoChannelBank> levels = new ArrayList<>();
        for (JsonFields level : fields.objects("levels", MOST_LEVELS)) {
            levels.add(pair(level));
        }
        return TreeBank.of(fields.integers("decimations"), levels);
    }

    private static NonuniformBank nonuniform(JsonFields fields) throws IOException {
        List<Section> sections = new ArrayList<>();
        for (JsonFields section : fields.objects("sections", Partition.MAX_BANDS)) {
            int decimation = section.integer("decimation");
            double[] taps = section.numbers("taps");
            sections.add(
                    switch (section.choice("kind", Section.Kind.class)) {
                        case FILTER -> Section.filter(decimation, taps);
                        case SHIFTED -> Section.shifted(decimation, taps, section.numbers("quadrature"));
                        case COSINE -> Section.cosine(decimation, section.integer("bands"), taps);
                    });
        }
        return NonuniformBank.of(sections);
    }

    private static TwoChannelBank pair(JsonFields fields) throws IOException {
        TwoChannelBank bank =
                switch (fields.choice("form", TwoChannelBank.Form.class)) {
                    case FIR ->
                        TwoChannelBank.fir(
                                fields.numbers("lowpass"), fields.numbers("highpass"), fields.integer("delay"));
                    case RATIONAL ->
                        TwoChannelBank.rational(
                                fields.numbers("lowpass"),
                                fields.numbers("highpass"),
                                fields.numbers("lowpassDenominator"),
                                fields.numbers("highpassDenominator"),
                                fields.integer("delay"));
                    case ALLPASS -> TwoChannelBank.allpass(fields.numbers("first"), fields.numbers("second"));
                    case ALLPASS_PERFECT ->
                        TwoChannelBank.allpassPerfect(
                                fields.numbers("first"), fields.numbers("second"), fields.integer("delay"));
                    case LIFTING ->
                        TwoChannelBank.lifting(
                                fields.numbers("alphaDenominator"), fields.numbers("beta"), fields.integer("delay"));
                    case ALLPASS_EQUALIZED ->
                        TwoChannelBank.allpassEqualized(
                                fields.numbers("first"),
                                fields.numbers("second"),
                                fields.numbers("equalizerDenominator"));
                    case LADDER ->
                        TwoChannelBank.ladder(
                                fields.numbers("alpha"),
                                fields.numbers("alphaDenominator"),
                                fields.numbers("beta"),
                                fields.numbers("betaDenominator"),
                                lone(fields, "lowpassDelay"),
                                fields.integer("delay"));
                    case INTEGER_LIFTING ->
                        TwoChannelBank.integerLifting(
                                fields.integers("targets"),
                                fields.integers("delays"),
                                fields.integers("lags"),
                                fields.numbers("gains"));
                };
        for (String name : ARRAYS) {
            if (!bank.coefficients().containsKey(name)) {
                fields.refuse("the form " + JsonFields.word(bank.form()), name);
            }
        }
        if (fields.has("delay") && fields.integer("delay") != bank.delaySamples()) {
            throw new IOException("the field \"delay\" must be " + bank.delaySamples() + " for these coefficients");
        }
        return bank.withRequest(fields.optionalTable("request"));
    }

    private static int lone(JsonFields fields, String name) throws IOException {
        int[] values = fields.integers(name);
        if (values.length != 1) {
            throw new IOException("the field \"" + name + "\" must be a list of one number");
        }
        return values[0];
    }
}
