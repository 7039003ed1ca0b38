package dev.polyband.jack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Kernel;
import dev.polyband.io.Banks;
import dev.polyband.jack.internal.Knob;
import dev.polyband.live.AudioDevice;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The backend against a real JACK server. The library finds that by the environment, so each case has a JVM of its own. */
class JackTest {
    @TempDir
    Path folder;

    /** Runs one case, and prints what came of it. */
    public static void main(String[] args) throws Exception {
        LiveJob job = new LiveJob().backend("jack").kernel(Kernel.SCALAR).onWarning(System.out::println);
        switch (args[0]) {
            case "list" -> {
                AudioDevice.list("jack").forEach(port -> System.out.println(port.name() + " " + port.input()));
                printRefusal(job.input("microphone"));
                printRefusal(job.input("default").sampleRateHz(44_100));
            }
            case "midi" -> Knob.measure();
            case "absent" -> printRefusal(job);
            case "loop" -> {
                job.bank(Banks.preset("cosine-32")).input("polyband:out").output("none");
                System.out.println(job.block(64).measureRoundTrip().totalFrames());
            }
            case "close" -> {
                CompletableFuture<LiveSession> session = new CompletableFuture<>();
                session.complete(job.add(block -> {
                            if (session.isDone()) {
                                session.join().close();
                            }
                        })
                        .start());
                session.get().await();
                System.out.println(session.get().faults().total() + " faults");
            }
            case "events" -> {
                ServerEvents events = new ServerEvents(Path.of(args[1]));
                events.freewheelAFile();
                events.freewheelTheHardware();
                events.changeTheLatency();
                events.captureSurround();
                events.playSurround();
                if (System.getenv("PIPEWIRE_REMOTE") != null) {
                    job.bank(Banks.preset("cosine-32"))
                            .input("microphone:capture")
                            .output("microphone:input");
                    System.out.println("loop: " + job.measureRoundTrip().totalFrames());
                    events.changeTheRate();
                }
            }
            default -> throw new IllegalArgumentException(args[0]);
        }
    }

    private static void printRefusal(LiveJob job) {
        try {
            job.start().close();
        } catch (IOException e) {
            System.out.println(e.getMessage());
        }
    }

    private List<String> run(String what, String... wrapper) throws Exception {
        Needs.tools("jackd", "jack_lsp");
        List<String> command = new ArrayList<>(List.of(wrapper));
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                JackTest.class.getName(),
                what,
                folder.toString()));
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        if (!process.waitFor(3, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
        }
        assertThat(process.waitFor()).as(Files.readString(err)).isZero();
        return Files.readAllLines(out);
    }

    private List<String> onServer(String what) throws Exception {
        return run(what, Needs.ROOT.resolve("scripts/virtual-jack").toString());
    }

    /** The figure holds the periods by which both the message and the sound go round the server's graph. */
    @Test
    void aControllerIsHeardWithin20MsAndAThousandMovesMakeNoGarbage() throws Exception {
        List<String> lines = onServer("midi");
        assertThat(lines)
                .startsWith("the JACK port polyband-midi:in, fed by knob:turns")
                .endsWith("0 faults, no garbage");
        assertThat(Integer.parseInt(lines.get(1))).isBetween(1, 960);
    }

    @Test
    void portsAreListedAndWhatTheServerLacksIsNamed() throws Exception {
        assertThat(onServer("list"))
                .contains("system:capture_1 true", "system:playback_2 false")
                .anyMatch(line -> line.matches("no JACK port for input matches 'microphone'.*system:capture_1.*"))
                .anyMatch(line -> line.startsWith("the JACK server runs at 48000 Hz, not 44100"));
    }

    @Tag("slow")
    @Test
    void aLoopOfItsOwnPortsTakesTheBanksDelayAndOnePeriod() throws Exception {
        assertThat(onServer("loop"))
                .containsExactly(
                        "JACK sets the block, which is 128 frames, and has no buffer", Integer.toString(511 + 128));
    }

    @Tag("slow")
    @Test
    void aHookClosesTheSessionFromJacksOwnThread() throws Exception {
        assertThat(onServer("close")).containsExactly("0 faults");
    }

    private static final String[] ON_EITHER_SERVER = {
        "file: 239 more frames, 0 silent",
        "hardware: 0 frames; [the JACK server is freewheeling, without its inputs; nothing is processed or recorded meanwhile]",
        "resumed: true",
        "latency: 1199, port capture latency = [ 1199 1199 ] frames"
    };

    @Tag("slow")
    @Test
    void freewheelingANewLatencyAndSurroundAreHandledOnJack() throws Exception {
        assertThat(onServer("events"))
                .startsWith(ON_EITHER_SERVER)
                .anyMatch(line -> line.startsWith("there are 2 ports for 6 channels, so they are mixed down"))
                .contains("captured: 48000 Hz, 2 ch, periods of 128")
                .endsWith("surround: 48000 Hz, 2 ch, periods of 128, polyband:out_1 system:playback_1 polyband:out_2"
                        + " system:playback_2");
    }

    @Tag("slow")
    @Test
    void theSameHoldsOnPipeWireWhereANewRateEndsTheRun() throws Exception {
        Needs.tools("pipewire", "pw-jack", "pw-metadata");
        List<String> lines = run(
                "events",
                "env",
                "SPEAKERS=FL,FR,RL,RR,FC,LFE",
                Needs.ROOT.resolve("scripts/virtual-pipewire").toString());

        assertThat(lines)
                .startsWith(ON_EITHER_SERVER)
                .contains("captured: 48000 Hz, 6 ch, periods of 256")
                .anyMatch(line -> line.matches("surround: .*_3 \\S+_FC \\S+_4 \\S+_LFE \\S+_5 \\S+_RL \\S+_6 \\S+_RR"))
                .endsWith(
                        "loop: " + (511 + 256),
                        "the JACK server changed its rate from 48000 to 44100 Hz; start again to run at the new rate;"
                                + " whole: true");
    }

    @Test
    void withoutAServerThereIsOneLine() throws Exception {
        assertThat(run("absent", "env", "JACK_DEFAULT_SERVER=polyband-absent"))
                .containsExactly("no JACK server is running; start one, or use the backend javasound");
    }
}
