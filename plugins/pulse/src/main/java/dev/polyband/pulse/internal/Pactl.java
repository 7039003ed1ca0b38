package dev.polyband.pulse.internal;

import dev.polyband.spi.Backend;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Asks the sound server through its own program. */
final class Pactl {
    private static final Pattern SINK = Pattern.compile("(?m)^\tName: (.*)\n\tDescription: (.*)");

    private Pactl() {}

    /** Returns the outputs, the default first. */
    static List<Backend.Device> sinks() throws IOException {
        String info = run("info");
        return SINK.matcher(run("list", "sinks"))
                .results()
                .map(sink -> new Backend.Device(sink.group(1), sink.group(2), false, true))
                .sorted(Comparator.comparing(sink -> !info.contains("Default Sink: " + sink.name() + "\n")))
                .toList();
    }

    static String run(String... words) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.concat(Stream.of("pactl"), Stream.of(words)).toList())
                .redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C.UTF-8");
        builder.environment().remove("LANGUAGE");
        Process process;
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new IOException("a sink needs the program pactl (Debian: pulseaudio-utils)", e);
        }
        String answer = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("a sink needs PulseAudio, or PipeWire with pipewire-pulse, but pactl says: "
                    + answer.lines().findFirst().orElse("nothing"));
        }
        return answer;
    }
}
