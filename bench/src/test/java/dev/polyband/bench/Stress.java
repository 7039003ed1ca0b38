package dev.polyband.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starts jcstress for {@code scripts/stress}. It needs two idle cores, so its name keeps it out of the ordinary tests. */
class Stress {
    @Test
    void noRaceHasAForbiddenOutcome(@TempDir Path folder) throws Exception {
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "org.openjdk.jcstress.Main",
                        "-v",
                        "-iters",
                        "1",
                        "-f",
                        "1",
                        "-fsm",
                        "1",
                        "-sc",
                        "false",
                        "-time",
                        System.getProperty("stress.millis", "200"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        int status = process.waitFor();
        String printed = Files.readString(log);
        String summary = printed.substring(Math.max(0, printed.indexOf("RUN RESULTS")));
        System.out.println(summary);

        assertThat(status).isZero();
        assertThat(summary)
                .contains("Failed tests: No matches", "Error tests: No matches")
                .contains("[OK] " + RingRaces.Publishing.class.getCanonicalName())
                .contains("[OK] " + RingRaces.Reusing.class.getCanonicalName())
                .contains("[OK] " + RingRaces.Promising.class.getCanonicalName());
    }
}
