package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.internal.math.Partition;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The fields of a nonuniform bank. */
final class NonuniformCodec implements FamilyCodec {
    @Override
    public Bank read(JsonFields fields, Map<String, String> request) throws IOException {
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
        return NonuniformBank.of(sections).withRequest(request);
    }

    @Override
    public void write(Bank bank, JsonWriter json) throws IOException {
        json.name("sections").beginArray();
        for (Section section : ((NonuniformBank) bank).sections()) {
            json.beginObject().name("kind").value(JsonFields.word(section.kind()));
            json.name("decimation").value(section.decimation());
            json.name("bands").value(section.bandCount());
            JsonFields.write(json, "taps", section.taps());
            if (section.kind() == Section.Kind.SHIFTED) {
                JsonFields.write(json, "quadrature", section.quadrature());
            }
            json.endObject();
        }
        json.endArray();
    }
}
