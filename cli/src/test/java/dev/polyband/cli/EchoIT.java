package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged echo canceller, live on a real JACK server, where another client is the far end and the room. */
class EchoIT {
    private static final int RATE = 48_000;

    /** Plays noise on its first output, and on its second what a microphone hears of that: three echoes from 120 ms on. */
    private static final String ROOM = """
            import dev.polyband.*;
            import dev.polyband.live.*;

            class Room {
                public static void main(String[] args) throws Exception {
                    java.util.Random random = new java.util.Random(1);
                    float[][] played = new float[256][64];
                    float[] heard = new float[64];
                    float[] zeros = new float[64];
                    int[] now = {0};
                    SubbandProcessor room = block -> {
                        for (int frame = 0; frame < block.frames(); frame++) {
                            int m = ++now[0];
                            for (int k = 0; k < 64; k++) {
                                played[m & 255][k] = (random.nextFloat() - 0.5f) / (1 + k);
                                heard[k] = 0.6f * played[m - 180 & 255][k] - 0.3f * played[m - 197 & 255][k]
                                        + 0.1f * played[m - 241 & 255][k];
                            }
                            block.write(0, frame, played[m & 255], zeros);
                            block.write(1, frame, heard, zeros);
                        }
                    };
                    LiveSession session = new LiveJob().backend("jack").kernel(Kernel.SCALAR).input("none").output("none")
                            .add(room).start();
                    System.out.println("playing");
                    session.await();
                }
            }
            """;

    @TempDir
    Path folder;

    @Test
    void anEchoThatComesByJackPortsIsCancelled() throws Exception {
        Files.writeString(folder.resolve("Room.java"), ROOM);

        Run run = Run.onJack(folder, """
                "$JAVA" -cp "$JAR" Room.java >room.log &
                room=$!
                trap 'kill $room' EXIT
                await 'grep -qs playing room.log'
                jack_rec -f microphone.wav -d 1 -b 32 -B 200000 polyband:out_2 >/dev/null
                ./polyband live --backend jack --channels 1 --input polyband:out_2 --side polyband:out_1 --output none \\
                  --fx aec:suppress=off --duration 5 --record out.wav --json
                """);

        JsonObject stats = run.json();
        assertThat(stats.get("latencyFrames").getAsInt()).isEqualTo(239 + 4 * 32);
        float[] microphone = Wavs.read(folder.resolve("microphone.wav"))[0];
        float[] out = Wavs.read(folder.resolve("out.wav"))[0];
        assertThat(levelDb(microphone, 0)).isGreaterThan(-50);
        // The best of the last half seconds, since a busy machine may drop a period.
        double left = IntStream.range(6, 10)
                .mapToDouble(half -> levelDb(out, half * RATE / 2))
                .min()
                .orElseThrow();
        assertThat(left).isBetween(-200.0, levelDb(microphone, 0) - 30);
    }

    /** Returns the level of half a second. */
    private static double levelDb(float[] audio, int from) {
        return 10
                * Math.log10(IntStream.range(from, from + RATE / 2)
                        .mapToDouble(n -> Math.pow(audio[n], 2))
                        .average()
                        .orElseThrow());
    }
}
