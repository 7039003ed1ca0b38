package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command against a real PulseAudio server. */
class LiveIT {
    private static final int RATE = 48_000;
    /** Waits, but not for ever, until the run whose standard error goes to live.log has opened its lines. */
    private static final String UNTIL_RUNNING =
            "for i in $(seq 600); do grep -q running live.log && break; sleep 0.1; done\n";

    @TempDir
    Path folder;

    @Test
    void aToneComesOutWithTheEffectsGain() throws Exception {
        float[][] tones = new float[2][4 * RATE];
        for (int n = 0; n < tones[0].length; n++) {
            tones[0][n] = (float) (0.5 * Math.sin(2 * Math.PI * 4500 * n / RATE));
            tones[1][n] = (float) (0.5 * Math.sin(2 * Math.PI * 12_000 * n / RATE + 1));
        }
        try (AudioWriter writer =
                AudioWriter.create(folder.resolve("tones.wav"), new AudioInfo(RATE, 2, Encoding.F32))) {
            writer.write(tones, 0, tones[0].length);
            writer.commit();
        }
        Run run = Run.onVirtualCard(folder, """
                : >live.log
                ./polyband live --fx gain:db=-20,from=3k,to=6k --buffer 4096 --duration 6 --json 2>live.log &
                live=$!
                """ + UNTIL_RUNNING + """
                parec -d speaker.monitor --format=float32le --rate=48000 --channels=2 --latency-msec=50 >heard.raw &
                recorder=$!
                paplay -d mic tones.wav
                wait $live
                kill $recorder
                """);

        JsonObject stats = run.json();
        assertThat(stats.get("frames").getAsLong()).isEqualTo(6 * RATE);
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
        assertThat(sounding).hasSizeGreaterThan(200);
        return sounding.get(sounding.size() / 2);
    }

    @Test
    void controlCStopsCleanly() throws Exception {
        // A shell starts background jobs with the signal ignored, so env restores it.
        Run run = Run.onVirtualCard(folder, """
                ./polyband devices >devices.txt
                : >live.log
                env --default-signal=INT ./polyband live --json 2>live.log &
                live=$!
                """ + UNTIL_RUNNING + """
                sleep 2
                kill -INT $live
                wait $live
                """);
        assertThat(run.json().get("frames").getAsLong()).isPositive();
        assertThat(folder.resolve("live.log")).content().hasLineCount(1);
        assertThat(folder.resolve("devices.txt")).content().startsWith("in out  default");
    }

    @Test
    void withoutADeviceThereIsOneLine() throws Exception {
        assumeTrue(System.getProperty("os.name").equals("Linux") && !Files.exists(Path.of("/dev/snd")));
        Run run = Run.shell(folder, ": >none.conf; export ALSA_CONFIG_PATH=$PWD/none.conf; ./polyband live");
        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).hasLineCount(1).contains("no audio input device");
    }
}
