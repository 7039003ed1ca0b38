package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.io.AudioReader;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import dev.polyband.testing.Needs;
import java.io.BufferedReader;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page in Chromium, against a running session. The steps are in scripts/panel. */
@Tag("slow")
class BrowserTest {
    @Test
    void aTourOfThePageEndsWithADragThatTheRecordingShows(@TempDir Path folder) throws Exception {
        Needs.tools("chromium", "chromedriver", "oscsend");
        Needs.python("selenium");
        EffectChain chain = new Wobble().chain("eq:500=0,3k=0,12k=0");
        Path take = folder.resolve("take.wav");
        Path log = folder.resolve("tour.log");
        LiveJob job =
                new LiveJob().backend(new ToneCard()).channels(1).add(chain).record(take);

        try (Panel panel = new Panel(chain, 0, folder).tunedOn("live").offerMidi();
                OscControl osc = OscControl.open(
                        chain, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), reason -> {});
                LiveSession session = panel.start(job)) {
            Process tour = new ProcessBuilder(
                            Needs.PYTHON,
                            "-m",
                            "panel.tour",
                            panel.address().toString(),
                            String.valueOf(osc.address().getPort()),
                            folder.toString())
                    .directory(Needs.ROOT.resolve("scripts").toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            for (int tick = 0; tick < 3000 && !tour.waitFor(100, TimeUnit.MILLISECONDS); tick++) {
                chain.receiveMidi(0xB2, 21, 64);
            }
            if (tour.isAlive()) {
                tour.descendants().forEach(ProcessHandle::destroyForcibly);
                tour.destroyForcibly();
            }
            assertThat(tour.waitFor()).as(Files.readString(log)).isZero();
            long settled = session.stats().frames() + ToneCard.RATE / 2;
            Await.until(
                    "the last change is recorded",
                    () -> !session.isRunning() || session.stats().frames() >= settled);
        }

        float[] recorded;
        try (AudioReader reader = AudioReader.open(take)) {
            recorded = reader.readAll()[0];
        }
        assertThat(gainDb(recorded, ToneCard.RATE / 10)).isCloseTo(0, within(0.05));
        // A pixel is 0.12 dB, and the equaliser may round the corner at a point by 0.3 dB.
        assertThat(gainDb(recorded, recorded.length - ToneCard.BLOCK)).isCloseTo(-12, within(0.45));
    }

    @Test
    @Timeout(value = 5, unit = TimeUnit.MINUTES)
    void noSlipCostsWhatWasTuned(@TempDir Path folder) throws Exception {
        Needs.tools("chromium", "chromedriver");
        Needs.python("selenium");
        Path log = folder.resolve("slips.log");
        Process slips = new ProcessBuilder(Needs.PYTHON, "-m", "panel.slips", folder.toString())
                .directory(Needs.ROOT.resolve("scripts").toFile())
                .redirectError(log.toFile())
                .start();
        try (BufferedReader asked = slips.inputReader();
                PrintWriter told = new PrintWriter(slips.outputWriter(), true)) {
            for (boolean first = true, wanted = asked.readLine() != null; wanted; first = false) {
                EffectChain chain = first ? new Wobble().chain("wobble:table=/notes.txt", "gain") : EffectChain.of();
                LiveJob job = new LiveJob().backend(new ToneCard()).channels(1).add(chain);
                try (Panel panel = new Panel(chain, 0, folder.resolve("kept"));
                        LiveSession session = panel.start(first ? job.sideFromOutput() : job)) {
                    told.println(panel.address());
                    wanted = asked.readLine() != null;
                    assertThat(session.isRunning()).isTrue();
                }
            }
            assertThat(slips.waitFor()).as(Files.readString(log)).isZero();
        } finally {
            slips.descendants().forEach(ProcessHandle::destroyForcibly);
            slips.destroyForcibly();
        }
    }

    private static double gainDb(float[] audio, int start) {
        double power = IntStream.range(start, start + ToneCard.BLOCK)
                .mapToDouble(n -> audio[n] * audio[n])
                .average()
                .orElseThrow();
        return 10 * Math.log10(2 * power / (ToneCard.AMPLITUDE * ToneCard.AMPLITUDE));
    }
}
