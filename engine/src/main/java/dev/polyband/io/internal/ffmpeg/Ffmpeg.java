package dev.polyband.io.internal.ffmpeg;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.ForeignFormatException;
import dev.polyband.spi.ForeignFormatException.Findings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads any other format through the program {@code ffmpeg}, and holds it to what the file states. */
public final class Ffmpeg implements Decoder {
    /** A lossy codec's padding, and a container's rounding, stay within this much of a stated length. */
    private static final double SLACK_SECONDS = 0.02;

    private static final int SLACK_FRAMES = 4096;

    /** FFmpeg states these layouts for all mono and stereo, which go without saying. */
    private static final int CENTER = 4;

    private static final int LEFT_AND_RIGHT = 3;

    /** Reads the WAV stream that {@code ffmpeg} writes. */
    @FunctionalInterface
    public interface WavReader {
        Decoder open(InputStream stream) throws IOException;
    }

    private final Program ffmpeg;
    private final Optional<Probe> probe;
    private final Optional<Findings> findings;
    private final boolean piped;
    private final boolean isWave64;
    private final Decoder wav;
    private final AudioInfo info;
    private volatile @Nullable IOException feedFailure;
    private @Nullable Tags tags;
    private long frames;
    private boolean ended;

    /**
     * Starts decoding a file, or without one, the rest of the source.
     *
     * @param why what kind of file it is, and what is known of it
     */
    public Ffmpeg(ByteSource source, Optional<Path> file, ForeignFormatException why, WavReader reader)
            throws IOException {
        String input = file.map(path -> "file:" + path.toAbsolutePath()).orElse("pipe:0");
        findings = why.findings();
        isWave64 = "Wave64".equals(why.getMessage());
        piped = file.isEmpty();
        try {
            ffmpeg = Program.reading(
                    "ffmpeg",
                    input,
                    List.of("-nostdin", "-err_detect", "crccheck"),
                    List.of(
                            "-map",
                            "0:a:0",
                            "-map_metadata",
                            "-1",
                            "-map_chapters",
                            "-1",
                            "-c:a",
                            "pcm_f32le",
                            "-f",
                            "wav",
                            "pipe:1"));
        } catch (IOException e) {
            throw new IOException(
                    "it is " + why.getMessage() + "; install ffmpeg to read other formats, or convert it to WAV", e);
        }
        try {
            if (piped) {
                Program.inBackground("ffmpeg-input", () -> feed(source));
            }
            probe = piped ? Optional.empty() : Probe.of(input);
            wav = start(reader, String.valueOf(why.getMessage()));
        } catch (IOException | RuntimeException e) {
            ffmpeg.close();
            throw e;
        }
        AudioInfo floats = wav.info();
        info = new AudioInfo(
                floats.sampleRateHz(),
                floats.channels(),
                probe.map(Probe::encoding).orElse(floats.encoding()),
                floats.channelMask() == (floats.channels() == 1 ? CENTER : LEFT_AND_RIGHT) ? 0 : floats.channelMask());
    }

    private Decoder start(WavReader reader, String kind) throws IOException {
        try {
            return reader.open(ffmpeg.output());
        } catch (IOException | IllegalArgumentException e) {
            ffmpeg.output().close();
            String reason = probe.filter(found -> found.audioStreams() == 0).isPresent()
                    ? "it holds no audio"
                    : ffmpeg.complaint();
            throw new IOException("it is " + kind + ", and ffmpeg cannot read it either: " + reason, e);
        }
    }

    private void feed(ByteSource source) {
        byte[] buffer = new byte[1 << 16];
        try (OutputStream to = ffmpeg.input()) {
            for (int count; (count = readSource(source, buffer)) > 0; ) {
                to.write(buffer, 0, count);
                to.flush();
            }
        } catch (IOException stopped) {
            // Its exit code tells why it takes no more.
        }
    }

    private int readSource(ByteSource source, byte[] buffer) {
        try {
            return source.read(buffer);
        } catch (IOException e) {
            feedFailure = e;
            return -1;
        }
    }

    /** Tells whether the file may hold exact samples. */
    public boolean isLossless() {
        return probe.map(Probe::isLossless).orElse(true);
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public long statedFrames() {
        return findings.map(Findings::frames)
                .filter(stated -> stated >= 0)
                .or(() -> probe.map(Probe::exactFrames))
                .orElse(-1L);
    }

    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        int count = wav.read(audio, offset, length);
        frames += count;
        ended = count == 0;
        IOException failure = feedFailure;
        if (failure != null) {
            throw failure;
        }
        if (ended && !ffmpeg.succeeded()) {
            throw ffmpeg.failure();
        }
        if (ended && frames == 0 && statedFrames() != 0) {
            throw new IOException(("ffmpeg finds no audio in it: " + ffmpeg.complaint()).replaceFirst(": $", ""));
        }
        return count;
    }

    @Override
    public Tags tags() {
        if (tags == null) {
            Tags own = findings.map(Findings::tags).orElse(Tags.NONE);
            tags = Tags.builder()
                    .complete(own)
                    .complete(own.fields().isEmpty() ? probe.map(Probe::tags).orElse(Tags.NONE) : Tags.NONE)
                    .complete(probe.map(Probe::outline).orElse(Tags.NONE))
                    .build();
        }
        return tags;
    }

    @Override
    public List<String> damage() {
        List<String> damage = new ArrayList<>(findings.map(Findings::damage).orElse(List.of()));
        double seconds = (double) frames / info.sampleRateHz();
        double stated =
                statedFrames() >= 0 ? -1 : probe.map(Probe::roughSeconds).orElse(-1.0);
        double slack = SLACK_SECONDS + (isLossless() ? 0 : (double) SLACK_FRAMES / info.sampleRateHz());
        if (ended && seconds < stated - slack) {
            damage.add(String.format(
                    Locale.ROOT, "is cut short or damaged: it holds %.2f of its %.2f seconds", seconds, stated));
        }
        // FFmpeg pads a Wave64 file within its audio, and then complains of the part of a frame that this leaves.
        if (ended && damage.isEmpty() && !ffmpeg.complaint().matches(isWave64 ? "|Invalid PCM packet.*" : "")) {
            damage.add("is damaged, says ffmpeg: " + ffmpeg.complaint());
        }
        probe.map(Probe::audioStreams)
                .filter(count -> count > 1)
                .ifPresent(count -> damage.add("has " + count + " audio tracks, and only the first was read"));
        if (probe.isEmpty()) {
            damage.add("could not be checked for its length and tags, "
                    + (piped ? "since it is a long pipe" : "which takes ffprobe"));
        }
        return damage;
    }

    @Override
    public List<String> remarks() {
        return wav.remarks();
    }

    @Override
    public void close() {
        ffmpeg.close();
    }
}
