package dev.polyband.cli;

import com.google.gson.Gson;
import dev.polyband.Bank;
import dev.polyband.Faults;
import dev.polyband.io.Banks;
import dev.polyband.live.BandMeter;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "live",
        description = {
            "Runs a capture device or a file through a bank and effects to a playback device.",
            "It lasts until Ctrl-C. Without --bank, it takes the preset `live`.",
            "Lines on standard input change the sound: " + LiveInput.HELP
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class LiveCommand implements Callable<Integer> {
    private static final long TICK_MILLIS = 100;

    @Mixin
    private Console console;

    @Mixin
    private ChainOptions chain;

    @Mixin
    private DeviceOptions devices;

    @Option(names = "--play", paramLabel = "FILE", description = "Play a file in place of the capture device.")
    private @Nullable Path played;

    @Option(names = "--loop", description = "Play it again and again.")
    private boolean loop;

    @Option(names = "--record", paramLabel = "FILE", description = "Record what is played, as .wav, .aiff or .flac.")
    private @Nullable Path recorded;

    @Option(names = "--json", description = "End with the counters as a JSON object.")
    private boolean json;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        if (loop && played == null) {
            throw new IllegalArgumentException("--loop needs a file; name it with --play");
        }
        overwrites.confirm(Optional.ofNullable(recorded).stream().toList());
        Bank bank = chain.bank().orElseGet(() -> Banks.preset("live"));
        EffectChain effects = chain.effects(console);
        LiveJob job = devices.job(console).bank(bank).add(effects).kernel(chain.kernel(console));
        Optional.ofNullable(played).ifPresent(loop ? job::loop : job::play);
        Optional.ofNullable(recorded).ifPresent(job::record);
        Optional<Terminal> terminal = Terminal.find();
        BandMeter meter = new BandMeter();
        terminal.ifPresent(shown -> job.add(meter));

        LiveSession session = job.start();
        try (session) {
            Interrupts.interruptThisThread();
            chain.warnOfAliasing(bank, console);
            console.note("running on " + devices.backend() + " (" + session.format() + "), " + bank.bandCount()
                    + " bands, " + Console.word(session.kernel()) + " kernel; "
                    + (terminal.isPresent() ? "type `help`; " : "") + "Ctrl-C stops");
            LiveInput.follow(effects, session, console);
            watch(
                    session,
                    terminal.map(shown -> new Dashboard(shown, meter, effects)).orElse(null));
        } catch (InterruptedException ctrlC) {
            // The usual way to stop.
        }
        report(session);
        try {
            session.await();
        } catch (InterruptedException ctrlC) {
            // The run has ended anyway.
        }
        return 0;
    }

    private void watch(LiveSession session, @Nullable Dashboard dashboard) throws InterruptedException {
        try (dashboard) {
            boolean warned = false;
            while (session.isRunning()) {
                if (dashboard != null) {
                    dashboard.draw(session);
                }
                Faults faults = session.faults();
                if (!warned && faults.total() > 0) {
                    warned = true;
                    console.warn((faults.firstException() == null
                                    ? "NaN or infinity became silence"
                                    : "an effect threw " + faults.firstException())
                            + "; the sound goes on, and such faults are counted");
                }
                Thread.sleep(TICK_MILLIS);
            }
        }
    }

    private void report(LiveSession session) {
        console.result((json ? new Gson().toJson(session.stats()) : Dashboard.summary(session)) + "\n");
    }
}
