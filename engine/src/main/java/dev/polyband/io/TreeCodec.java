package dev.polyband.io;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Bank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The fields of a tree. */
final class TreeCodec implements FamilyCodec {
    private static final int MOST_LEVELS = 16;

    private final TwoChannelCodec pairs = new TwoChannelCodec();

    @Override
    public Bank read(JsonFields fields, Map<String, String> request) throws IOException {
        List<TwoChannelBank> levels = new ArrayList<>();
        for (JsonFields level : fields.objects("levels", MOST_LEVELS)) {
            levels.add(pairs.read(level, level.optionalTable("request")));
        }
        return TreeBank.of(fields.integers("decimations"), levels).withRequest(request);
    }

    @Override
    public void write(Bank bank, JsonWriter json) throws IOException {
        TreeBank tree = (TreeBank) bank;
        json.name("decimations").jsonValue(Arrays.toString(tree.decimations()));
        json.name("levels").beginArray();
        for (TwoChannelBank level : tree.levels()) {
            JsonFields.write(json.beginObject(), "request", level.request());
            pairs.write(level, json);
            json.endObject();
        }
        json.endArray();
    }
}
