package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command against a real JACK server. */
class JackIT {
    @TempDir
    Path folder;

    @Test
    void jacksOwnRecorderAndListingShowExactlyTheBanksDelay() throws Exception {
        Run run = Run.onJack(folder, """
                jack_metro -b 600 -D 20 -f 3000 -n click >/dev/null 2>&1 &
                metro=$!
                await 'jack_lsp | grep -q click'
                mkfifo typed
                ./polyband live --backend jack --input click --json --fx gain:db=0 2>live.log <typed &
                live=$!
                exec 3>typed
                """ + Run.UNTIL_RUNNING + """
                jack_rec -f both.wav -d 2 -b 32 -B 200000 click:600_bpm polyband:out_2 >/dev/null
                jack_disconnect click:600_bpm polyband:in_1
                jack_connect system:capture_1 polyband:in_1
                await 'jack_lsp -l polyband:out_1 | grep -q "capture.* 367 "'
                (jack_lsp -l polyband:in_1; jack_lsp -l polyband:out_1) | grep capture >latencies.txt
                echo quit >&3
                wait $live
                kill $metro
                """);

        JsonObject stats = run.json();
        assertThat(stats.get("latencyFrames").getAsInt()).isEqualTo(239);
        // In a longer run the JVM allocates the literals of a class or two. One object a period would be over 10 kB.
        assertThat(stats.get("allocatedBytes").getAsLong()).isLessThan(2000);
        float[][] both = Wavs.read(folder.resolve("both.wav"));
        assertThat(Wavs.snrDb(both[0], both[1], 239))
                .isGreaterThan(Wavs.snrDb(both[0], both[1], 238) + 10)
                .isGreaterThan(Wavs.snrDb(both[0], both[1], 240) + 10);
        assertThat(folder.resolve("latencies.txt")).content().containsSubsequence("[ 128 128 ]", "[ 367 367 ]");
    }

    @Test
    void sidePortsAreConnectedAndANewPeriodStopsNothing() throws Exception {
        Run run = Run.onJack(folder, """
                mkfifo typed
                ./polyband live --backend jack --kernel scalar --side capture_2 --fx compress:side=on --record out.wav \\
                  2>live.log <typed &
                live=$!
                exec 3>typed
                """ + Run.UNTIL_RUNNING + """
                jack_lsp -c polyband:side >sides.txt
                jack_bufsize 512
                jack_rec -f after.wav -d 1 polyband:out_1 >/dev/null
                echo quit >&3
                wait $live
                """);

        run.succeeded();
        assertThat(Wavs.read(folder.resolve("out.wav"))[0]).hasSizeGreaterThan(48_000);
        assertThat(folder.resolve("sides.txt"))
                .content()
                .isEqualToIgnoringWhitespace("polyband:side_1 system:capture_2");
        assertThat(folder.resolve("live.log")).content().hasLineCount(1);
    }

    @Test
    void aServerThatStopsLeavesOneLineAndAWholeRecording() throws Exception {
        Run run = Run.onJack(folder, """
                ./polyband devices --backend jack >devices.txt
                ./polyband live --backend jack --kernel scalar --record out.wav 2>live.log &
                live=$!
                """ + Run.UNTIL_RUNNING + LiveIT.UNTIL_RECORDED + "kill $JACK_PID; wait $live");

        assertThat(run.code()).isEqualTo(1);
        assertThat(folder.resolve("live.log")).content().hasLineCount(2).contains("the JACK server stopped");
        assertThat(run.out()).startsWith(Wavs.read(folder.resolve("out.wav"))[0].length + " frames");
        assertThat(folder.resolve("devices.txt")).content().contains("system:capture_1", "system:playback_2");
    }
}
