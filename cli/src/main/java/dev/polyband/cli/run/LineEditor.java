package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Keys;
import dev.polyband.cli.terminal.Terminal;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Unit;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jline.keymap.KeyMap;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Size;
import org.jline.terminal.impl.DumbTerminal;
import org.jspecify.annotations.Nullable;

/** Lets the user edit a line, recall earlier ones and complete names, while the console's notes appear above it. */
final class LineEditor implements AutoCloseable {
    private final Terminal terminal;
    private final Console console;
    private final DumbTerminal screen;
    private final LineReader reader;
    private volatile boolean closed;

    LineEditor(Terminal terminal, EffectChain chain, Console console) throws IOException {
        this.terminal = terminal;
        this.console = console;
        // JLine gets only the streams. Its own terminals would take the signals, and read from the background.
        screen = new DumbTerminal("polyband", "xterm", new Keys(), System.err, StandardCharsets.UTF_8);
        reader = LineReaderBuilder.builder()
                .terminal(screen)
                .parser(new DefaultParser().quoteChars(new char[0]).escapeChars(null))
                .completer((unused, line, found) -> completions(chain, line.line())
                        .map(text ->
                                new Candidate(text, text.replaceFirst(".*[:,]", ""), null, null, null, null, false))
                        .forEach(found::add))
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.BRACKETED_PASTE, false)
                .option(LineReader.Option.AUTO_MENU, false)
                .build();
        // Terminals differ in what they send for Home and End.
        bind(LineReader.BEGINNING_OF_LINE, "\033[H", "\033[1~", "\033[7~");
        bind(LineReader.END_OF_LINE, "\033[F", "\033[4~", "\033[8~");
        bind(LineReader.UP_LINE_OR_HISTORY, "\033[A", "\033OA", "\033[5~");
        bind(LineReader.DOWN_LINE_OR_HISTORY, "\033[B", "\033OB", "\033[6~");
        bind(LineReader.FORWARD_CHAR, "\033[C");
        bind(LineReader.BACKWARD_CHAR, "\033[D");
        // Clearing the screen would put the line among the meters.
        bind(LineReader.REDISPLAY, KeyMap.ctrl('L'));
        console.divert(reader::printAbove);
    }

    private void bind(String action, String... keys) {
        Objects.requireNonNull(reader.getKeyMaps().get(LineReader.MAIN)).bind(new Reference(action), keys);
    }

    /** Returns the lines that could be meant by the start of one: commands, effects, and an effect's settings. */
    private static Stream<String> completions(EffectChain chain, String start) {
        int colon = start.indexOf(':');
        if (start.contains(" ")) {
            return Stream.empty();
        }
        if (colon < 0) {
            String sign = start.startsWith("+") || start.startsWith("-") ? start.substring(0, 1) : "";
            return Stream.concat(
                    LiveInput.WORDS.stream(), chain.plugins().all().stream().map(plugin -> sign + plugin.name()));
        }
        String name = start.substring(0, colon).replace("+", "");
        List<Parameter> own = chain.plugins().all().stream()
                .filter(plugin -> plugin.name().equals(name))
                .flatMap(plugin -> plugin.parameters().stream())
                .toList();
        String before = start.substring(0, Math.max(colon, start.lastIndexOf(',')) + 1);
        return Stream.concat(own.stream(), Plugins.commonParameters().stream())
                .filter(parameter -> parameter.unit() != Unit.CURVE)
                .map(parameter -> before + parameter.name() + "=");
    }

    @Nullable
    String next() {
        while (!closed) {
            screen.setSize(Size.of(terminal.columns(), terminal.rows()));
            try {
                return reader.readLine("> ");
            } catch (EndOfFileException | UserInterruptException e) {
                console.note("type `quit`, or press Ctrl-C, to stop");
            }
        }
        return null;
    }

    /** Its thread may still wait for a key, so this undoes what that told the terminal about the arrow keys. */
    @Override
    public void close() {
        closed = true;
        console.divert(null);
        screen.writer().print("\033[?1l\033>");
        screen.flush();
    }
}
