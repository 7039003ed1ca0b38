package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command against a real PulseAudio server. */
class LiveIT {
    private static final int RATE = 48_000;

    /** A recording takes its name only once there is sound in it. */
    static final String UNTIL_RECORDED = "await '[ -s out.wav ]'\n";

    @TempDir
    Path folder;

    @Test
    void theBenchmarkCountsTheEnginesWorkAndNotItsOwn() throws Exception {
        Run run = Run.shell(folder, "./polyband bench --bank cosine-32 --block 32 --duration 0.5 --forks 1 --json");
        JsonObject row = new Gson().fromJson(run.succeeded().out(), JsonObject[].class)[0];
        // The JVM may still allocate the literals of a small class. The histogram's alone would be 3.9 kB.
        assertThat(row.get("allocatedBytes").getAsLong()).isLessThan(2000);
        assertThat(row.get("nanosPerSample").getAsDouble()
                        * row.get("timesRealTime").getAsDouble())
                .isCloseTo(1e9 / RATE / 2, within(0.01));
    }

    @Test
    void aToneComesOutWithTheEffectsGain() throws Exception {
        float[][] tones = new float[2][2 * RATE];
        for (int n = 0; n < tones[0].length; n++) {
            tones[0][n] = (float) (0.5 * Math.sin(2 * Math.PI * 4500 * n / RATE));
            tones[1][n] = (float) (0.5 * Math.sin(2 * Math.PI * 12_000 * n / RATE + 1));
        }
        Wavs.write(folder.resolve("tones.wav"), RATE, tones);

        Run run = Run.onVirtualCard(folder, """
                : >live.log
                ./polyband live --fx gain:db=-20,from=3k,to=6k --buffer 4096 --duration 3 --json 2>live.log &
                live=$!
                """ + Run.UNTIL_RUNNING + """
                parec -d speaker.monitor --format=float32le --rate=48000 --channels=2 --latency-msec=50 >heard.raw &
                recorder=$!
                paplay -d mic tones.wav
                wait $live
                kill $recorder
                """);

        JsonObject stats = run.json();
        assertThat(stats.get("frames").getAsLong()).isEqualTo(3 * RATE);
        assertThat(stats.get("latencyFrames").getAsInt()).isGreaterThan(239);
        assertThat(stats.keySet()).contains("underruns", "overruns");
        assertThat(folder.resolve("live.log")).content().hasLineCount(1);
        assertThat(medianGainDb(0, 4500)).isCloseTo(-20, within(0.1));
        assertThat(medianGainDb(1, 12_000)).isCloseTo(0, within(0.1));
    }

    /** Over the stretches of 10 ms that hold the tone; the median ignores a busy machine's dropouts. */
    private double medianGainDb(int channel, double hz) throws IOException {
        ByteBuffer heard =
                ByteBuffer.wrap(Files.readAllBytes(folder.resolve("heard.raw"))).order(ByteOrder.LITTLE_ENDIAN);
        int span = RATE / 100;
        List<Double> gains = new ArrayList<>();
        for (int start = 0; 8 * (start + span) <= heard.limit(); start += span) {
            double re = 0;
            double im = 0;
            for (int n = start; n < start + span; n++) {
                re += heard.getFloat(8 * n + 4 * channel) * Math.cos(2 * Math.PI * hz * n / RATE);
                im += heard.getFloat(8 * n + 4 * channel) * Math.sin(2 * Math.PI * hz * n / RATE);
            }
            gains.add(20 * Math.log10(2 * Math.hypot(re, im) / span / 0.5));
        }
        List<Double> sounding = gains.stream().filter(db -> db > -60).sorted().toList();
        assertThat(sounding).hasSizeGreaterThan(100);
        return sounding.get(sounding.size() / 2);
    }

