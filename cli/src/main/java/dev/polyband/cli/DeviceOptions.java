package dev.polyband.cli;

import dev.polyband.live.LiveJob;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that {@code live} and {@code latency} share. */
@Command
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class DeviceOptions {
    private static final String AUTO = "auto";

    @Option(names = "--backend", paramLabel = "javasound|jack", description = "The audio system (default: javasound).")
    private String backend = "javasound";

    @Option(names = "--input", paramLabel = "DEVICE", description = "A name from `polyband devices`, or part of one.")
    private @Nullable String input;

    @Option(names = "--output", paramLabel = "DEVICE", description = "Likewise, for playback.")
    private @Nullable String output;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            description = "The sample rate (default: 48000, or what the devices take).")
    private @Nullable Integer rate;

    @Option(names = "--channels", paramLabel = "N", description = "Channels processed (default: 2).")
    private @Nullable Integer channels;

    @Option(names = "--block", paramLabel = "FRAMES", description = "Frames processed at once (default: 128).")
    private @Nullable Integer block;

    @Option(
            names = "--buffer",
            paramLabel = "FRAMES|auto",
            description =
                    "Each device's buffer. Less is quicker; more is safer from dropouts. The default, auto, starts"
                            + " low and grows after dropouts.")
    private String buffer = AUTO;

    @Option(names = "--duration", paramLabel = "SECONDS", description = "Stop `live` after this long.")
    private @Nullable Double seconds;

    LiveJob job(Console console) {
        LiveJob job = new LiveJob().backend(backend).onWarning(console::warn).onNote(console::note);
        Optional.ofNullable(input).ifPresent(job::input);
        Optional.ofNullable(output).ifPresent(job::output);
        Optional.ofNullable(rate).ifPresent(job::sampleRateHz);
        Optional.ofNullable(channels).ifPresent(job::channels);
        Optional.ofNullable(block).ifPresent(job::block);
        if (!buffer.equalsIgnoreCase(AUTO)) {
            job.buffer(bufferFrames());
        }
        Optional.ofNullable(seconds).ifPresent(s -> job.duration(Duration.ofNanos((long) (s * 1e9))));
        return job;
    }

    private int bufferFrames() {
        try {
            return Integer.parseInt(buffer);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("--buffer takes a number of frames or auto, not '" + buffer + "'", e);
        }
    }

    String backend() {
        return backend.toLowerCase(Locale.ROOT);
    }
}
