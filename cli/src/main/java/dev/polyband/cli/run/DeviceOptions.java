package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.live.LiveJob;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The options that {@code live} and {@code latency} share. */
@Command
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class DeviceOptions {
    private static final String AUTO = "auto";
    private static final String SINK = "sink";

    /** So that a missing file is told as that. Whole names of JACK's ports and of ALSA's cards have a colon. */
    private static final Pattern LIKE_A_FILE = Pattern.compile("[^:]*\\.\\p{Alpha}\\w{2,3}|\\.{0,2}/.*");

    @Option(names = "--backend", paramLabel = "javasound|jack", description = "The audio system (default: javasound).")
    private @Nullable String backend;

    @Option(
            names = "--sink",
            description = "Be an output device of PipeWire or PulseAudio, for other programs to play through.")
    private boolean sink;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The name of that device, or of the JACK client (default: polyband).")
    private @Nullable String name;

    @Option(names = "--input", paramLabel = "DEVICE", description = "A name from `polyband devices`, or part of one.")
    private @Nullable String input;

    @Option(names = "--output", paramLabel = "DEVICE", description = "Likewise, for playback.")
    private @Nullable String output;

    @Option(
            names = "--side",
            paramLabel = "FILE|DEVICE|output",
            description = "A second input for effects to listen to: a file, a device or JACK ports, or what is played.")
    private @Nullable String side;

    @Option(names = "--side-channels", paramLabel = "N", description = "Its channels (default: its own).")
    private @Nullable Integer sideChannels;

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
        if (sink && backend != null && !backend().equals(SINK)) {
            throw new IllegalArgumentException("--sink plays through the sound server itself; leave out --backend");
        }
        LiveJob job = new LiveJob().backend(backend()).onWarning(console::warn).onNote(console::note);
        Optional.ofNullable(name).ifPresent(job::name);
        Optional.ofNullable(input).ifPresent(job::input);
        Optional.ofNullable(output).ifPresent(job::output);
        Optional.ofNullable(side).ifPresent(source -> addSide(job, source));
        Optional.ofNullable(sideChannels).ifPresent(job::sideChannels);
        Optional.ofNullable(rate).ifPresent(job::sampleRateHz);
        Optional.ofNullable(channels).ifPresent(job::channels);
        Optional.ofNullable(block).ifPresent(job::block);
        if (!buffer.equalsIgnoreCase(AUTO)) {
            job.buffer(bufferFrames());
        }
        Optional.ofNullable(seconds).ifPresent(s -> job.duration(Duration.ofNanos((long) (s * 1e9))));
        return job;
    }

    private static void addSide(LiveJob job, String name) {
        if (name.equals("output")) {
            job.sideFromOutput();
        } else if (new File(name).isFile() || LIKE_A_FILE.matcher(name).matches()) {
            job.side(Path.of(name));
        } else {
            job.sideDevice(name);
        }
    }

    private int bufferFrames() {
        try {
            return Integer.parseInt(buffer);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("--buffer takes a number of frames or auto, not '" + buffer + "'", e);
        }
    }

    String name() {
        return name == null ? "polyband" : name;
    }

    String backend() {
        return backend != null ? backend.toLowerCase(Locale.ROOT) : sink ? SINK : "javasound";
    }
}
