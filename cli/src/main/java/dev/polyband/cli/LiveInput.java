package dev.polyband.cli;

import dev.polyband.live.LiveSession;
import dev.polyband.plugin.EffectChain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Takes changes to a live run from standard input, one a line. The run goes on when the input ends. */
final class LiveInput {
    static final String HELP = "an effect as in --fx changes or adds it, #2:key=value changes the second, +EFFECT"
            + " adds another, -NAME removes one; also clear, mix 0.5, bypass [on|off], list, stats, quit.";

    private LiveInput() {}

    static void follow(EffectChain chain, LiveSession session, Console console) {
        Thread thread = new Thread(
                () -> {
                    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
                    try {
                        for (String line; (line = next(lines)) != null; ) {
                            obey(line.replace("\ufeff", "").strip(), chain, session, console);
                        }
                    } catch (IOException | InterruptedException closed) {
                        // As if the input had ended.
                    }
                },
                "polyband-input");
        thread.setDaemon(true);
        thread.start();
    }

    /** Reading a terminal from the background would stop the whole process, so there it waits for a line to be ready. */
    private static @Nullable String next(BufferedReader lines) throws IOException, InterruptedException {
        while (!lines.ready() || !Terminal.mayRead()) {
            Thread.sleep(20);
        }
        return lines.readLine();
    }

    private static void obey(String line, EffectChain chain, LiveSession session, Console console) {
        try {
            switch (line.toLowerCase(Locale.ROOT)) {
                case "" -> {}
                case "quit", "exit", "q" -> session.close();
                case "help", "?" -> console.note(HELP);
                case "list" -> console.note(chain.toString());
                case "stats" -> console.note(Dashboard.summary(session));
                default -> chain.apply(line);
            }
        } catch (IllegalArgumentException | IllegalStateException e) {
            console.note("unchanged: " + e.getMessage());
        }
    }
}
