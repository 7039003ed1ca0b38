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
        double[] prototype = fields.numbers("prototype");
        ModulatedBank bank = fields.text("family").equals(ModulatedBank.COSINE)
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
        JsonFields.write(json, "prototype", modulated.prototype());
    }
}
