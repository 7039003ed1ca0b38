package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Keys;
import dev.polyband.io.AudioReader;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Slot;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes changes to a live run, one a line. The run goes on when the lines end. */
final class LiveInput {
    static final String HELP = "an effect as in --fx changes or adds it, #2:key=value changes the second, +EFFECT adds"
            + " another, -NAME or -#2 removes one; also clear, mix 0.5, bypass [on|off], save FILE, load FILE, list,"
            + " stats, quit.";

    static final List<String> WORDS =
            List.of("clear", "mix", "bypass", "save", "load", "list", "stats", "help", "quit");

    interface Lines {
        /** Waits for a line, and returns null if no more will come. */
        @Nullable
        String next() throws IOException;
    }

    private final EffectChain chain;
    private final String tunedOn;
    private final Optional<Path> recording;
    private final Supplier<String> stats;
    private final Runnable quit;
    private final Console console;

    LiveInput(
            EffectChain chain,
            String tunedOn,
            Optional<Path> recording,
            Supplier<String> stats,
            Runnable quit,
            Console console) {
        this.chain = chain;
        this.tunedOn = tunedOn;
        this.recording = recording;
        this.stats = stats;
        this.quit = quit;
        this.console = console;
    }

    /** Returns the lines of standard input as they come, from a pipe or from a terminal that edits them itself. */
    static Lines plainLines() {
        return new BufferedReader(new InputStreamReader(new Keys(), StandardCharsets.UTF_8))::readLine;
    }

    void follow(Lines lines) {
        Thread thread = new Thread(
                () -> {
                    try {
                        for (String line; (line = lines.next()) != null; ) {
                            obey(line.replace("\ufeff", "").strip());
                        }
                    } catch (IOException closed) {
                        // As if the input had ended.
                    }
                },
                "polyband-input");
        thread.setDaemon(true);
        thread.start();
    }

    private void obey(String line) {
        String[] words = line.split("\\s+", 2);
        String verb = words[0].toLowerCase(Locale.ROOT);
        try {
            switch (List.of("save", "save!", "load").contains(verb) ? verb : line.toLowerCase(Locale.ROOT)) {
                case "" -> {}
                case "quit", "exit", "q" -> quit.run();
                case "help", "?" -> console.note(HELP);
                case "list" -> console.note(chain.toString());
                case "stats" -> console.note(stats.get());
                case "save", "save!" -> save(Path.of(fileName(words)), verb);
                case "load" -> load(ChainOptions.load(fileName(words)));
                default -> change(line);
            }
        } catch (IllegalArgumentException | IllegalStateException | IOException e) {
            console.note((verb.startsWith("save") ? "not saved: " : "unchanged: ") + e.getMessage());
        }
    }

    private void change(String line) {
        List<Slot> before;
        List<Slot> after;
        synchronized (chain) {
            before = chain.slots();
            try {
                chain.apply(line);
            } catch (IllegalArgumentException e) {
                boolean lost = String.valueOf(e.getMessage()).startsWith("there is no effect");
                throw lost ? new IllegalArgumentException(e.getMessage() + "; `help` lists the commands", e) : e;
            }
            after = chain.slots();
        }
        for (Slot old : before) {
            if (after.stream().anyMatch(now -> now.id() == old.id() && lacksPoints(now, old))) {
                console.note("these points replace the whole curve; it was " + old);
            }
        }
    }

    private static boolean lacksPoints(Slot now, Slot old) {
        return !now.settings()
                .points()
                .keySet()
                .containsAll(old.settings().points().keySet());
    }

    private void save(Path file, String verb) throws IOException {
        if (recording.filter(own -> isSame(own, file)).isPresent() || AudioReader.isAudioFile(file)) {
            throw new IOException(file + " is an audio file, and would be lost; name another");
        }
        if (Files.exists(file) && !verb.endsWith("!")) {
            throw new IOException(file + " is there already; type `save! " + file + "` to replace it");
        }
        ChainFile.ofLive(chain).withBank(tunedOn).write(file);
        console.note("saved " + file);
    }

    /** The recording may not be on the disk yet. */
    private static boolean isSame(Path one, Path other) {
        return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }

    private void load(ChainFile file) {
        file.applyTo(chain);
        file.bank()
                .filter(tuned -> !tuned.equals(tunedOn))
                .ifPresent(tuned ->
                        console.warn("that chain was tuned on the bank " + tuned + ", but the run keeps its own bank"));
    }

    /** No shell has read the line, so quotation marks and a tilde are still there. */
    private static String fileName(String[] words) {
        if (words.length < 2) {
            throw new IllegalArgumentException("name a file, as in `" + words[0] + " mine.chain`");
        }
        String name = words[1].replaceFirst("^([\"'])(.*)\\1$", "$2");
        return name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name;
    }
}
