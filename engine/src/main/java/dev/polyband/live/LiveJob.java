package dev.polyband.live;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.Checks;
import dev.polyband.internal.stream.WarningRelay;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.live.internal.AudioPath;
import dev.polyband.live.internal.BufferReport;
import dev.polyband.live.internal.ChannelMap;
import dev.polyband.live.internal.Channels;
import dev.polyband.live.internal.DelayProbe;
import dev.polyband.live.internal.DeviceRequest;
import dev.polyband.live.internal.FedBack;
import dev.polyband.live.internal.FilePlayer;
import dev.polyband.live.internal.Recording;
import dev.polyband.live.internal.RunFiles;
import dev.polyband.live.internal.SideInput;
import dev.polyband.live.internal.SideWatch;
import dev.polyband.live.internal.StandInSource;
import dev.polyband.live.internal.Warnings;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sets up a run from a capture device or a file, through a bank, to a playback device.
 *
 * <pre>{@code
 * LiveJob job = new LiveJob().add(EffectChain.of("denoise")).duration(Duration.ofSeconds(10));
 * try (LiveSession session = job.onWarning(System.err::println).start()) {
 *     session.await();
 * }
 * }</pre>
 */
public final class LiveJob {
    private static final int MAX_BLOCK = 1 << 16;
    private static final int USUAL_RATE_HZ = 48_000;
    private static final String USUAL_PRESET = "live";
    private static final int MOST_NAME_BYTES = 60;
    private static final int MOST_MEASUREMENTS = 3;

    /** How many times as wide as was asked a preset's bands may be. */
    private static final double MOST_EXCESS = 4 / 3.0;

    private final List<SubbandProcessor> processors = new ArrayList<>();
    private final List<AudioTap> taps = new ArrayList<>();
    private @Nullable Bank bank;
    private @Nullable Backend backend;
    private String name = "polyband";
    private @Nullable String input;
    private @Nullable String output;
    private @Nullable Integer sampleRateHz;
    private @Nullable Integer channels;
    private @Nullable Integer outputChannels;
    private @Nullable Path sideFile;
    private @Nullable String sideDevice;
    private boolean sideIsOutput;
    private @Nullable Integer sideChannels;
    private @Nullable Integer block;
    private @Nullable Integer buffer;
    private @Nullable Duration duration;
    private @Nullable Path played;
    private boolean loop;
    private @Nullable Path recorded;
    private Kernel kernel = Kernel.AUTO;
    private Consumer<String> listener = warning -> {};
    private Consumer<String> noteListener = note -> {};

    /** Open devices, and the engine that was made for them, on a preset unless a bank was set. */
    private record Rig(
            Duplex duplex,
            DeviceRequest request,
            SideInput side,
            WarningRelay relay,
            Engine engine,
            @Nullable String preset) {}

    /** Starts from the defaults: a bank that serves the chain, the system's devices, stereo, until stopped. */
    public LiveJob() {}

    /**
     * Sets the bank. The default is the preset {@code live}. For a processor that cannot run on bands as wide as those, it is the
     * preset that a file job would take, whose delay is longer.
     */
    public LiveJob bank(Bank bank) {
        this.bank = bank;
        return this;
    }

    /** Adds a processor to the end of the chain. It hears noise, and is then reset, before the sound starts. */
    public LiveJob add(SubbandProcessor processor) {
        processors.add(processor);
        return this;
    }

    /** Adds a listener to the audio that enters and leaves the engine. */
    public LiveJob tap(AudioTap tap) {
        taps.add(tap);
        return this;
    }

    /**
     * Picks the audio system: {@code javasound}, the default, {@code jack} from {@code polyband-jack}, or {@code sink} from {@code
     * polyband-pulse}, with which the run is an output device of PipeWire or PulseAudio.
     */
    public LiveJob backend(String name) {
        return backend(Backends.named(name));
    }

    /** Picks an audio system of one's own. */
    public LiveJob backend(Backend backend) {
        this.backend = backend;
        return this;
    }

