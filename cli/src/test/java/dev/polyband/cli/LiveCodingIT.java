package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.testing.Needs;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveCodingIT {
    private static final int RATE = 48_000;
    private static final double TURN = 2 * Math.PI * 1500 / RATE;

    @TempDir
    Path folder;

    @Test
    void aSavedEditIsFadedInAndAMistakeIsShownWhileTheToneGoesOn() throws Exception {
        Needs.tools("curl");
        float[] tone = new float[RATE];
        IntStream.range(0, RATE).forEach(n -> tone[n] = (float) (0.5 * Math.sin(TURN * n)));
        Wavs.write(folder.resolve("tone.wav"), RATE, tone);

        Run run = Run.onVirtualCard(folder, """
                export POLYBAND_OPTS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
                hear() { size=$(wc -c <take.wav); await "[ \\$(wc -c <take.wav) -gt $((size + 200000)) ]"; }
                cp "$ROOT/plugins/examples/Muffle.java" .
                ./polyband live --play tone.wav --loop --buffer 8192 --kernel scalar --record take.wav --panel \\
                  --plugin Muffle.java --fx muffle:cutoff=1500 --json </dev/null 2>live.log &
                live=$!
                trap 'kill $live $page 2>/dev/null || true; cat live.log >&2' EXIT
                await 'grep -qs running live.log && [ -f take.wav ]'
                panel=$(grep -o 'http://.*' live.log)
                curl -sN --noproxy 127.0.0.1 "${panel}feed" >events.txt &
                page=$!
                hear
                sed -i 's/-> 1 /-> quarter /' Muffle.java
                await 'grep -q "Muffle.java:13: cannot find symbol" live.log'
                await 'grep -q "Muffle.java:13: cannot find symbol" events.txt'
                sed -i 's/quarter/0.25/; s/highs start/treble starts/; s/class Muffle/class Damp/' Muffle.java
                await 'grep -q reloaded live.log'
                await 'grep setup events.txt | grep -q damp && grep -q "treble starts" events.txt'
                hear
                kill $live
                wait $live
                """);

        assertThat(run.json().get("faults").getAsLong()).isZero();
        float[] take = Wavs.read(folder.resolve("take.wav"))[0];
        assertThat(peak(take, RATE / 10)).isCloseTo(0.25, within(0.01));
        assertThat(peak(take, take.length - RATE / 10)).isCloseTo(0.0625, within(0.003));
        // What a steady tone does not predict. A jump between the two levels would leave about 0.1, and so would a gap.
        double click = IntStream.range(RATE / 10, take.length)
                .mapToDouble(n -> Math.abs(take[n] - 2 * Math.cos(TURN) * take[n - 1] + take[n - 2]))
                .max()
                .orElseThrow();
        assertThat(click).isLessThan(0.001);
    }

    private static double peak(float[] audio, int from) {
        return IntStream.range(from, from + 1000)
                .mapToDouble(n -> audio[n])
                .max()
                .orElseThrow();
    }

    @Test
    void aJavaWithoutACompilerSaysSo() throws Exception {
        Run run = Run.shell(folder, """
                POLYBAND_OPTS='--limit-modules java.desktop,java.logging,jdk.management,jdk.unsupported' \\
                  ./polyband effects --plugin "$ROOT/plugins/examples/Muffle.java"
                """);

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("this Java has no compiler");
    }
}
