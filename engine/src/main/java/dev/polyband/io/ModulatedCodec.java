package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.util.Map;

/** The fields of a cosine or an oversampled bank. */
final class ModulatedCodec implements FamilyCodec {
    @Override
    public Bank read(JsonFields fields, Map<String, String> request) throws IOException {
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
                            bands, fields.numbers("analysisPrototype"), fields.numbers("synthesisPrototype"), delay)
                    .withRequest(request);
        }
        fields.refuse("a bank with one prototype", "analysisPrototype", "synthesisPrototype");
        double[] prototype = fields.numbers("prototype");
        ModulatedBank bank = cosine
                ? ModulatedBank.cosine(bands, prototype, delay)
                : ModulatedBank.oversampled(bands, fields.integer("oversampling"), prototype, delay);
        return bank.withRequest(request);
    }

    @Override
    public void write(Bank bank, JsonWriter json) throws IOException {
        ModulatedBank modulated = (ModulatedBank) bank;
        json.name("bands").value(bank.bandCount());
        if (bank.isOversampled()) {
            json.name("oversampling").value(modulated.oversampling());
        }
        json.name("delay").value(bank.delaySamples());
        if (modulated.hasTwoPrototypes()) {
            JsonFields.write(json, "analysisPrototype", modulated.prototype());
            JsonFields.write(json, "synthesisPrototype", modulated.synthesisPrototype());
        } else {
            JsonFields.write(json, "prototype", modulated.prototype());
        }
    }
}
