package dev.polyband.lab;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * Where something was timed.
 *
 * @param jvmOptions those that tune the JVM; other options are left out, since a property may hold a password
 */
public record Machine(String cpu, int cores, String os, String java, List<String> jvmOptions, String polyband) {
    private static final String TUNING = "-X(?!log|X:SharedArchiveFile|X:On).*|-D(sun\\.misc|jdk\\.incubator)\\..*";

    public Machine {
        jvmOptions = List.copyOf(jvmOptions);
    }

    /** Describes this machine and this JVM. */
    public static Machine here() throws IOException {
        return new Machine(
                processor(),
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name") + " " + System.getProperty("os.version"),
                System.getProperty("java.vm.name") + " " + Runtime.version(),
                ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                        .filter(option -> option.matches(TUNING))
                        .toList(),
                Objects.requireNonNullElse(Machine.class.getPackage().getImplementationVersion(), "unknown"));
    }

    private static String processor() throws IOException {
        Path linux = Path.of("/proc/cpuinfo");
        List<String> lines = Files.isReadable(linux) ? Files.readAllLines(linux) : List.of();
        return lines.stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.replaceFirst(".*?:", "").strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
    }

    /** Describes all but the version of Polyband in a line, for people. */
    @Override
    public String toString() {
        return (cpu + ", " + cores + " cores, " + os + ", " + java + " " + String.join(" ", jvmOptions)).strip();
    }
}
