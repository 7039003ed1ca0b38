package dev.polyband.live;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.Checks;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sound.sampled.Mixer;
import org.jspecify.annotations.Nullable;

/** Sets up a run from a capture device, through a bank, to a playback device. */
public final class LiveJob {
    private static final int MAX_BUFFER = 1 << 18;

    private final List<SubbandProcessor> processors = new ArrayList<>();
    private @Nullable Bank bank;
    private @Nullable String input;
    private @Nullable String output;
    private int sampleRateHz = 48_000;
    private int channels = 2;
    private int block = 128;
    private @Nullable Integer buffer;
    private @Nullable Duration duration;
    private Kernel kernel = Kernel.AUTO;

    /** Starts from the defaults: the preset {@code live}, the system's devices, 48 kHz stereo, until stopped. */
    public LiveJob() {}

    public LiveJob bank(Bank bank) {
        this.bank = bank;
        return this;
    }

    /** Adds a processor to the end of the chain. It hears noise, and is then reset, before the devices open. */
    public LiveJob add(SubbandProcessor processor) {
        processors.add(processor);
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

    public LiveJob sampleRateHz(int sampleRateHz) {
        this.sampleRateHz = Checks.inRange("the sample rate", sampleRateHz, 1000, 768_000);
        return this;
    }

    public LiveJob channels(int channels) {
        this.channels = channels;
        return this;
    }

    /** Sets the samples a channel processed at once; 128 by default. */
    public LiveJob block(int samples) {
        block = Checks.inRange("the block size", samples, 1, MAX_BUFFER / 4);
        return this;
    }

    /**
     * Sets each device's buffer, in samples a channel: at least two blocks. It decides both the latency and how late a
     * thread may be without a dropout. The default is 2048 or four blocks, whichever is more.
     */
    public LiveJob buffer(int samples) {
        buffer = samples;
        return this;
    }

    /** Ends the run after this much audio, rounded up to whole blocks. */
    public LiveJob duration(Duration duration) {
        if (duration.isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("the duration must be above 0 seconds");
        }
        this.duration = duration;
        return this;
    }

    public LiveJob kernel(Kernel kernel) {
        this.kernel = kernel;
        return this;
    }

    /** Warms the engine up, opens the devices and starts the audio. */
    public LiveSession start() throws IOException {
        return start(Mixers.system());
    }

    LiveSession start(Mixers mixers) throws IOException {
        StreamSettings settings =
                StreamSettings.of(sampleRateHz, channels).withMaxBlock(block).withKernel(kernel);
        int bufferFrames = buffer == null
                ? Math.max(2048, 4 * block)
                : Checks.inRange("the buffer, for blocks of " + block + ",", buffer, 2 * block, MAX_BUFFER);
        Engine engine =
                new Engine(bank == null ? Banks.preset("live") : bank, settings, SubbandProcessor.chain(processors));
        Mixer capture = mixers.find(Direction.INPUT, input);
        Mixer playback = mixers.find(Direction.OUTPUT, output);
        engine.warmUp();
        Port in = Port.open(capture, Direction.INPUT, settings, bufferFrames);
        try {
            return new LiveSession(engine, in, Port.open(playback, Direction.OUTPUT, settings, bufferFrames), frames());
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    private long frames() {
        return duration == null
                ? Long.MAX_VALUE
                : (long) Math.ceil((duration.toSeconds() + duration.toNanosPart() / 1e9) * sampleRateHz);
    }
}
