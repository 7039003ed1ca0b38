package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** The fields of an MDFT bank. */
final class MdftCodec implements FamilyCodec {
    @Override
    public Bank read(JsonFields fields, Map<String, String> request) throws IOException {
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

    @Override
    public void write(Bank bank, JsonWriter json) throws IOException {
        MdftBank mdft = (MdftBank) bank;
        json.name("size").value(mdft.size());
        json.name("input").value(mdft.hasComplexInput() ? "complex" : "real");
        json.name("prototypeDelay").value(mdft.cosine().delaySamples());
        JsonFields.write(json, "prototype", mdft.cosine().prototype());
    }
}
