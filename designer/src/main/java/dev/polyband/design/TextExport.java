package dev.polyband.design;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The exports that are plain text or JSON. Numbers keep every bit. */
final class TextExport {
    private TextExport() {}

    static String taps(double[] prototype) {
        return Arrays.stream(prototype).mapToObj(tap -> tap + "\n").collect(Collectors.joining());
    }

    static void filters(Bank bank, OutputStream out) throws IOException {
        JsonWriter json = new JsonWriter(new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
        json.beginObject().name("delay").value(bank.delaySamples());
        json.name("bands").beginArray();
        List<Band> bands = bank.bands(1);
        for (int k = 0; k < bands.size(); k++) {
            BandFilters filters = bank.filters(k);
            json.beginObject().name("decimation").value(bands.get(k).decimation());
            array(json, "analysis", filters.analysis());
            array(json, "synthesis", filters.synthesis());
            if (filters.shift() != 0) {
                json.name("shift").value(filters.shift());
            }
            if (bands.get(k).complex() || filters.shift() != 0) {
                array(json, "analysisImag", filters.analysisImag());
                array(json, "synthesisImag", filters.synthesisImag());
            }
            json.endObject();
        }
        json.endArray().endObject().flush();
        out.write('\n');
    }

    private static void array(JsonWriter json, String name, double[] values) throws IOException {
        json.name(name).beginArray();
        for (double value : values) {
            json.value(value);
        }
        json.endArray();
    }

    static void structure(Bank bank, OutputStream out) throws IOException {
        List<Parts.Part> parts = Parts.of(bank);
        Options.refuseIf(
                parts.isEmpty(), "a nonuniform bank's structure is the sections in its bank file; export its filters");
        JsonWriter json = new JsonWriter(new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
        json.setIndent(" ");
        json.beginObject().name("family").value(bank.family()).name("delay").value(bank.delaySamples());
        json.name("decimations")
                .jsonValue(bank.bands(1).stream().map(Band::decimation).toList().toString());
        json.name("levels").beginArray();
        for (Parts.Part part : parts) {
            json.beginObject().name("form").value(part.form()).name("delay").value(part.delay());
            for (Map.Entry<String, double[]> array : part.arrays().entrySet()) {
                array(json, array.getKey(), array.getValue());
            }
            json.endObject();
        }
        json.endArray().endObject().flush();
        out.write('\n');
    }
}
