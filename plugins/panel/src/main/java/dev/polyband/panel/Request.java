package dev.polyband.panel;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * A request that has passed the server's checks.
 *
 * @param name its path after the token
 * @param progress tells the server that a long answer is still being read
 */
record Request(HttpExchange exchange, String name, Runnable progress) {
    static final String TEXT = "text/plain; charset=utf-8";

    void answer(int status, String text) throws IOException {
        answer(status, TEXT, (text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    void answer(int status, String type, byte[] body) throws IOException {
        header("Content-Type", type);
        boolean bodiless = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, bodiless ? -1 : body.length);
        if (!bodiless) {
            exchange.getResponseBody().write(body);
        }
    }

    /** Returns one of the request's headers, which is empty if it was not sent. */
    String sent(String name) {
        return Objects.requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
    }

    void header(String name, String value) {
        exchange.getResponseHeaders().set(name, value);
    }
}
