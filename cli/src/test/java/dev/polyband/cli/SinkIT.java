package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code live --sink} on real sound servers of the test's own. */
class SinkIT {
    /** The sink is made the default, and gets a tone of 0.5 until the speakers have had a second of sound. */
    private static final String PLAY_THROUGH = """
            export POLYBAND_OPTS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
            sox -n -r 48000 -c 2 -e float -b 32 tone.wav synth 60 sine 1000 vol 0.5
            setsid ./polyband live --sink --name 'My EQ' --kernel scalar --fx gain:db=-12 2>live.log &
            live=$!
            trap 'kill $live $player $recorder 2>/dev/null || true' EXIT
            await 'grep -qs running live.log'
            pactl list sinks | grep 'Description: My EQ'
            ./polyband live --sink --name 'My EQ' --kernel scalar 2>&1 || true
            pactl set-default-sink My_EQ
            await 'pactl info | grep -q "Sink: My_EQ"'
            parec -d "$speakers.monitor" --format=float32le --rate=48000 --channels=2 --latency-msec=50 >heard.raw &
            recorder=$!
            paplay tone.wav &
            player=$!
            await '[ $(tr -d "\\0" <heard.raw | wc -c) -gt 384000 ]'
            # The player and Polyband play to different devices. PipeWire's list now and then lacks a stream.
            await '[ $(pactl list short sink-inputs | cut -f2 | sort -u | wc -l) = 2 ]'
            kill $recorder $player
            wait $recorder $player || true
            kill -KILL -$live
            await '! pactl list short sinks | grep -q My_EQ'
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "virtual-pipewire --desktop, system, command -v pipewire-pulse && command -v wireplumber",
        "virtual-card, speaker, command -v pulseaudio"
    })
    void theDefaultDevicePlaysThroughTheChainAndIsGoneAfterAKill(String server, String speakers, String probe)
            throws Exception {
        Run.require(folder, server, probe + " && command -v paplay && command -v sox");

        Run run = Run.beside(server, folder, "export LC_ALL=C\nspeakers=" + speakers + "\n" + PLAY_THROUGH);

        assertThat(run.succeeded().out()).contains("there is an output device named 'My EQ' already");
        // A dropout on a busy machine may ring a little, but a second trip through the chain or the dry sound would
        // differ far more.
        assertThat(usualPeak(folder.resolve("heard.raw"))).isBetween(0.124, 0.127);
    }

    /** Returns the median of the peaks of those milliseconds that are not silent. */
    private static double usualPeak(Path raw) throws IOException {
        FloatBuffer heard = ByteBuffer.wrap(Files.readAllBytes(raw))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        double[] peaks = IntStream.range(0, heard.limit() / 96)
                .mapToDouble(ms -> IntStream.range(96 * ms, 96 * ms + 96)
                        .mapToDouble(heard::get)
                        .max()
                        .orElseThrow())
                .filter(peak -> peak > 0.001)
                .sorted()
                .toArray();
        return peaks[peaks.length / 2];
    }

    @ParameterizedTest
    @CsvSource({
        "--sink --backend jack, leave out --backend",
        "--sink --input mic, has no input device",
        "--name a:b, a name is a letter"
    })
    void aWrongCallIsRefusedBeforeAnyServerIsAsked(String options, String cause) {
        Run run = Run.inProcess((Object[]) ("live " + options).split(" ", -1));

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }

    @Test
    void theJackClientTakesTheName() throws Exception {
        Run.onJack(folder, """
                POLYBAND_OPTS=-XX:TieredStopAtLevel=1 ./polyband live --backend jack --name 'My EQ' --kernel scalar 2>live.log &
                trap "kill $!; wait" EXIT
                await 'grep -qs running live.log'
                jack_lsp | grep -x 'My EQ:out_1'
                """).succeeded();
    }
}