    /** Each speaker of the file has a level of its own, and PulseAudio hands back the sink's channels in the file's order. */
    @Test
    void surroundReachesTheSpeakersThatItNames() throws Exception {
        float[][] levels = new float[6][RATE / 2];
        IntStream.range(0, 6).forEach(channel -> Arrays.fill(levels[channel], (channel + 1) / 10f));
        Wavs.write(folder.resolve("six.wav"), RATE, levels);

        Run.onVirtualCard(folder, """
                map=front-left,front-right,front-center,lfe,rear-left,rear-right
                pactl load-module module-null-sink sink_name=six format=float32le rate=48000 channel_map=$map norewinds=1
                parec -d six.monitor --format=float32le --rate=48000 --channels=6 --channel-map=$map \\
                  --latency-msec=50 >heard.raw &
                PULSE_SINK=six ./polyband live --play six.wav --buffer 4096 --kernel scalar
                kill $!
                """).succeeded();

        ByteBuffer heard =
                ByteBuffer.wrap(Files.readAllBytes(folder.resolve("heard.raw"))).order(ByteOrder.LITTLE_ENDIAN);
        for (int channel = 0; channel < 6; channel++) {
            int at = 4 * channel;
            List<Integer> percent = IntStream.range(0, heard.limit() / 24)
                    .mapToObj(n -> Math.round(100 * heard.getFloat(24 * n + at)))
                    .filter(level -> level != 0)
                    .toList();
            assertThat(median(percent)).isEqualTo(10 * (channel + 1));
        }
    }

    @Test
    void theSideInputIsADeviceAFileOrTheOutput() throws Exception {
        Run run = Run.onVirtualCard(folder, """
                for side in default "$ROOT/testdata/chord.wav" output absent.wav absent; do
                  ./polyband live --side "$side" --side-channels 1 --duration 0.1 --kernel scalar --buffer 4096 2>&1 |
                    paste -sd ' ' >"$(basename "$side").log" &
                done
                wait
                """);

        run.succeeded();
        assertThat(folder.resolve("default.log")).content().contains("1 ch 32 bit side", "4800 frames");
        assertThat(folder.resolve("chord.wav.log")).content().contains("no effect listens", "4800 frames");
        assertThat(folder.resolve("output.log")).content().contains("no effect listens", "4800 frames");
        assertThat(folder.resolve("absent.wav.log"))
                .content()
                .contains("absent.wav")
                .doesNotContain("device");
        assertThat(folder.resolve("absent.log")).content().contains("no input device matches 'absent'");
    }

    @Test
    void controlCStopsCleanly() throws Exception {
        // A shell starts background jobs with the signal ignored, so env restores it.
        Run run = Run.onVirtualCard(folder, """
                ./polyband devices >devices.txt
                : >live.log
                env --default-signal=INT ./polyband live --kernel scalar --json --record out.wav 2>live.log &
                live=$!
                """ + Run.UNTIL_RUNNING + UNTIL_RECORDED + """
                kill -INT $live
                wait $live
                """);
        assertThat(run.json().get("frames").getAsLong()).isPositive();
        assertThat(folder.resolve("live.log")).content().hasLineCount(2).contains("the buffer settled at");
        assertThat(folder.resolve("devices.txt")).content().startsWith("in out  default");
    }

    @Test
    void withoutADeviceThereIsOneLine() throws Exception {
        assumeTrue(System.getProperty("os.name").equals("Linux") && !Files.exists(Path.of("/dev/snd")));
        Run run = Run.shell(folder, ": >none.conf; export ALSA_CONFIG_PATH=$PWD/none.conf; ./polyband live");
        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("no audio input device");
    }

