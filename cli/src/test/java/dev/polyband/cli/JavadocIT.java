package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main classes each show their use, in code that works. */
class JavadocIT {
    private static final Pattern SAMPLE = Pattern.compile("(?s)<pre>\\{@code\n(.*?)\\* }</pre>");

    /** The imports, and the names that a sample may use without declaring them. */
    private static final String START = """
            import dev.polyband.*;
            import dev.polyband.coding.*;
            import dev.polyband.design.*;
            import dev.polyband.design.modulated.*;
            import dev.polyband.design.nonuniform.*;
            import dev.polyband.design.twochannel.*;
            import dev.polyband.io.*;
            import dev.polyband.level.*;
            import dev.polyband.live.*;
            import dev.polyband.modulated.*;
            import dev.polyband.nonuniform.*;
            import dev.polyband.panel.*;
            import dev.polyband.plugin.*;
            import dev.polyband.tree.*;
            import java.nio.*;
            import java.nio.file.*;
            import java.time.*;
            import java.util.*;
            import java.util.function.*;
            import javax.sound.sampled.*;
            class Samples {
                static Bank bank = Banks.preset("cosine-32");
                static SubbandProcessor effect = block -> {};
                static float[][] audio = new float[2][100];
                static java.io.File file = new java.io.File("take.wav");
                public static void main(String[] args) throws Exception {
            """;

    @Test
    void theSamplesCompileAndThoseThatNeedNoDeviceRun(@TempDir Path folder) throws Exception {
        StringBuilder program = new StringBuilder(START);
        List<String> shown = new ArrayList<>();
        for (String module : List.of("engine", "designer", "plugins/coding", "plugins/panel")) {
            try (Stream<Path> files = Files.walk(Needs.ROOT.resolve(module + "/src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                    for (Matcher sample = SAMPLE.matcher(Files.readString(file)); sample.find(); ) {
                        shown.add(file.getFileName().toString().replace(".java", ""));
                        program.append("if (" + !sample.group(1).contains("LiveJob") + ") {\n")
                                .append(sample.group(1).replaceAll("(?m)^ *\\*", ""))
                                .append("}\n");
                    }
                }
            }
        }
        assertThat(shown)
                .contains(
                        "Engine",
                        "Analyzer",
                        "Synthesizer",
                        "Subbands",
                        "SubbandProcessor",
                        "Bank",
                        "Banks",
                        "FileJob",
                        "PcmEngine",
                        "EffectChain",
                        "LiveJob",
                        "ModulatedDesign",
                        "Codec");
        Files.writeString(folder.resolve("Samples.java"), program.append("}}"));
        Run.shell(folder, """
                mkdir takes
                for name in take.wav take.flac in.flac takes/a.wav; do cp "$ROOT/testdata/chord.wav" $name; done
                "$JAVA" -cp "$JAR" Samples.java
                """).succeeded();
    }
}
