package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import java.io.IOException;
import java.util.Map;

/** The fields of a bank file that belong to one family. {@link BankJson} lists the families. */
interface FamilyCodec {
    /** Builds the bank; a field out of range may also surface as an {@link IllegalArgumentException}. */
    Bank read(JsonFields fields, Map<String, String> request) throws IOException;

    void write(Bank bank, JsonWriter json) throws IOException;
}