    /** One recording holds the clicks that go in and those that come out, so it shows the true latency. */
    @Test
    void afterAStallTheLatencyIsBackWithinTwoSeconds() throws Exception {
        float[][] clicks = new float[2][7 * RATE];
        for (int n = 0; n < clicks[0].length; n += RATE / 4) {
            clicks[0][n] = 0.9f;
        }
        Wavs.write(folder.resolve("clicks.wav"), RATE, clicks);

        Run run = Run.onVirtualCard(folder, """
        pactl load-module module-null-sink sink_name=both format=float32le rate=48000 channels=2 norewinds=1 >/dev/null
        pactl load-module module-remap-source source_name=left master=both.monitor channels=1 \\
          master_channel_map=front-left channel_map=mono remix=no >/dev/null
        pactl load-module module-remap-sink sink_name=right master=both channels=1 \\
          master_channel_map=front-right channel_map=mono remix=no >/dev/null
        PULSE_SOURCE=left PULSE_SINK=right ./polyband live --channels 1 --buffer 2048 --kernel scalar --duration 8 --json 2>live.log &
        live=$!
        """ + Run.UNTIL_RUNNING + """
        parec -d both.monitor --format=float32le --rate=48000 --channels=2 --latency-msec=50 >heard.raw &
        recorder=$!
        paplay -d both clicks.wav &
        await '[ $(wc -c <heard.raw) -ge $((35 * 4800 * 8)) ]' # 3.5 seconds
        kill -STOP $live; sleep 0.1; kill -CONT $live # The stall.
        wait $live
        kill $recorder
        """);

        JsonObject stats = run.json();
        List<Integer> delays = clickDelays();
        assertThat(stats.get("underruns").getAsInt() + stats.get("overruns").getAsInt())
                .isPositive();
        int target = stats.get("targetLatencyFrames").getAsInt();
        // Four clicks a second: the stall is near number 14, and the medians ignore a busy machine's own dropouts.
        assertThat(median(delays.subList(6, 13))).isCloseTo(target, within(256));
        assertThat(median(delays.subList(19, 24))).isCloseTo(target, within(256));
        assertThat(stats.get("latencyFrames").getAsInt()).isCloseTo(target, within(256));
    }

