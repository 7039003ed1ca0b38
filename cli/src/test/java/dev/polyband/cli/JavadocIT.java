package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The engine's main classes each show their use, in code that works. */
class JavadocIT {
    private static final Pattern SAMPLE = Pattern.compile("(?s)<pre>\\{@code\n(.*?)\\* }</pre>");
    private static final List<String> CLASSES = List.of(
            "Engine",
            "Analyzer",
            "Synthesizer",
            "Subbands",
            "SubbandProcessor",
            "Bank",
            "io/PcmEngine",
            "plugin/EffectChain",
            "live/LiveJob");

    @Test
    void theSamplesCompileAndThoseThatNeedNoDeviceRun(@TempDir Path folder) throws Exception {
        StringBuilder program = new StringBuilder("""
                import dev.polyband.*;
                import dev.polyband.io.*;
                import dev.polyband.live.*;
                import dev.polyband.plugin.*;
                import java.nio.*;
                import java.time.*;
                class Samples { public static void main(String[] args) throws Exception {
                """);
        for (String name : CLASSES) {
            Matcher sample = SAMPLE.matcher(
                    Files.readString(Needs.ROOT.resolve("engine/src/main/java/dev/polyband/" + name + ".java")));
            assertThat(sample.find()).as("%s has a sample", name).isTrue();
            program.append("if (" + !name.startsWith("live/") + ") {\n")
                    .append(sample.group(1).replaceAll("(?m)^ \\*", ""))
                    .append("}\n");
        }
        Files.writeString(folder.resolve("Samples.java"), program.append("}}"));
        Run.shell(folder, "\"$JAVA\" -cp \"$JAR\" Samples.java").succeeded();
    }
}