    /** Names the sink or the JACK client, which is {@code polyband} by default. */
    public LiveJob name(String name) {
        if (!name.matches("\\p{L}[\\p{L}\\p{M}\\d ._+()-]*")
                || name.getBytes(StandardCharsets.UTF_8).length > MOST_NAME_BYTES) {
            throw new IllegalArgumentException(
                    "a name is a letter and then letters, digits, spaces or ._+-(), in at most " + MOST_NAME_BYTES
                            + " bytes, not '" + name + "'");
        }
        this.name = name;
        return this;
    }

    /** Picks the capture device by its {@link AudioDevice#name}, or a part that no other name has. */
    public LiveJob input(String device) {
        input = device;
        return this;
    }

    /** Picks the playback device likewise. */
    public LiveJob output(String device) {
        output = device;
        return this;
    }

    /** Insists on a rate. Otherwise it is the played file's, or 48 kHz, or else one that the devices take. */
    public LiveJob sampleRateHz(int sampleRateHz) {
        this.sampleRateHz = Checks.inRange("the sample rate", sampleRateHz, 1000, 768_000);
        return this;
    }

    /** Sets the channels processed. Those of a device that has another count are mapped by speaker. */
    public LiveJob channels(int channels) {
        this.channels = Checks.inRange("channels", channels, 1, 64);
        return this;
    }

    /** Plays and records only the first channels, into which a processor may mix the others. */
    public LiveJob outputChannels(int count) {
        outputChannels = Checks.inRange("the output's channels", count, 1, 64);
        return this;
    }

    /**
     * Gives the processors a file as their side input. It starts with the run, is resampled if its rate differs, and goes on
     * as silence after its end.
     */
    public LiveJob side(Path file) {
        return side(file, null, /* isOutput= */ false);
    }

    /** Takes the side input from a capture device, or from JACK ports, named as for {@link #input} and kept in step with it. */
    public LiveJob sideDevice(String device) {
        return side(null, device, /* isOutput= */ false);
    }

    /** Takes what the run itself plays as the side input, 64 samples later, or one block if that is less. */
    public LiveJob sideFromOutput() {
        return side(null, null, /* isOutput= */ true);
    }

    private LiveJob side(@Nullable Path file, @Nullable String device, boolean isOutput) {
        sideFile = file;
        sideDevice = device;
        sideIsOutput = isOutput;
        return this;
    }

    /**
     * Sets the side input's channels. By default it has those of its file, of its JACK ports or of the output; a device has
     * as many as the main input.
     */
    public LiveJob sideChannels(int count) {
        sideChannels = Checks.inRange("the side input's channels", count, 1, 64);
        return this;
    }

    /** Sets the samples a channel processed at once; 128 by default. JACK sets its own. */
    public LiveJob block(int samples) {
        block = Checks.inRange("the block size", samples, 1, MAX_BLOCK);
        return this;
    }

    /**
     * Sets each device's buffer, in samples a channel: at least two blocks. It decides both the latency and how late a
     * thread may be without a dropout. By default it starts low and grows after dropouts, and {@link #onNote} tells
     * where it settled. JACK has none.
     */
    public LiveJob buffer(int samples) {
        buffer = samples;
        return this;
    }

    /** Ends the run after this much audio. */
    public LiveJob duration(Duration duration) {
        if (duration.isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("the duration must be above 0 seconds");
        }
        this.duration = duration;
        return this;
    }

    /** Plays a file in place of the capture device, and ends with it. */
    public LiveJob play(Path file) {
        played = file;
        loop = false;
        return this;
    }

    /** Plays a file again and again, in place of the capture device. */
    public LiveJob loop(Path file) {
        played = file;
        loop = true;
        return this;
    }

    /**
     * Records what is played, as floats, or in FLAC as 24 bits. However the run ends, at most its last second is lost. A new
     * recording is as private as a file that is played or is the side input.
     */
    public LiveJob record(Path file) {
        recorded = file;
        return this;
    }

    public LiveJob kernel(Kernel kernel) {
        this.kernel = kernel;
        return this;
    }

    /**
     * Sets who hears of trouble that does not stop the sound. It is called on a thread of its own, one warning at a time,
     * and may close the session.
     */
    public LiveJob onWarning(Consumer<String> listener) {
        this.listener = listener;
        return this;
    }

    /**
     * Sets who hears news that is no trouble: where the buffer has settled, or that a warning's cause has gone. It is called as
     * that of {@link #onWarning} is.
     */
    public LiveJob onNote(Consumer<String> listener) {
        noteListener = listener;
        return this;
    }

