package dev.polyband.io.internal;

import dev.polyband.io.AudioInfo;
import dev.polyband.live.internal.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads any other format through the program {@code ffmpeg}. */
final class Ffmpeg implements Decoder {
    private final Process process;
    private final CompletableFuture<String> complaint = new CompletableFuture<>();
    private final Decoder wav;
    private boolean ended;

    private Ffmpeg(Process process, String format) throws IOException {
        this.process = process;
        Threads.start(
                "ffmpeg-errors",
                () -> {
                    try (InputStream errors = process.getErrorStream()) {
                        String text = new String(errors.readNBytes(2000), StandardCharsets.UTF_8);
                        errors.transferTo(OutputStream.nullOutputStream());
                        complaint.complete(
                                text.lines().findFirst().orElse("").replaceFirst("^\\[[^]]*] |^(file|pipe):.*: ", ""));
                    }
                },
                e -> complaint.complete(""));
        Input decoded = Input.of(process.getInputStream());
        if (decoded.peek(12).length < 12) {
            throw new IOException("it is " + format + ", and ffmpeg cannot read it either: " + complaint.join());
        }
        wav = WavParser.parse(decoded);
    }

    /** Other protocols are off, since a playlist could name any address. */
    static Decoder open(Input input, String format) throws IOException {
        Optional<Path> file = input.file();
        Input piped = file.isEmpty() ? input.again() : null;
        Process process;
        try {
            process = new ProcessBuilder(
                            "ffmpeg",
                            "-nostdin",
                            "-v",
                            "error",
                            "-protocol_whitelist",
                            file.isPresent() ? "file" : "pipe",
                            "-i",
                            file.map(path -> "file:" + path.toAbsolutePath()).orElse("pipe:0"),
                            "-map",
                            "0:a:0",
                            "-c:a",
                            "pcm_f32le",
                            "-f",
                            "wav",
                            "pipe:1")
                    .start();
        } catch (IOException e) {
            throw new IOException(
                    "it is " + format + "; install ffmpeg to read other formats, or convert it to WAV", e);
        }
        if (piped != null) {
            Threads.start(
                    "ffmpeg-input",
                    () -> {
                        try (OutputStream to = process.getOutputStream()) {
                            piped.transferTo(to);
                        }
                    },
                    ignored -> {});
        }
        try {
            return new Ffmpeg(process, format);
        } catch (IOException | RuntimeException e) {
            process.destroyForcibly();
            throw e;
        }
    }

    @Override
    public AudioInfo info() {
        return wav.info();
    }

    @Override
    public long statedFrames() {
        return -1;
    }

    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        int count = wav.read(audio, offset, length);
        ended = count == 0;
        if (ended && process.onExit().join().exitValue() != 0) {
            throw new IOException("ffmpeg failed: " + complaint.join());
        }
        return count;
    }

    @Override
    public List<String> damage() {
        return ended && !complaint.join().isEmpty()
                ? List.of("is damaged, says ffmpeg: " + complaint.join())
                : wav.damage();
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
