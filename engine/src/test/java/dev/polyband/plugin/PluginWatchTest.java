package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.testing.Await;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tests share a watch, and so the JVM in which it checks. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PluginWatchTest {
    private static final String BY = "Parameter.number(\"by\", Unit.NUMBER, 0, 1, 1, \"\").moving()";

    private static final String SOURCE = """
            import dev.polyband.*;
            import dev.polyband.plugin.*;
            import java.util.List;
            public class Level implements Plugin {
                static final byte[] BALLAST = new byte[1 << 20];
                public List<Parameter> parameters() { return List.of(%s); }
                public SubbandProcessor create(Settings s, SubbandLayout layout, java.util.function.Consumer<String> warn) {
                    return new BandGains(s.moving("by"), (value, hz, power) -> {
                        double harmless = Math.max(-100, Math.log(power));
                        return value * 1.0;
                    });
                }
            }
            """.formatted(BY);

    private final List<String> told = new ArrayList<>();
    private Path source;
    private Path jar;
    private EffectChain chain;
    private Engine engine;
    private PluginWatch watch;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        source = Files.writeString(folder.resolve("Level.java"), SOURCE);
        jar = folder.resolve("other.jar");
        writeJar("1.0");
        chain = new EffectChain(Plugins.none().with(PluginCode.load(source)).withJar(jar));
        engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1).withMaxBlock(128), chain);
        watch = new PluginWatch(chain, told::add, told::add);
    }

    private void writeJar(String factor) throws IOException {
        String text = SOURCE.replace("Level", "Other").replace("1.0;", factor + ";");
        PluginCode.load(Files.writeString(source.resolveSibling("Other.java"), text))
                .writeJar(jar);
    }

    @BeforeEach
    void startAtAHalf() throws IOException {
        chain.clear();
        if (!Files.readString(source).equals(SOURCE)) {
            save(SOURCE);
        }
        chain.add("level:by=0.5");
        assertHeard(0.5);
    }

    @AfterAll
    void stop() {
        watch.close();
    }

    /** Saves as many editors do, by a rename, and returns what the watch says. */
    private String save(String text) throws IOException {
        Files.move(Files.writeString(source.resolveSibling("new"), text), source, StandardCopyOption.ATOMIC_MOVE);
        return lookTwice();
    }

    private String lookTwice() {
        told.clear();
        watch.poll();
        watch.poll();
        assertThat(told).hasSize(1);
        return told.get(0);
    }

    private void assertHeard(double gain) {
        float[] audio = new float[9600];
        Arrays.fill(audio, 1);
        engine.process(audio);
        assertThat((double) audio[audio.length - 1]).isCloseTo(gain, within(0.003));
        assertThat(engine.faults().total()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        return value * gain;                    | Level.java:10: cannot find symbol
        return (new double[1])[(int) hz];       | level:by=0.5 throws java.lang.ArrayIndexOutOfBoundsException
        return Math.sqrt(power) / power;        | gives NaN or infinity at Level.java:10
        while (power > 0) {} return 1;          | does not return; it is stuck at Level.java:10
        System.exit(0); return 1;               | ends the JVM
        """)
    void aMistakeIsToldWithItsLineAndTheOldSoundPlaysOn(String wrong, String message) throws IOException {
        String said = save(SOURCE.replace("return value * 1.0;", wrong));

        assertThat(said)
                .contains(message)
                .endsWith((wrong.contains("[") ? " at Level.java:10" : "") + "; the old sound plays on");
        assertThat(chain.mistakes()).containsExactly(said);
        assertHeard(0.5);

        assertThat(save(SOURCE.replace("1.0;", "0.5;"))).isEqualTo("reloaded " + source);
        assertThat(chain.mistakes()).isEmpty();
        assertHeard(0.25);
    }

    @Test
    void settingsOutlastParametersThatComeAndGo() throws IOException {
        chain.set("level:to=9k,by.cc=7");
        Control hand = chain.control("level", "by");
        hand.set(0.75);
        String more = "Parameter.curve(-9, 9, \"\"), Parameter.toggle(\"on\", true, \"\"), " + BY;
        String example = "public String example() { return \"level:1k=3\"; } static final";

        save(SOURCE.replace(BY, more).replace("static final", example));
        chain.set("level:on=off,200=-4");
        assertHeard(0.75);

        assertThat(save(SOURCE.replace("0, 1, 1,", "0, 0.5, 0.125,")))
                .endsWith("; level does not take its points; level does not take on=off; level does not take by=0.75");
        assertThat(chain.effects()).containsExactly("level:to=9k,by.cc=7");
        assertHeard(0.125);
        assertThat(hand.parameter().max()).isEqualTo(0.5);

        assertThat(save(SOURCE.replace(BY, more).replace("Level", "Trim"))).endsWith("; level has become trim");
        assertThat(chain.effects()).containsExactly("trim:200=-4,on=off,by=0.75,to=9k,by.cc=7");
        hand.set(0.25);
        assertHeard(0.25);
    }

    @Test
    void aJarThatIsWrittenInPlaceIsReloadedToo() throws IOException {
        chain.add("other:by=0.5");
        Files.writeString(jar, "half written");
        assertThat(lookTwice()).contains("not a jar");
        assertHeard(0.25);

        writeJar("0.5");
        assertThat(lookTwice()).isEqualTo("reloaded " + jar);
        assertHeard(0.125);
    }

    @Test
    void fiftySavesLeaveNoOldClassAndNoMoreHeap() throws Exception {
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        long before = liveHeap();
        for (int i = 1; i <= 50; i++) {
            loaders.add(
                    new WeakReference<>(chain.plugins().get("level").getClass().getClassLoader()));
            save(SOURCE.replace("1.0;", i + " / 50.0;"));
            assertHeard(i / 100.0);
        }

        Await.until(
                "the old code to be collected",
                () -> liveHeap() < before + (10 << 20) && loaders.stream().allMatch(old -> old.refersTo(null)));
    }

    private static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
