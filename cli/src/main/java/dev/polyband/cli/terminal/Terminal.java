package dev.polyband.cli.terminal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The terminal that the command runs in. Its top rows can be kept apart, while typing and messages scroll below. */
public final class Terminal {
    private static final String ESCAPE = "\033";
    private static final Path STATUS = Path.of("/proc/self/stat");

    private volatile int rows = 24;
    private volatile int columns = 80;

    /** The keyboard's settings, while a line editor has changed them. */
    private @Nullable String keyboard;

    private Terminal() {}

    /** Returns the terminal, if standard error is one that this process is in the foreground of. */
    public static Optional<Terminal> find() {
        String kind = System.getenv().getOrDefault("TERM", "dumb");
        Terminal terminal = new Terminal();
        return !kind.equals("dumb") && isForeground() && terminal.measure() ? Optional.of(terminal) : Optional.empty();
    }

    /** Tells whether standard input can be read without being stopped for it. */
    static boolean mayRead() {
        try {
            return isForeground() || !isTerminal(0);
        } catch (IOException e) {
            return true;
        }
    }

    /** Tells whether somebody sees standard error, and can answer on standard input. */
    static boolean canAsk() {
        try {
            if (Files.exists(STATUS)) {
                return isTerminal(0) && isTerminal(2) && isForeground();
            }
            Process test = new ProcessBuilder("sh", "-c", "test -t 0 && test -t 2")
                    .inheritIO()
                    .start();
            return test.onExit().join().exitValue() == 0;
        } catch (IOException noShell) {
            return hasConsole();
        }
    }

    private static boolean isTerminal(int descriptor) throws IOException {
        return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                .toString()
                .matches("/dev/(pts/|tty|console).*");
    }

    /** Java 22 to 24 give a console for a pipe too, and have a method that tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        java.io.Console console = System.console();
        try {
            return console != null
                    && (boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    /** Asks a question, and tells whether the line that is typed says yes. */
    static boolean agrees(String question) throws IOException {
        print(question + " [y/N] ");
        StringBuilder answer = new StringBuilder();
        for (int next; (next = System.in.read()) >= 0 && next != '\n'; ) {
            answer.append((char) next);
        }
        return answer.toString().strip().matches("(?i)y|yes");
    }

    /** Only Linux tells; elsewhere it is assumed. */
    public static boolean isForeground() {
        try {
            String status = Files.readString(STATUS, StandardCharsets.ISO_8859_1);
            String[] fields = status.substring(status.lastIndexOf(')') + 2).split(" ", -1);
            String group = fields[2];
            String terminalsGroup = fields[5];
            return group.equals(terminalsGroup) || terminalsGroup.equals("-1");
        } catch (IOException e) {
            return true;
        }
    }

    /** Asks for the size of standard error, and tells whether it has one. */
    public boolean measure() {
        Matcher size = Pattern.compile("(\\d{1,4}) (\\d{1,4})").matcher(stty("size"));
        if (!size.find()) {
            return false;
        }
        if (!size.group(1).equals("0")) {
            rows = Integer.parseInt(size.group(1));
            columns = Integer.parseInt(size.group(2));
        }
        return true;
    }

    /** Has keys passed on at once and not echoed, until {@link #release}, and tells whether they are. Ctrl-C still signals. */
    public boolean takeKeys() {
        String settings = canAsk() ? stty("-g").strip() : "";
        if (settings.matches("[\\w:=]+")) {
            keyboard = settings;
            retakeKeys();
        }
        return keyboard != null;
    }

    /** A shell puts its own settings back when it suspends a program, and leaves them when it resumes it. */
    public void retakeKeys() {
        if (keyboard != null && isForeground()) {
            stty("-icanon -echo min 1 time 0");
        }
    }

    /** Returns what stty prints for the terminal on standard error. */
    private static String stty(String arguments) {
        try {
            Process stty = new ProcessBuilder("sh", "-c", "exec stty " + arguments + " <&2 2>/dev/null")
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            return new String(stty.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
        } catch (IOException noShell) {
            return "";
        }
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** Moves what is on the screen to its bottom, or into the scrollback, and the cursor to the last row. */
    public void scrollAway() {
        print("\n".repeat(rows));
    }

    /** Draws the top rows, and leaves the cursor where the user is typing. */
    public void drawTop(List<String> lines) {
        StringBuilder text = new StringBuilder(ESCAPE + "7" + ESCAPE + "[" + (lines.size() + 1) + ";" + rows + "r");
        for (int row = 0; row < lines.size(); row++) {
            String line = Console.printable(lines.get(row));
            text.append(ESCAPE + "[" + (row + 1) + ";1H")
                    .append(line, 0, Math.min(line.length(), columns - 1))
                    .append(ESCAPE + "[K");
        }
        print(text + ESCAPE + "8");
    }

    /** Gives the whole screen back, and the keyboard. */
    public void release() {
        print(ESCAPE + "7" + ESCAPE + "[r" + ESCAPE + "8");
        if (keyboard != null && isForeground()) {
            print("\r" + ESCAPE + "[K");
            stty(keyboard);
        }
    }

    private static void print(String text) {
        System.err.print(text);
        System.err.flush();
    }
}
