package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;

/** Writes the fields of a bank's family. Their order is fixed, since the checksum in a {@code .pbc} file follows it. */
final class BankWriter {
    private final JsonWriter json;

    BankWriter(JsonWriter json) {
        this.json = json;
    }

    void write(Bank bank) throws IOException {
        json.name("request").beginObject();
        for (Map.Entry<String, String> entry : bank.request().entrySet()) {
            json.name(entry.getKey()).value(entry.getValue());
        }
        json.endObject();
        switch (bank.family()) {
            case ModulatedBank.COSINE, ModulatedBank.OVERSAMPLED -> modulated((ModulatedBank) bank);
            case MdftBank.FAMILY -> mdft((MdftBank) bank);
            case TwoChannelBank.FAMILY -> pair((TwoChannelBank) bank);
            case TreeBank.FAMILY -> tree((TreeBank) bank);
            case NonuniformBank.FAMILY -> nonuniform((NonuniformBank) bank);
            default -> throw new IOException("no file can hold a bank of the family " + bank.family());
        }
    }

    private void modulated(ModulatedBank bank) throws IOException {
        json.name("bands").value(bank.bandCount());
        if (bank.isOversampled()) {
            json.name("oversampling").value(bank.oversampling());
        }
        json.name("delay").value(bank.delaySamples());
        if (bank.hasTwoPrototypes()) {
            numbers("analysisPrototype", bank.prototype());
            numbers("synthesisPrototype", bank.synthesisPrototype());
        } else {
            numbers("prototype", bank.prototype());
        }
    }

    private void mdft(MdftBank bank) throws IOException {
        json.name("size").value(bank.size());
        json.name("input").value(bank.hasComplexInput() ? "complex" : "real");
        json.name("prototypeDelay").value(bank.cosine().delaySamples());
        numbers("prototype", bank.cosine().prototype());
    }

    private void pair(TwoChannelBank bank) throws IOException {
        json.name("form").value(JsonFields.word(bank.form()));
        json.name("delay").value(bank.delaySamples());
        for (Map.Entry<String, double[]> array : bank.coefficients().entrySet()) {
            numbers(array.getKey(), array.getValue());
        }
    }

    private void tree(TreeBank bank) throws IOException {
        json.name("decimations").jsonValue(Arrays.toString(bank.decimations()));
        json.name("levels").beginArray();
        for (TwoChannelBank level : bank.levels()) {
            json.beginObject();
            write(level);
            json.endObject();
        }
        json.endArray();
    }

    private void nonuniform(NonuniformBank bank) throws IOException {
        json.name("sections").beginArray();
        for (Section section : bank.sections()) {
            json.beginObject().name("kind").value(JsonFields.word(section.kind()));
            json.name("decimation").value(section.decimation());
            json.name("bands").value(section.bandCount());
            numbers("taps", section.taps());
            if (section.kind() == Section.Kind.SHIFTED) {
                numbers("quadrature", section.quadrature());
            }
            json.endObject();
        }
        json.endArray();
    }

    private void numbers(String name, double[] numbers) throws IOException {
        json.name(name).beginArray();
        for (double number : numbers) {
            json.value(number); // Double.toString prints enough digits to give the same bits back.
        }
        json.endArray();
    }
}
