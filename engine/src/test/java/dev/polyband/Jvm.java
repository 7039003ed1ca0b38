package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a test's main method in a JVM that has compiled nothing yet. */
public record Jvm(Path home, List<String> flags) {
    public static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";

    /** Returns this JVM's Java. */
    public static Jvm with(String... flags) {
        return new Jvm(Path.of(System.getProperty("java.home")), List.of(flags));
    }

    /** Returns a Java that has virtual threads: this one, or a JDK 25 that is installed beside it. */
    public static Jvm withVirtualThreads(String... flags) throws IOException {
        Jvm own = with(flags);
        if (Runtime.version().feature() >= 21) {
            return own;
        }
        try (Stream<Path> siblings = Files.list(own.home.getParent())) {
            Optional<Path> newer = siblings.filter(home ->
                            home.getFileName().toString().contains("25") && Files.exists(home.resolve("bin/java")))
                    .findFirst();
            Needs.that(newer.isPresent(), "a JDK 25 beside " + own.home);
            return new Jvm(newer.orElseThrow(), own.flags);
        }
    }

    /** Returns the lines that the program printed, once it has succeeded. */
    public List<String> run(Class<?> program, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(home.resolve("bin/java").toString()));
        command.addAll(flags);
        command.add("-Dpolyband.root=" + Needs.ROOT);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), program.getName()));
        command.addAll(List.of(arguments));
        Path errors = Files.createTempFile("polyband", ".log");
        try {
            Process process =
                    new ProcessBuilder(command).redirectError(errors.toFile()).start();
            String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.waitFor())
                    .as("%s%s", printed, Files.readString(errors))
                    .isZero();
            return printed.lines().toList();
        } finally {
            Files.delete(errors);
        }
    }
}
