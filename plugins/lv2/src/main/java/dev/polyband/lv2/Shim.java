package dev.polyband.lv2;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Builds the native part of a bundle, with the compiler that {@code CC} names or else {@code cc}. */
final class Shim {
    static final String FILES = "shim-\\p{XDigit}+\\.so|find-java|java-home";

    private static final Path JAVA = Path.of(System.getProperty("java.home"));

    private Shim() {}

    /**
     * Returns the library's name. That changes with the ports, since a host keeps a library for good under its name, and may
     * outlive the bundle.
     */
    static String build(Path bundle, String uri, int channels, int sideChannels, List<Port> controls)
            throws IOException {
        List<String> facts = List.of(
                "-DPLUGIN_URI=\"" + uri + "\"",
                "-DCHANNELS=" + channels,
                "-DSIDES=" + sideChannels,
                "-DBLOCK=" + Contents.BLOCK,
                "-DCONTROLS=" + controls.size(),
                "-DSYMBOLS=\"" + controls.stream().map(Port::symbol).collect(Collectors.joining(" ")) + "\"");
        String library = "shim-" + Integer.toHexString(facts.hashCode()) + ".so";
        Path source = extract("shim.c", bundle);
        List<String> arguments = new ArrayList<>(facts);
        arguments.addAll(List.of("-I" + JAVA.resolve("include"), "-I" + JAVA.resolve("include/linux")));
        arguments.addAll(
                List.of("-O2", "-fPIC", "-fvisibility=hidden", "-shared", "-pthread", "-Wl,-z,nodelete,-z,now"));
        arguments.addAll(
                List.of(source.toString(), "-ldl", "-o", bundle.resolve(library).toString()));
        compile(arguments);
        Files.delete(source);
        extract("find-java", bundle);
        Files.writeString(bundle.resolve("java-home"), JAVA + "\n");
        return library;
    }

    private static Path extract(String resource, Path folder) throws IOException {
        try (InputStream in = Objects.requireNonNull(Shim.class.getResourceAsStream(resource))) {
            return Files.write(folder.resolve(resource), in.readAllBytes());
        }
    }

    private static void compile(List<String> arguments) throws IOException {
        String compiler = System.getenv().getOrDefault("CC", "").strip();
        List<String> command = new ArrayList<>(List.of((compiler.isEmpty() ? "cc" : compiler).split("\\s+", -1)));
        command.addAll(arguments);
        Process process;
        try {
            process = new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new IOException(
                    "an LV2 plugin needs a C compiler, and " + command.get(0)
                            + " was not found; install gcc, or name another in CC",
                    e);
        }
        String said = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
        try {
            if (process.waitFor() != 0) {
                throw new IOException(cause(command.get(0), said));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while compiling");
        }
    }

    private static String cause(String compiler, String said) {
        if (Files.notExists(JAVA.resolve("include/jni.h"))) {
            return "an LV2 plugin needs a JDK's headers, and " + JAVA + " has none; run Polyband on a JDK";
        }
        if (said.contains("lv2/core/lv2.h")) {
            return "an LV2 plugin needs the LV2 headers; install lv2-dev or lv2-devel";
        }
        return "the C compiler " + compiler + " failed"
                + said.lines()
                        .filter(line -> line.contains("error"))
                        .findFirst()
                        .or(() -> said.lines().findFirst())
                        .map(line -> ": " + line)
                        .orElse("");
    }
}
