package dev.polyband.cli.run;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import dev.polyband.Bank;
import dev.polyband.Faults;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Interrupts;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.cli.terminal.Terminal;
import dev.polyband.io.Banks;
import dev.polyband.live.LiveJob;
import dev.polyband.live.LiveSession;
import dev.polyband.live.SpectrumMeter;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.PluginWatch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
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
            "It lasts until Ctrl-C. Without --bank, it takes the preset `live`, or a finer one if an effect needs that.",
            "Each --plugin is loaded anew whenever it is saved.",
            "Lines on standard input change the sound: " + LiveInput.HELP
        })
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class LiveCommand implements Callable<Integer> {
    private static final long TICK_MILLIS = 100;

    @Mixin
    private Console console;

    @Mixin
    private ChainOptions chain;

    @Mixin
    private DeviceOptions devices;

    @Mixin
    private RemoteOptions remoteOptions;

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
        if (recorded != null) {
            chain.refuseAsOutput(recorded);
        }
        overwrites.confirm(Optional.ofNullable(recorded).stream().toList());
        Optional<Bank> named = chain.bank();
        EffectChain effects = chain.effects(console);
        chain.releasePlugins();
        SettledWarnings warnings = new SettledWarnings(effects, console::warn, console::note);
        effects.onWarning(warnings);
        LiveJob job = devices.job(console).add(effects).kernel(chain.kernel(console));
        named.ifPresent(job::bank);
        Optional.ofNullable(played).ifPresent(loop ? job::loop : job::play);
        Optional.ofNullable(recorded).ifPresent(job::record);
        Optional<Terminal> terminal = Terminal.find();
        SpectrumMeter meter = new SpectrumMeter();
        terminal.ifPresent(shown -> job.tap(meter));

        LiveSession session;
        PluginWatch code = PluginWatch.start(effects, console::warn, console::note);
        try (code;
                Remotes remotes = remoteOptions.open(effects, devices, console)) {
            session = remotes.start(job, effects);
            Interrupts.interruptThisThread();
            try (session;
                    Dashboard dashboard = terminal.map(shown -> new Dashboard(shown, meter, effects))
                            .orElse(null)) {
                warnings.startHolding();
                String tunedOn = wordFor(chain.bankName().or(session::preset).orElseThrow());
                Bank bank = named.orElseGet(() -> Banks.preset(tunedOn));
                chain.warnOfAliasing(bank, console);
                remotes.announce(tunedOn);
                console.note(describe(session, bank, effects) + "; " + (terminal.isPresent() ? "type `help`; " : "")
                        + "Ctrl-C stops");
                LiveInput input = new LiveInput(
                        effects,
                        tunedOn,
                        Optional.ofNullable(recorded),
                        () -> summary(session, remotes),
                        session::close,
                        console);
                try (LineEditor editor = terminal.isPresent() && terminal.get().takeKeys()
                        ? new LineEditor(terminal.get(), effects, console)
                        : null) {
                    input.follow(editor == null ? LiveInput.plainLines() : editor::next);
                    watch(session, effects, dashboard, warnings);
                }
            } catch (InterruptedException ctrlC) {
                // The usual way to stop.
            }
            warnings.flush();
            console.result((json ? counters(session, remotes) : summary(session, remotes)) + "\n");
        }
        try {
            session.await();
        } catch (InterruptedException ctrlC) {
            // The run has ended anyway.
        }
        return 0;
    }

    /** Returns a preset's name, or for a bank file a word that is none, so that a chain saved on it is not run on another unasked. */
    private static String wordFor(String bank) {
        return Banks.presetNames().contains(bank)
                ? bank
                : "file-" + new File(bank).getName().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    }

    private String describe(LiveSession session, Bank bank, EffectChain effects) {
        double msASample = 1000.0 / session.sampleRateHz();
        return String.format(
                Locale.ROOT,
                "running on %s (%s), %d bands, %s kernel; latency %.1f ms, of which the bank and effects take %.1f",
                devices.backend(),
                session.format(),
                bank.bandCount(),
                Console.word(session.kernel()),
                msASample * session.stats().targetLatencyFrames(),
                msASample * (bank.delaySamples() + effects.latencySamples()));
    }

    private void watch(
            LiveSession session, EffectChain effects, @Nullable Dashboard dashboard, SettledWarnings warnings)
            throws InterruptedException {
        String told = "";
        List<String> controllers = List.of();
        while (session.isRunning()) {
            if (dashboard != null) {
                dashboard.draw(session);
            }
            warnings.tick();
            List<String> known = controllers;
            controllers = effects.controllers();
            controllers.stream().filter(line -> !known.contains(line)).forEach(console::note);
            Faults faults = session.faults();
            if (faults.total() > 0 && !faults.describe().equals(told)) {
                told = faults.describe();
                console.warn(told + "; the sound goes on, and such faults are counted");
            }
            Thread.sleep(TICK_MILLIS);
        }
    }

    private static String summary(LiveSession session, Remotes remotes) {
        return Dashboard.summary(session) + remotes.summary();
    }

    private static String counters(LiveSession session, Remotes remotes) {
        JsonObject counters = new Gson().toJsonTree(session.stats()).getAsJsonObject();
        counters.addProperty("bufferFrames", session.bufferFrames());
        remotes.addCounters(counters);
        return counters.toString();
    }
}
