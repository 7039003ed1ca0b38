package dev.polyband.panel;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Listens on the loopback addresses, and passes on only the requests that come from its own page, or from a program that has the token. */
final class Server implements AutoCloseable {
    private static final int REQUESTS_A_SECOND = 200;
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final String token = newToken();
    private final Routes routes;
    private final List<HttpServer> listeners;
    private final Workers workers;
    private final List<String> hosts;

    /** Only requests with the token count, so that no one without it can use the allowance up. */
    private final RateLimit limit = new RateLimit(REQUESTS_A_SECOND, System.nanoTime());

    Server(int port, Routes routes) throws IOException {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("the panel's port must be from 0 to 65535, not " + port);
        }
        this.routes = routes;
        workers = new Workers();
        try {
            listeners = Loopbacks.bind(
                    new InetSocketAddress(Loopbacks.FOUR, port),
                    this::listen,
                    http -> http.getAddress().getPort(),
                    http -> http.stop(0));
        } catch (IOException e) {
            workers.close();
            throw new IOException(
                    "the panel cannot listen on port " + port + ": " + e.getMessage() + "; name another port", e);
        }
        int bound = listeners.get(0).getAddress().getPort();
        String suffix = bound == 80 ? "" : ":" + bound;
        hosts = List.of("127.0.0.1" + suffix, "localhost" + suffix, "[::1]" + suffix);
        listeners.forEach(http -> http.createContext("/", this::serve));
    }

    /** It starts at once, since a server that was never started does not give its port back. */
    private HttpServer listen(InetSocketAddress address) throws IOException {
        HttpServer http = HttpServer.create(address, 0);
        http.setExecutor(workers);
        http.start();
        return http;
    }

    private static String newToken() {
        byte[] bits = new byte[16];
        new SecureRandom().nextBytes(bits);
        return HexFormat.of().formatHex(bits);
    }

    URI address() {
        return URI.create("http://" + hosts.get(0) + "/" + token + "/");
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            String[] path = Objects.requireNonNullElse(exchange.getRequestURI().getRawPath(), "")
                    .split("/", 3);
            Request request = new Request(exchange, path.length < 3 ? "" : path[2], workers::progress);
            request.header("Content-Security-Policy", POLICY);
            request.header("X-Content-Type-Options", "nosniff");
            request.header("Referrer-Policy", "same-origin");
            request.header("Cache-Control", "no-store");
            if (!isOwn(exchange.getRequestHeaders())) {
                request.answer(403, "The panel answers only its own page, at " + hosts.get(0) + ".");
            } else if (path.length < 2 || !isToken(path[1])) {
                request.answer(403, "Open the whole address that Polyband printed. Each run has a new one.");
            } else if (!limit.allows(System.nanoTime())) {
                request.header("Retry-After", "1");
                request.answer(429, "There are too many requests; send at most " + REQUESTS_A_SECOND + " a second.");
            } else if (path.length < 3) {
                request.header("Location", "/" + token + "/");
                request.answer(308, "The address ends with a slash.");
            } else {
                routes.serve(request);
            }
        }
    }

    /** Another site's page gives itself away by its Origin, or by its Host if it had its name point to this machine. */
    private boolean isOwn(Headers headers) {
        List<String> host = headers.getOrDefault("Host", List.of());
        List<String> origin = headers.getOrDefault("Origin", List.of());
        return host.size() == 1
                && hosts.contains(host.get(0).toLowerCase(Locale.ROOT))
                && origin.stream().allMatch(("http://" + host.get(0))::equalsIgnoreCase);
    }

    /** Takes the same time however much of it is right. */
    private boolean isToken(String given) {
        return MessageDigest.isEqual(token.getBytes(StandardCharsets.UTF_8), given.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        // The threads go first, since closing a connection waits for a thread that is stuck writing to it.
        workers.close();
        listeners.forEach(http -> http.stop(0));
    }
}
