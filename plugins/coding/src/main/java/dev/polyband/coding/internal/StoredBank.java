package dev.polyband.coding.internal;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.Bank;
import dev.polyband.io.Banks;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * A bank as a {@code .pbc} file holds it. A preset or a computed window is a name, with a checksum that shows whether the reader
 * means the same bank by it. Any other bank is its whole file, in zlib form.
 */
public final class StoredBank {
    private static final int MAX_BANK_BYTES = 1 << 25;

    /** Computed taps may differ by this much between two ways of computing them. */
    private static final double ROUNDING = 1e-12;

    private StoredBank() {}

    /** Returns the name that stands for a bank, if it has one. */
    public static Optional<String> nameOf(Bank bank) throws IOException {
        JsonObject file = fileOf(bank);
        double[] numbers = numbers(file).toArray();
        List<String> names = new ArrayList<>();
        if (file.get("request") instanceof JsonObject request && request.has("window")) {
            names.add(request.get("window").getAsString() + ":" + bank.bandCount()
                    + (request.has("alpha") ? ":" + request.get("alpha").getAsString() : ""));
            names.removeIf(name -> !WindowBanks.isName(name));
        }
        names.addAll(Banks.presetNames());
        for (String name : names) {
            Bank known = named(name);
            if (known.bandCount() == bank.bandCount()) {
                JsonObject other = fileOf(known);
                if (file.get("family").equals(other.get("family"))
                        && agree(numbers, numbers(other).toArray())) {
                    return Optional.of(name);
                }
            }
        }
        return Optional.empty();
    }

    private static boolean agree(double[] first, double[] second) {
        return first.length == second.length
                && IntStream.range(0, first.length).allMatch(i -> Math.abs(first[i] - second[i]) <= ROUNDING);
    }

    private static Bank named(String name) throws IOException {
        if (WindowBanks.isName(name)) {
            return WindowBanks.of(name);
        }
        if (!Banks.presetNames().contains(name)) {
            throw new IOException(
                    "its bank is " + (name.matches("[\\w:.-]{1,40}") ? name + ", which is " : "one that is ")
                            + "unknown here; use a newer Polyband");
        }
        return Banks.preset(name);
    }

    /** Returns the CRC-32 of the numbers in a named bank's file, each as a big-endian float. */
    public static int checksum(String name) throws IOException {
        CRC32 crc = new CRC32();
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES);
        numbers(fileOf(named(name)))
                .forEachOrdered(
                        number -> crc.update(bytes.putFloat(0, (float) number).array()));
        return (int) crc.getValue();
    }

    private static JsonObject fileOf(Bank bank) {
        JsonObject file = JsonParser.parseString(Banks.toJson(bank)).getAsJsonObject();
        file.remove("version");
        return file;
    }

    /** A request holds only text, so it has no part in these. */
    private static DoubleStream numbers(JsonElement element) {
        if (element.isJsonObject()) {
            return element.getAsJsonObject().asMap().values().stream().flatMapToDouble(StoredBank::numbers);
        }
        if (element.isJsonArray()) {
            return element.getAsJsonArray().asList().stream().flatMapToDouble(StoredBank::numbers);
        }
        return element.isJsonPrimitive() && element.getAsJsonPrimitive().isNumber()
                ? DoubleStream.of(element.getAsDouble())
                : DoubleStream.empty();
    }

    static byte[] byName(String name) throws IOException {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(4 + text.length)
                .putInt(checksum(name))
                .put(text)
                .array();
    }

    static Bank fromName(ByteBuffer bytes) throws IOException {
        int checksum = bytes.getInt();
        String name = StandardCharsets.UTF_8.decode(bytes).toString();
        if (checksum != checksum(name)) {
            throw new IOException("it was coded on another bank than the one that this Polyband calls " + name
                    + "; decode it with the Polyband that made it");
        }
        return named(name);
    }

    static byte[] whole(Bank bank) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream packed = new DeflaterOutputStream(bytes)) {
            packed.write(Banks.toJson(bank).getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    static Bank fromWhole(ByteBuffer bytes) throws IOException {
        byte[] packed = new byte[bytes.remaining()];
        bytes.get(packed);
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            byte[] text = in.readNBytes(MAX_BANK_BYTES + 1);
            if (text.length > MAX_BANK_BYTES) {
                throw new IOException("its bank is larger than the limit of " + (MAX_BANK_BYTES >> 20) + " MB");
            }
            return Banks.fromJson(new String(text, StandardCharsets.UTF_8));
        }
    }
}