    /** Agrees on a format with the devices, warms the engine up and starts the audio. */
    public LiveSession start() throws IOException {
        for (SubbandProcessor processor : processors) {
            for (Path read : processor.files()) {
                requireNotRecorded(read);
            }
        }
        AudioInfo file = played == null ? null : infoOf(played);
        DeviceRequest request = request(file, buffer);
        Duplex duplex = open(request);
        Engine engine = null;
        try {
            Rig rig = rig(duplex, request);
            engine = rig.engine;
            StandInSource source = played == null || file == null
                    ? StandInSource.CAPTURE
                    : new FilePlayer(played, file, loop, duplex, request.inputs(), request.warnings());
            return begin(rig, source, frames(duplex));
        } catch (IOException | RuntimeException | Error e) {
            if (engine != null) {
                engine.release();
            }
            duplex.close();
            throw e;
        }
    }

    /**
     * Plays 1.4 s of quiet noise through the bank and the processors, and times its return. The output must be looped
     * back to the input; what is captured is not played. After dropouts it measures again, twice at most.
     */
    public RoundTrip measureRoundTrip() throws IOException, InterruptedException {
        Integer bufferFrames = buffer;
        for (int attempt = 1; ; attempt++) {
            DeviceRequest request = request(null, bufferFrames);
            try (Duplex duplex = open(request)) {
                int firstBuffer = duplex.bufferFrames();
                RoundTrip trip = probe(rig(duplex, request));
                Duplex.Counters counters = duplex.counters();
                boolean spoilt = counters.underruns() + counters.overruns() > 0 && trip.spreadFrames() > duplex.block();
                if (!spoilt && duplex.bufferFrames() == firstBuffer) {
                    return trip;
                }
                if (attempt == MOST_MEASUREMENTS) {
                    request.warn(
                            "dropouts disturbed the measurement; try a larger buffer, or a machine that is less busy");
                    request.warnings().awaitTold();
                    return trip;
                }
                if (duplex.bufferFrames() != firstBuffer) {
                    bufferFrames = duplex.bufferFrames();
                }
            }
        }
    }

    private RoundTrip probe(Rig rig) throws IOException, InterruptedException {
        int delay = rig.engine.latencySamples();
        DelayProbe probe = new DelayProbe(
                rig.engine.settings(), delay + 2 * rig.request.buffer().orElse(4 * rig.duplex.block()));
        try (LiveSession session = begin(rig, probe, Long.MAX_VALUE)) {
            session.await();
        } finally {
            rig.engine.release();
        }
        return probe.roundTrip(delay, rig.duplex.counters(), rig.duplex.sampleRateHz());
    }

