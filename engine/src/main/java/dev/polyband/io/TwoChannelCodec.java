package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The fields of a two-channel bank. */
final class TwoChannelCodec implements FamilyCodec {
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

    @Override
    public TwoChannelBank read(JsonFields fields, Map<String, String> request) throws IOException {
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
        return bank.withRequest(request);
    }

    @Override
    public void write(Bank bank, JsonWriter json) throws IOException {
        TwoChannelBank pair = (TwoChannelBank) bank;
        json.name("form").value(JsonFields.word(pair.form()));
        json.name("delay").value(pair.delaySamples());
        for (Map.Entry<String, double[]> array : pair.coefficients().entrySet()) {
            JsonFields.write(json, array.getKey(), array.getValue());
        }
    }

    private static int lone(JsonFields fields, String name) throws IOException {
        int[] values = fields.integers(name);
        if (values.length != 1) {
            throw new IOException("the field \"" + name + "\" must be a list of one number");
        }
        return values[0];
    }
}
