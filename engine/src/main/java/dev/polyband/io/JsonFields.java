package dev.polyband.io;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The fields of a JSON object, with errors that name the field. */
final class JsonFields {
    private final JsonObject object;

    JsonFields(JsonObject object) {
        this.object = object;
    }

    boolean has(String name) {
        return object.has(name);
    }

    /** Refuses fields that belong to another kind of bank, since an edit to them would have no effect. */
    void refuse(String kind, String... names) throws IOException {
        for (String name : names) {
            if (has(name)) {
                throw new IOException("the field \"" + name + "\" has no place in " + kind);
            }
        }
    }

    String text(String name) throws IOException {
        if (field(name) instanceof JsonPrimitive value && value.isString()) {
            return value.getAsString();
        }
        throw wrong(name, "text");
    }

    int integer(String name) throws IOException {
        return integer(name, field(name));
    }

    int[] integers(String name) throws IOException {
        if (!(field(name) instanceof JsonArray array)) {
            throw wrong(name, "a list of whole numbers");
        }
        int[] values = new int[array.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = integer(name, array.get(i));
        }
        return values;
    }

    List<JsonFields> objects(String name, int most) throws IOException {
        if (field(name) instanceof JsonArray array
                && array.size() <= most
                && array.asList().stream().allMatch(JsonElement::isJsonObject)) {
            return array.asList().stream()
                    .map(item -> new JsonFields(item.getAsJsonObject()))
                    .toList();
        }
        throw wrong(name, "a list of up to " + most + " objects");
    }

    <E extends Enum<E>> E choice(String name, Class<E> type) throws IOException {
        String text = text(name);
        List<String> words =
                Arrays.stream(type.getEnumConstants()).map(JsonFields::word).toList();
        if (!words.contains(text)) {
            throw wrong(name, "one of " + String.join(", ", words) + "; a newer Polyband may know more");
        }
        return type.getEnumConstants()[words.indexOf(text)];
    }

    static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static int integer(String name, JsonElement element) throws IOException {
        if (element instanceof JsonPrimitive value && value.isNumber() && value.getAsDouble() % 1 == 0) {
            if (Math.abs(value.getAsDouble()) <= Integer.MAX_VALUE) {
                return (int) value.getAsDouble();
            }
        }
        throw wrong(name, "a whole number of ordinary size");
    }

    double[] numbers(String name) throws IOException {
        if (!(field(name) instanceof JsonArray array)) {
            throw wrong(name, "a list of numbers");
        }
        double[] numbers = new double[array.size()];
        for (int i = 0; i < numbers.length; i++) {
            if (!(array.get(i) instanceof JsonPrimitive value && value.isNumber())) {
                throw wrong(name, "a list of numbers, which item " + i + " is not");
            }
            // Most filters are symmetric, and parsing their digits is much of the time that a command takes to start.
            int mirror = numbers.length - 1 - i;
            boolean known =
                    mirror < i && value.getAsString().equals(array.get(mirror).getAsString());
            numbers[i] = known ? numbers[mirror] : value.getAsDouble();
        }
        return numbers;
    }

    /** Returns an object of plain values as text; empty if the field is absent. */
    Map<String, String> optionalTable(String name) throws IOException {
        Map<String, String> table = new LinkedHashMap<>();
        if (object.has(name)) {
            if (!(field(name) instanceof JsonObject entries)) {
                throw wrong(name, "an object");
            }
            for (Map.Entry<String, JsonElement> entry : entries.entrySet()) {
                if (!entry.getValue().isJsonPrimitive()) {
                    throw wrong(name, "an object of plain values");
                }
                table.put(entry.getKey(), entry.getValue().getAsString());
            }
        }
        return table;
    }

    private JsonElement field(String name) throws IOException {
        JsonElement value = object.get(name);
        if (value == null) {
            throw new IOException("the field \"" + name + "\" is missing");
        }
        return value;
    }

    private static IOException wrong(String name, String expected) {
        return new IOException("the field \"" + name + "\" must be " + expected);
    }
}
