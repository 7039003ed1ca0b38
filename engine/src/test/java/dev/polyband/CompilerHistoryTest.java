package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.internal.Allocations;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What C2 learned from one stream must not make a later stream's kernels allocate. It takes a JVM that has learned nothing. */
class CompilerHistoryTest {
    @Test
    void aLargeBankAllocatesNothingAfterSmallOnesRanAlone() throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-cp",
                        System.getProperty("java.class.path"),
                        CompilerHistoryTest.class.getName())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
                .containsExactly("32 bands: 0 bytes", "512 bands: 0 bytes");
    }

    public static void main(String[] args) {
        StreamSettings settings = Signals.settings(1, Kernel.VECTOR).withMaxBlock(2048);
        float[][] audio = Signals.noise(1, 2048, 1);
        Analyzer analyzer = Signals.randomBank(16, 1, 256, 255).analyzer(settings);
        for (int i = 0; i < 200_000; i++) {
            analyzer.analyze(audio, 0, 256);
        }
        float[][] output = new float[1][2048];
        for (int bands : new int[] {32, 512}) {
            Engine engine = new Engine(Signals.randomBank(bands, 1, 16 * bands, 16 * bands - 1), settings);
            engine.warmUp();
            long before = Allocations.ofThisThread();
            engine.process(audio, output, 0, 2048);
            long allocated = Allocations.ofThisThread() - before;
            System.out.println(bands + " bands: " + allocated + " bytes");
        }
    }
}
