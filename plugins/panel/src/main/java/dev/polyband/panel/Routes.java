package dev.polyband.panel;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.polyband.plugin.ChainFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** What the page may ask for: its own files, the feed, the chain as a file, and changes. */
final class Routes {
    private static final int MOST_BYTES = 64 << 10;
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "svg", "image/svg+xml");

    private final RemoteChain chain;
    private final List<KeptChains.Entry> earlier;
    private final OutputLoudness loudness;
    private final Feed feed;

    Routes(RemoteChain chain, List<KeptChains.Entry> earlier, OutputLoudness loudness, Feed feed) {
        this.earlier = earlier;
        this.chain = chain;
        this.loudness = loudness;
        this.feed = feed;
    }

    void serve(Request request) throws IOException {
        String name = request.name();
        switch (request.exchange().getRequestMethod()) {
            case "GET" -> {
                switch (name) {
                    case "feed" -> feed.stream(request);
                    case "chain" ->
                        request.answer(
                                200, Request.TEXT, chain.save().toString().getBytes(StandardCharsets.UTF_8));
                    default -> file(request, name.isEmpty() ? "index.html" : name);
                }
            }
            case "POST" -> post(request);
            default -> {
                request.header("Allow", "GET, POST");
                request.answer(405, "The panel takes only GET and POST.");
            }
        }
    }

    private static void file(Request request, String name) throws IOException {
        String type = name.matches("[a-z]+\\.[a-z]+") ? TYPES.get(name.substring(name.indexOf('.') + 1)) : null;
        try (InputStream in = type == null ? null : Routes.class.getResourceAsStream("page/" + name)) {
            if (in == null || type == null) {
                request.answer(404, "The panel has no such page.");
            } else {
                request.answer(200, type, in.readAllBytes());
            }
        }
    }

    private void post(Request request) throws IOException {
        byte[] body = request.exchange().getRequestBody().readNBytes(MOST_BYTES + 1);
        if (body.length > MOST_BYTES) {
            request.answer(413, "it is larger than the limit of " + (MOST_BYTES >> 10) + " kB");
            return;
        }
        UndoHistory.Author author = new UndoHistory.Author(request.sent("Page"), request.sent("Step"));
        try {
            switch (request.name()) {
                case "change" -> change(author, JsonParser.parseString(new String(body, StandardCharsets.UTF_8)));
                case "chain" -> {
                    ChainFile file = ChainFile.read(new ByteArrayInputStream(body));
                    chain.history.record(author, () -> chain.load(file));
                }
                default -> {
                    request.answer(404, "The panel has no such page.");
                    return;
                }
            }
        } catch (JsonParseException e) {
            request.answer(400, "a change must be JSON");
            return;
        } catch (IllegalArgumentException | IllegalStateException | IOException e) {
            request.answer(400, String.valueOf(e.getMessage()));
            return;
        } catch (RuntimeException e) {
            request.answer(500, "an effect failed: " + e);
            return;
        }
        // With no body, the answer is one packet, which never waits for an acknowledgement.
        request.header("Revision", Long.toString(feed.revise()));
        request.exchange().sendResponseHeaders(204, -1);
    }

    private void change(UndoHistory.Author author, JsonElement change) {
        switch (text(change, "op")) {
            case "undo" -> chain.history.undo(author);
            case "redo" -> chain.history.redo(author);
            case "remeasure" -> loudness.restart();
            default -> chain.history.record(author, () -> edit(change));
        }
    }

    private void edit(JsonElement change) {
        switch (text(change, "op")) {
            case "set" -> {
                Map<String, String> values = new LinkedHashMap<>();
                JsonObject given =
                        member(change, "values", JsonElement::isJsonObject).getAsJsonObject();
                given.keySet().forEach(key -> values.put(key, text(given, key)));
                chain.set(whole(change, "id"), values);
            }
            case "add" -> chain.add(text(change, "name"));
            case "remove" -> chain.remove(whole(change, "id"));
            case "move" -> chain.move(whole(change, "id"), whole(change, "to"));
            case "mix" -> chain.setMix(text(change, "value"));
            case "bypass" -> chain.setBypass(text(change, "value"));
            case "shipped" -> chain.load(ChainFile.shipped(text(change, "name")));
            case "earlier" ->
                chain.restore(earlier.stream()
                        .skip(whole(change, "index"))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException("no such chain was kept")));
            default -> throw new IllegalArgumentException("there is no such change");
        }
    }

    private static String text(JsonElement object, String key) {
        return member(object, key, JsonElement::isJsonPrimitive).getAsString();
    }

    private static long whole(JsonElement object, String key) {
        String digits = text(object, key);
        if (!digits.matches("\\d{1,18}")) {
            throw new IllegalArgumentException("'" + key + "' must be a whole number");
        }
        return Long.parseLong(digits);
    }

    private static JsonElement member(JsonElement object, String key, Predicate<JsonElement> kind) {
        JsonElement member = object.isJsonObject() ? object.getAsJsonObject().get(key) : null;
        if (member == null || !kind.test(member)) {
            throw new IllegalArgumentException("the change lacks a proper '" + key + "'");
        }
        return member;
    }
}
