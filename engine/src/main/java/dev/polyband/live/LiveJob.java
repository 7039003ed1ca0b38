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
import dev.polyband.live.internal.FilePlayer;
import dev.polyband.live.internal.Probe;
import dev.polyband.live.internal.Recording;
import dev.polyband.live.internal.Source;
import dev.polyband.live.internal.Warnings;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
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

    private final List<SubbandProcessor> processors = new ArrayList<>();
    private @Nullable Bank bank;
    private @Nullable Backend backend;
    private @Nullable String input;
    private @Nullable String output;
    private @Nullable Integer sampleRateHz;
    private @Nullable Integer channels;
    private @Nullable Integer block;
    private @Nullable Integer buffer;
    private @Nullable Duration duration;
    private @Nullable Path played;
    private boolean loop;
    private @Nullable Path recorded;
    private Kernel kernel = Kernel.AUTO;
    private Consumer<String> listener = warning -> {};

    private record Request(
            Optional<String> input,
            Optional<String> output,
            boolean captures,
            int sampleRateHz,
            boolean rateIsFixed,
            int channels,
            OptionalInt block,
            OptionalInt buffer,
            Warnings warnings)
            implements Backend.Request {
        @Override
        public void warn(String warning) {
            warnings.accept(warning);
        }
    }

    /** Starts from the defaults: the preset {@code live}, the system's devices, stereo, until stopped. */
    public LiveJob() {}

    public LiveJob bank(Bank bank) {
        this.bank = bank;
        return this;
    }

    /** Adds a processor to the end of the chain. It hears noise, and is then reset, before the sound starts. */
    public LiveJob add(SubbandProcessor processor) {
        processors.add(processor);
        return this;
    }

    /** Picks the audio system: {@code javasound}, the default, or {@code jack} from {@code polyband-jack}. */
    public LiveJob backend(String name) {
        return backend(Backends.named(name));
    }

    /** Picks an audio system of one's own. */
    public LiveJob backend(Backend backend) {
        this.backend = backend;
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

    /** Sets the channels processed. Those of a device that has another count are repeated or averaged. */
    public LiveJob channels(int channels) {
        this.channels = Checks.inRange("channels", channels, 1, 64);
        return this;
    }

    /** Sets the samples a channel processed at once; 128 by default. JACK sets its own. */
    public LiveJob block(int samples) {
        block = Checks.inRange("the block size", samples, 1, MAX_BLOCK);
        return this;
    }

    /**
     * Sets each device's buffer, in samples a channel: at least two blocks. It decides both the latency and how late a
     * thread may be without a dropout. The default is 2048 or four blocks, whichever is more. JACK has none.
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

    /** Records what is played, as floats, or in FLAC as 24 bits. However the run ends, at most its last second is lost. */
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

    /** Agrees on a format with the devices, warms the engine up and starts the audio. */
    public LiveSession start() throws IOException {
        AudioInfo file = null;
        if (played != null) {
            try (AudioReader reader = AudioReader.open(played)) {
                file = reader.info();
            }
            if (recorded != null && Files.exists(recorded) && Files.isSameFile(played, recorded)) {
                throw new IllegalArgumentException("the recording would replace " + played + "; name another file");
            }
        }
        Request request = request(file);
        Duplex duplex = open(request);
        Engine engine = null;
        try {
            engine = engine(duplex, request);
            FilePlayer player = played == null || file == null
                    ? null
                    : new FilePlayer(
                            played, file, loop, engine.settings(), engine.latencySamples(), request.warnings());
            return begin(duplex, engine, player == null ? Source.CAPTURE : player, frames(duplex), request.warnings());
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
     * back to the input; what is captured is not played.
     */
    public RoundTrip measureRoundTrip() throws IOException, InterruptedException {
        Request request = request(null);
        try (Duplex duplex = open(request)) {
            Engine engine = engine(duplex, request);
            int delay = engine.latencySamples();
            Probe probe =
                    new Probe(engine.settings(), delay + 2 * Objects.requireNonNullElse(buffer, 4 * duplex.block()));
            try (LiveSession session = begin(duplex, engine, probe, Long.MAX_VALUE, request.warnings())) {
                session.await();
            } finally {
                engine.release();
            }
            int[] delays = probe.delays();
            int total = delays[delays.length / 2];
            int buffered =
                    duplex.counters().bufferedFrames() + duplex.counters().serverFrames();
            return new RoundTrip(
                    total,
                    delay,
                    buffered,
                    total - delay - buffered,
                    delays[delays.length - 1] - delays[0],
                    duplex.sampleRateHz());
        }
    }

    private Request request(@Nullable AudioInfo file) {
        return new Request(
                Optional.ofNullable(input),
                Optional.ofNullable(output),
                file == null,
                Objects.requireNonNullElse(sampleRateHz, file == null ? USUAL_RATE_HZ : file.sampleRateHz()),
                sampleRateHz != null,
                Objects.requireNonNullElse(channels, file == null ? 2 : file.channels()),
                block == null ? OptionalInt.empty() : OptionalInt.of(block),
                buffer == null ? OptionalInt.empty() : OptionalInt.of(buffer),
                new Warnings(listener));
    }

    private Duplex open(Request request) throws IOException {
        try {
            return (backend == null ? Backends.javaSound() : backend).open(request);
        } finally {
            request.warnings().awaitTold();
        }
    }

    private Engine engine(Duplex duplex, Request request) {
        StreamSettings settings = StreamSettings.of(duplex.sampleRateHz(), request.channels())
                .withMaxBlock(duplex.block())
                .withKernel(kernel);
        return new Engine(
                bank == null ? Banks.preset("live") : bank,
                settings,
                WarningRelay.before(processors, request.warnings()));
    }

    private LiveSession begin(Duplex duplex, Engine engine, Source source, long frames, Warnings warnings)
            throws IOException {
        FilePlayer player = source instanceof FilePlayer filePlayer ? filePlayer : null;
        Recording recording = recorded == null ? null : new Recording(recorded, engine.settings(), warnings);
        try {
            engine.warmUp();
            return new LiveSession(
                    duplex, new AudioPath(engine, source, recording, frames), player, recording, warnings);
        } catch (IOException | RuntimeException e) {
            try (player;
                    recording) {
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
