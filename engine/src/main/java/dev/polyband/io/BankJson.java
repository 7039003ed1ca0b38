package dev.polyband.io;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.internal.FileErrors;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The bank file, as docs/bank-file.md defines it: the part that all families share. */
final class BankJson {
    private static final String FORMAT = "polyband-bank";
    private static final int VERSION = 1;
    /** Bounds the parsed tree, which takes far more memory than its text. */
    private static final int MAX_VALUES = 1 << 20;

    private BankJson() {}

    static Bank parse(String text) throws IOException {
        JsonFields fields = new JsonFields(root(text));
        FileErrors.requireVersion(fields.integer("version"), VERSION);
        try {
            return BankReader.read(fields);
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Parses text that a person may have edited. */
    static Bank parseEdited(String text) throws IOException {
        Bank bank = parse(text);
        refuseRepeatedFields(new JsonReader(new StringReader(text)));
        return bank;
    }

    static String format(Bank bank) throws IOException {
        StringWriter text = new StringWriter();
        JsonWriter json = new JsonWriter(text);
        json.setIndent(" ");
        json.beginObject();
        json.name("format").value(FORMAT);
        json.name("version").value(VERSION);
        json.name("family").value(bank.family());
        new BankWriter(json).write(bank);
        json.endObject();
        return text + "\n";
    }

    private static JsonObject root(String text) throws IOException {
        if (text.stripLeading().startsWith("{")
                && parseTree(text) instanceof JsonObject root
                && new JsonPrimitive(FORMAT).equals(root.get("format"))) {
            return root;
        }
        throw new IOException("it is not a Polyband bank file; `polyband design` or `polyband import` makes one");
    }

    private static JsonElement parseTree(String text) throws IOException {
        int values = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c == ',' || c == '[' || c == '{') && ++values > MAX_VALUES) {
                throw new IOException("it holds more than the limit of " + MAX_VALUES + " values");
            }
        }
        JsonReader reader = new JsonReader(new StringReader(text));
        reader.setStrictness(Strictness.STRICT);
        try {
            JsonElement tree = JsonParser.parseReader(reader);
            if (reader.peek() != JsonToken.END_DOCUMENT) {
                throw new JsonParseException("text follows the end");
            }
            return tree;
        } catch (JsonParseException | IOException e) {
            Matcher place = Pattern.compile(" at line \\d+").matcher(String.valueOf(e.getMessage()));
            throw new IOException("its JSON is damaged or cut short" + (place.find() ? place.group() : ""), e);
        }
    }

    /** Gson keeps the last of two fields of one name, which would hide an edit to the first. */
    private static void refuseRepeatedFields(JsonReader reader) throws IOException {
        if (reader.peek() == JsonToken.BEGIN_OBJECT) {
            Set<String> names = new HashSet<>();
            for (reader.beginObject(); reader.hasNext(); refuseRepeatedFields(reader)) {
                String name = reader.nextName();
                if (!names.add(name)) {
                    throw new IOException("the field \"" + name + "\" is given twice");
                }
            }
            reader.endObject();
        } else if (reader.peek() == JsonToken.BEGIN_ARRAY) {
            reader.beginArray();
            while (reader.hasNext()) {
                refuseRepeatedFields(reader);
            }
            reader.endArray();
        } else {
            reader.skipValue();
        }
    }
}
