package dev.polyband.panel;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;

/**
 * Sends the panel's own server a few requests that change nothing. Its classes are then loaded before the audio starts, where
 * they would otherwise hold up the first gesture and lengthen the first garbage collection.
 */
final class Primer {
    private static final int PATIENCE_MILLIS = 5000;

    private Primer() {}

    static void prime(URI address) {
        try {
            ask(address, "GET", "", "");
            ask(
                    address,
                    "POST",
                    "change",
                    "{\"op\":\"set\",\"id\":0,\"values\":{\"mix\":1}}"); // No effect has that id.
        } catch (IOException e) {
            // The first gesture is slower, and nothing else.
        }
    }

    private static void ask(URI address, String method, String name, String body) throws IOException {
        try (Socket socket = new Socket(
                InetAddress.getAllByName(address.getHost())[0], address.getPort() < 0 ? 80 : address.getPort())) {
            socket.setSoTimeout(PATIENCE_MILLIS);
            String request = method + " " + address.getPath() + name + " HTTP/1.1\r\nHost: " + address.getAuthority()
                    + "\r\nConnection: close\r\nContent-Length: " + body.length() + "\r\n\r\n" + body;
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        }
    }
}