    private static int median(List<Integer> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private List<Integer> clickDelays() throws IOException {
        ByteBuffer heard =
                ByteBuffer.wrap(Files.readAllBytes(folder.resolve("heard.raw"))).order(ByteOrder.LITTLE_ENDIAN);
        return IntStream.range(0, heard.limit() / 8 - RATE / 4)
                .filter(n -> heard.getFloat(8 * n) > 0.5)
                .mapToObj(n -> IntStream.range(0, RATE / 4)
                        .boxed()
                        .max(Comparator.comparing(lag -> heard.getFloat(8 * (n + lag) + 4)))
                        .orElseThrow())
                .toList();
    }

    @Test
    void theLatencyCommandAccountsForALoopback() throws Exception {
        JsonObject trip = Run.onVirtualCard(
                        folder,
                        "\"$ROOT/scripts/virtual-card\" --loopback ./polyband latency --buffer 4096 --kernel scalar --json")
                .json();

        assertThat(trip.get("bankFrames").getAsInt()).isEqualTo(239);
        assertThat(trip.get("totalFrames").getAsInt()).isCloseTo(239 + 4096 + 128, within(256));
        assertThat(trip.get("deviceFrames").getAsInt()).isCloseTo(0, within(256));
    }

    @Test
    void withoutALoopbackTheLatencyCommandSaysSo() throws Exception {
        Run run = Run.onVirtualCard(folder, "./polyband latency --buffer 4096 --kernel scalar");
        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("did not come back");
    }

    @Test
    void linesFromAPipeChangeWhatIsPlayedAndRecorded() throws Exception {
        float[][] steady = new float[1][RATE];
        Arrays.fill(steady[0], 0.5f);
        Wavs.write(folder.resolve("steady.wav"), RATE, steady);
        Run.onVirtualCard(folder, "(" + Run.UNTIL_RUNNING + UNTIL_RECORDED + """
        record() { size=$(($(wc -c <out.wav) + $1)); await '[ $(wc -c <out.wav) -ge $size ]'; }
        record 10000
        printf 'nonsense\\r\\ngain:db=-20\\r\\nlist\\n'
        await 'grep -q "#1 gain" live.log'
        record 192000
        echo quit) |
          ./polyband live --kernel scalar --play steady.wav --loop --record out.wav --fx gain:db=-6.0206,db.cc=7 2>live.log
        """)
                .succeeded();

        float[] out = Wavs.read(folder.resolve("out.wav"))[0];
        assertThat(out[1000]).isCloseTo(0.25f, within(1e-3f));
        assertThat(out[out.length - 1]).isCloseTo(0.05f, within(1e-3f));
        assertThat(folder.resolve("live.log"))
                .content()
                .contains("there is no effect 'nonsense'", "#1 gain:db=-20")
                .containsOnlyOnce("controller 7 turns gain:db from -inf to 24 dB");
    }

    @Test
    void pitchGetsAFineBankFromTheStartAndIsRefusedOnTheQuickOne() throws Exception {
        float[] tone = new float[RATE];
        IntStream.range(0, RATE).forEach(n -> tone[n] = (float) (0.5 * Math.sin(2 * Math.PI * 500 * n / RATE)));
        Wavs.write(folder.resolve("tone.wav"), RATE, new float[][] {tone});

        Run.onVirtualCard(folder, """
                play='./polyband live --kernel scalar --buffer 4096 --play tone.wav'
                (echo save fine.chain; await '[ -s fine.chain ]'; await '[ $(cat up.wav | wc -c) -gt 150000 ]'; echo quit) |
                  $play --loop --fx pitch:semitones=12 --record up.wav 2>fine.log
                (echo pitch:semitones=12; await 'grep -qs coarse quick.log'
                await "[ \\$(cat same.wav | wc -c) -gt $(($(cat same.wav | wc -c) + 150000)) ]"; echo quit) |
                  $play --loop --record same.wav 2>quick.log
                """).succeeded();

        assertThat(folder.resolve("fine.log")).content().contains("1024 bands", "latency 216.0 ms", "take 128.0");
        assertThat(folder.resolve("fine.chain")).content().contains("bank oversampled-1024");
        assertThat(folder.resolve("quick.log")).content().contains("64 bands", "take 5.0", "--bank oversampled-1024");
        assertThat(lastHz("up.wav")).isCloseTo(1000, within(10.0));
        assertThat(lastHz("same.wav")).isCloseTo(500, within(10.0));
    }

    @Test
    void aRecordingInFlacIsLimitedAndNotClipped() throws Exception {
        float[] tone = new float[RATE / 4];
        IntStream.range(0, tone.length).forEach(n -> tone[n] = (float) (2 * Math.sin(2 * Math.PI * 500 * n / RATE)));
        Wavs.write(folder.resolve("loud.wav"), RATE, new float[][] {tone});

        Run run = Run.onVirtualCard(
                folder, "./polyband live --kernel scalar --buffer 4096 --play loud.wav --record out.flac");

        assertThat(run.succeeded().err()).containsPattern("out.flac would .* down by up to 6\\.");
        Run.inProcess("process", folder.resolve("out.flac"), folder.resolve("out.wav"))
                .succeeded();
        float[] out = Wavs.read(folder.resolve("out.wav"))[0];
        for (int n = RATE / 10; n < RATE / 5; n++) {
            assertThat(out[n + 239]).isCloseTo(tone[n] / 2, within(0.01f));
        }
    }

    /** Counts the rises through 0 in a recording's last 0.2 s. */
    private double lastHz(String name) throws IOException {
        float[] x = Wavs.read(folder.resolve(name))[0];
        return 5.0
                * IntStream.range(x.length - RATE / 5, x.length)
                        .filter(n -> x[n - 1] < 0 && x[n] >= 0)
                        .count();
    }

    @Test
    void aServerThatDiesLeavesOneLineAndAWholeRecording() throws Exception {
        Run run = Run.onVirtualCard(
                folder,
                "./polyband live --kernel scalar --record out.wav 2>live.log & live=$!\n" + Run.UNTIL_RUNNING
                        + UNTIL_RECORDED + "kill -KILL $PULSE_PID; wait $live");

        assertThat(run.code()).isEqualTo(1);
        assertThat(folder.resolve("live.log"))
                .content()
                .hasLineCount(2)
                .contains("stopped; check that it is still connected");
        assertThat(run.out()).startsWith(Wavs.read(folder.resolve("out.wav"))[0].length + " frames");
    }
}
