package dev.polyband.panel;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/** Speaks HTTP over a bare socket, since the JDK's client will not send a Host of the caller's choice. */
record Client(URI address) {
    record Answer(int status, String head, String body) {}

    Answer get(String name) throws IOException {
        return ask("GET " + address.getPath() + name, host(), new byte[0]);
    }

    Answer change(String json) throws IOException {
        return post("change", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    }

    Answer post(String name, byte[] body) throws IOException {
        return ask("POST " + address.getPath() + name, host(), body);
    }

    String host() {
        return "Host: " + address.getAuthority() + "\r\n";
    }

    Answer ask(String methodAndPath, String headers, byte[] body) throws IOException {
        try (Socket socket = send(methodAndPath + " HTTP/1.1\r\n" + headers + "Connection: close\r\nContent-Length: "
                + body.length + "\r\n\r\n")) {
            socket.getOutputStream().write(body);
            String[] parts =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
        }
    }

    Socket openFeed() throws IOException {
        return send("GET " + address.getPath() + "feed HTTP/1.1\r\n" + host() + "\r\n");
    }

    Socket send(String text) throws IOException {
        Socket socket = new Socket(address.getHost(), address.getPort());
        socket.setSoTimeout(60_000);
        socket.setTcpNoDelay(true);
        socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
        return socket;
    }
}
