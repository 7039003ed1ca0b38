package dev.polyband.pulse.internal;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * An output device that plays nowhere, and can be listened to. The server would keep it for ever, so a small script owns it, and
 * removes it when its input ends, as that does however this process ends.
 */
final class NullSink {
    private static final int PATIENCE_SECONDS = 3;
    private static final String OWNER = "polyband.owner=";
    private static final Pattern OWNED = Pattern.compile("(?m)^(\\d+)\tmodule-null-sink\t.*" + OWNER + "(\\d+)");

    /** A server that has restarted may have given the number to another module. */
    private static final String KEEPER = """
            module=$(pactl load-module module-null-sink "$@") || exit
            echo ready
            read -r _
            pactl list short modules | grep "^$module[^0-9]" | grep -qF "$1" && pactl unload-module "$module"
            """;

    /** Puts the keeper out of reach of what ends our group or our descendants, and still waits for it. */
    private static final String DETACH = """
            trap '' HUP INT QUIT TERM PIPE
            cat | (exec 3<&0; setsid sh -c "$0" polyband-sink "$@" <&3 2>&1 &) | cat
            """;

    private final Process keeper;

    /** Makes a sink that programs know by an id, and people by a name. Neither holds a quotation mark. */
    NullSink(String id, String name, int rateHz, int channels, String positions) throws IOException {
        keeper = new ProcessBuilder(
                        "sh",
                        "-c",
                        DETACH,
                        KEEPER,
                        "sink_name=" + id,
                        "sink_properties=\"device.description='" + name + "' " + OWNER
                                + ProcessHandle.current().pid() + "\"",
                        "format=float32le",
                        "rate=" + rateHz,
                        "channels=" + channels,
                        "channel_map=" + positions,
                        "norewinds=1") // An idle sink that may rewind works seconds ahead of the clock.
                .redirectErrorStream(true)
                .start();
        String answer = keeper.inputReader().readLine();
        if (!"ready".equals(answer)) {
            close();
            throw new IOException("the sound server did not make the sink: " + answer);
        }
    }

    /** Removes the sinks whose keepers were killed along with their owners. */
    static void removeOrphans() throws IOException {
        for (MatchResult module :
                OWNED.matcher(Pactl.run("list", "short", "modules")).results().toList()) {
            if (ProcessHandle.of(Long.parseLong(module.group(2))).isEmpty()) {
                Pactl.run("unload-module", module.group(1));
            }
        }
    }

    void close() {
        try {
            keeper.getOutputStream().close();
            keeper.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (IOException e) {
            keeper.destroyForcibly(); // The keeper's input ends that way too.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
