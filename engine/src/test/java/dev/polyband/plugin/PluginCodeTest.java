package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginCodeTest {
    private static final String SOURCE = """
            import dev.polyband.*;
            import dev.polyband.plugin.*;
            import java.util.function.Consumer;

            public class HalfLevel implements Plugin {
                public String summary() { return "Réduit le niveau de moitié, à peu près."; }

                public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
                    return new SubbandProcessor() {
                        public void process(Subbands block) {
                            for (int band = 0; band < block.bandCount(); band++) block.scale(band, 0.5f);
                        }
                    };
                }
            }
            """;

    @TempDir
    Path folder;

    private static void assertHalves(PluginCode code) {
        float[] level = new float[4000];
        Arrays.fill(level, 0.8f);
        EffectChain chain = new EffectChain(Plugins.none().with(code)).add("half-level");
        float[][] out = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), chain).render(level);
        assertThat(out[0][2000]).isCloseTo(0.4f, within(0.005f));
    }

    @ParameterizedTest
    @CsvSource({
        "HalfLevel.java, UTF-8, '', LF",
        "my effect (2).JAVA, UTF-8, '\uFEFFpackage my.effects;', CRLF",
        "Effect.java, UTF-16, '', CRLF",
        "Effect.java, windows-1252, '', CRLF"
    })
    void aSourceLoadsHoweverItWasSaved(String name, Charset charset, String start, String ends) throws IOException {
        String text = start + SOURCE.replace("\n", ends.equals("LF") ? "\n" : "\r\n");
        PluginCode code = PluginCode.load(Files.writeString(folder.resolve(name), text, charset));

        assertHalves(code);
        assertThat(code.plugins().get(0).summary()).startsWith("Réduit");
        assertThat(folder.toFile().list()).containsExactly(name);
    }

    @Test
    void aNameThatTheCodeMisspellsIsBlamedOnItsLine(@TempDir Path place) throws IOException {
        Path source = Files.writeString(place.resolve("Typo.java"), """
                import dev.polyband.*;
                import dev.polyband.plugin.*;
                public class Typo implements Plugin {
                    public SubbandProcessor create(Settings s, SubbandLayout layout, java.util.function.Consumer<String> warn) {
                        return new BandGains(s.moving("mxi"), (value, hz, power) -> value);
                    }
                }
                """);
        EffectChain chain = new EffectChain(Plugins.none().with(PluginCode.load(source))).add("typo");

        assertThatThrownBy(() -> new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), chain))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("Typo.java:5: in this code, 'mxi' is not a setting")
                .hasMessageEndingWith("bypass, channel");
    }

    @Test
    void aFolderOfSourcesIsCompiledTogether() throws IOException {
        Files.writeString(folder.resolve("A.java"), SOURCE.replace("0.5f", "Gains.HALF"));
        Files.writeString(folder.resolve("Gains.java"), "class Gains { static float HALF = 0.5f; }");
        Files.writeString(folder.resolve(".#A.java"), "an editor's lock");

        assertHalves(PluginCode.load(folder));
    }

    @Test
    void itsJarLoadsAsAJarAndUnpackedAndOutlastsBeingOverwritten() throws IOException {
        Path jar = folder.resolve("half.jar");
        PluginCode.load(Files.writeString(folder.resolve("A.java"), SOURCE.replace("public class", "class")))
                .writeJar(jar);
        Path classes = folder.resolve("classes");
        Files.createDirectories(classes.resolve("META-INF/services"));
        try (FileSystem zip = FileSystems.newFileSystem(jar)) {
            for (String name : List.of(CodeFiles.SERVICES, "HalfLevel.class", "HalfLevel$1.class")) {
                Files.copy(zip.getPath(name), classes.resolve(name));
            }
        }
        List<PluginCode> loaded = List.of(PluginCode.load(jar), PluginCode.load(classes));
        Files.writeString(jar, "half written");
        Files.delete(classes.resolve("HalfLevel$1.class"));

        loaded.forEach(PluginCodeTest::assertHalves);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0.5f               | half                                  | A.java:11: cannot find symbol; symbol: variable half
        implements Plugin  | ''                                    | holds no class that implements
        public String summ | HalfLevel(int n) {} public String summ | HalfLevel needs a constructor without arguments
        public String summ | int n = 1 / "".length(); public String summ | / by zero at A.java:6
        """)
    void aMistakeIsOneLine(String right, String wrong, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("A.java"), SOURCE.replace(right, wrong));

        assertThatIOException()
                .isThrownBy(() -> PluginCode.load(file))
                .withMessageContaining(message)
                .withMessageNotContaining("\n");
    }
}