    private AudioInfo infoOf(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            requireNotRecorded(file);
            return reader.info();
        }
    }

    private void requireNotRecorded(Path read) throws IOException {
        if (recorded != null && Files.exists(recorded) && Files.exists(read) && Files.isSameFile(read, recorded)) {
            throw new IllegalArgumentException("the recording would replace " + read + "; name another file");
        }
    }

    private DeviceRequest request(@Nullable AudioInfo file, @Nullable Integer bufferFrames) {
        Channels inputs = file != null && (channels == null || channels == file.channels())
                ? Channels.of(file)
                : Channels.usual(Objects.requireNonNullElse(channels, 2));
        int outputs = Checks.inRange(
                "the output's channels", Objects.requireNonNullElse(outputChannels, inputs.count()), 1, inputs.count());
        if (sideChannels != null && sideFile == null && sideDevice == null && !sideIsOutput) {
            throw new IllegalArgumentException(
                    "the side input's channels are set, but there is no side input; name one");
        }
        return new DeviceRequest(
                name,
                Optional.ofNullable(input),
                Optional.ofNullable(output),
                file == null,
                Objects.requireNonNullElse(sampleRateHz, file == null ? USUAL_RATE_HZ : file.sampleRateHz()),
                sampleRateHz != null,
                inputs,
                outputs == inputs.count() ? inputs : Channels.usual(outputs),
                Optional.ofNullable(sideDevice),
                optional(sideChannels),
                sideDevice != null || sideIsOutput,
                optional(block),
                optional(bufferFrames),
                new Warnings(listener, noteListener));
    }

    private static OptionalInt optional(@Nullable Integer value) {
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }

    private Duplex open(DeviceRequest request) throws IOException {
        try {
            return (backend == null ? Backends.javaSound() : backend).open(request);
        } finally {
            request.warnings().awaitTold();
        }
    }

    private SideInput sideInput(Duplex duplex, DeviceRequest request) throws IOException {
        Channels asked = sideChannels == null ? null : Channels.usual(sideChannels);
        if (sideFile != null) {
            AudioInfo info = infoOf(sideFile);
            Channels side = Objects.requireNonNullElse(asked, Channels.of(info));
            FilePlayer player = new FilePlayer(sideFile, info, /* loop= */ false, duplex, side, request.warnings());
            return new SideInput.Played(player, side.count(), duplex.block());
        }
        if (sideIsOutput) {
            return new FedBack(request.outputs(), Objects.requireNonNullElse(asked, request.outputs()), duplex.block());
        }
        if (sideDevice != null && duplex.sideChannels() == 0) {
            throw new IllegalArgumentException(
                    "this backend cannot capture '" + sideDevice + "' as a side input; use a file, or the output");
        }
        return new SideInput.Captured(duplex.sideChannels());
    }

    private Rig rig(Duplex duplex, DeviceRequest request) throws IOException {
        SideInput side = sideInput(duplex, request);
        StreamSettings settings = StreamSettings.of(duplex.sampleRateHz(), request.channels())
                .withSideChannels(side.channels())
                .withOutputChannels(request.outputChannels())
                .withMaxBlock(duplex.block())
                .withKernel(kernel);
        WarningRelay relay = new WarningRelay(request.warnings());
        String preset = bank == null ? presetFor(duplex.sampleRateHz(), SubbandProcessor.chain(processors)) : null;
        Bank used = preset == null ? Objects.requireNonNull(bank) : Banks.preset(preset);
        return new Rig(duplex, request, side, relay, new Engine(used, settings, relay.before(processors)), preset);
    }

    /** Returns the name of the preset that a job takes for a chain, if it is given no bank. */
    public static String presetFor(double rateHz, SubbandProcessor chain) {
        return rateHz / 2 / Banks.preset(USUAL_PRESET).bandCount() <= chain.widestBandHz()
                ? USUAL_PRESET
                : Banks.presetNameFor(rateHz, Math.min(chain.bandWidthHz(), chain.widestBandHz() / MOST_EXCESS));
    }

    private LiveSession begin(Rig rig, StandInSource source, long frames) throws IOException {
        Duplex duplex = rig.duplex;
        DeviceRequest request = rig.request;
        Engine engine = rig.engine;
        Channels outputs = request.outputs();
        int audible = duplex.playedChannels().orElse(request.channels());
        ChannelMap map = new ChannelMap(outputs, audible == outputs.count() ? outputs : Channels.usual(audible));
        List<FilePlayer> players = new ArrayList<>();
        if (source instanceof FilePlayer player) {
            players.add(player);
        }
        if (rig.side instanceof SideInput.Played file) {
            players.add(file.player());
        }
        List<Path> sources =
                Stream.of(played, sideFile).filter(Objects::nonNull).toList();
        RunFiles files = new RunFiles(
                players,
                recorded == null
                        ? null
                        : new Recording(recorded, sources, engine.settings(), outputs, request.warnings()));
        try {
            engine.warmUp();
            SideWatch sideWatch = new SideWatch(rig.relay, request.warnings());
            sideWatch.observe(0);
            taps.forEach(tap -> tap.prepare(duplex.sampleRateHz(), request.channels()));
            return new LiveSession(
                    duplex,
                    rig.preset,
                    new AudioPath(engine, source, rig.side, files, taps, map, frames),
                    files,
                    request.warnings(),
                    sideWatch,
                    new BufferReport(
                            duplex.sampleRateHz(), request.buffer().isEmpty() ? request.warnings()::note : note -> {}));
        } catch (IOException | RuntimeException e) {
            try (files) {
                throw e;
            }
        }
    }

    private long frames(Duplex duplex) {
        return duration == null
                ? Long.MAX_VALUE
                : Math.round((duration.toSeconds() + duration.toNanosPart() / 1e9) * duplex.sampleRateHz());
    }
}
