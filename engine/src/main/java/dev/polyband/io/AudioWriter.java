package dev.polyband.io;

import dev.polyband.Encoding;
import dev.polyband.internal.Audience;
import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.io.internal.Output;
import dev.polyband.io.internal.render.Limited;
import dev.polyband.level.Limiter;
import dev.polyband.spi.Encoder;
import dev.polyband.spi.FileFormat;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Streams floats to an audio file, in constant memory. The file appears only on {@link #commit} or {@link #checkpoint};
 * closing without either leaves whatever was there. Once a call has failed, all later ones do. For one thread at a time.
 *
 * <pre>{@code
 * try (AudioWriter writer = AudioWriter.create(Path.of("made.flac"), new AudioInfo(48_000, 2, Encoding.S24))) {
 *     writer.write(audio, 0, audio[0].length);
 *     writer.commit();
 * }
 * }</pre>
 */
public final class AudioWriter implements Closeable {
    private static final int BUFFER_BYTES = 1 << 17;
    private static final int DITHER_FRAMES = 1024;

    private final Path name;
    private final AudioInfo info;
    private final Output output;
    private final Tags tags;
    private final List<String> lostTags;
    private final Encoder encoder;
    private final PcmCodec codec;
    private final ByteBuffer pending = ByteBuffer.allocate(BUFFER_BYTES);
    private final SplittableRandom random = new SplittableRandom(1);
    private float @Nullable [][] dithered;
    private @Nullable Limited limited;
    private @Nullable IOException failure;

    private AudioWriter(Path name, Output output, FileFormat format, AudioInfo info, Tags given, OptionalInt bitrate)
            throws IOException {
        this.name = name;
        this.info = info;
        this.output = output;
        codec = new PcmCodec(info.encoding(), info.channels());
        tags = given.forFormat(format.name());
        lostTags = given.lostIn(format.name());
        try {
            for (Tags.Block block : blocks(Tags.Place.BEFORE_FILE)) {
                output.prepend(block.data());
            }
            encoder = format.encoder(output, info, tags, bitrate);
        } catch (IOException | RuntimeException | Error e) {
            output.close();
            throw e;
        }
    }

    /**
     * Starts a file of the format that its extension names, and otherwise WAV, which becomes RF64 past 4 GB. FLAC takes
     * {@code polyband-formats}; MP3, Ogg, Opus and M4A take {@code ffmpeg} too. A name that promises another audio format
     * is refused. The name {@code -} is WAV on standard output.
     */
    public static AudioWriter create(Path file, AudioInfo info) throws IOException {
        return create(file, info, Tags.NONE);
    }

    /** Starts a file with tags. {@link #warnings} names those that its format cannot hold. */
    public static AudioWriter create(Path file, AudioInfo info, Tags tags) throws IOException {
        return create(file, info, tags, OptionalInt.empty(), null, false);
    }

    /**
     * Starts a file that can be made again from another, as a decode can. It is marked so, and a later job may replace it unasked;
     * see {@link #checkReplaceable}. If it is new, a group or others who may not read its source may not open it.
     */
    public static AudioWriter derive(Path source, Path file, AudioInfo info) throws IOException {
        return create(file, info, Tags.NONE, OptionalInt.empty(), source, true);
    }

    /**
     * Starts a file that holds the sound of others but cannot be made again from them, as a recording cannot. If it is new, a group
     * or others who may not read all its sources may not open it.
     */
    public static AudioWriter record(List<Path> sources, Path file, AudioInfo info) throws IOException {
        Path source;
        try {
            source = Audience.mostGuarded(sources, StagedFile.realPath(file));
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
        return create(file, info, Tags.NONE, OptionalInt.empty(), source, false);
    }

    /**
     * Throws if audio written over a file might destroy an only copy. That spares an output that Polyband derived from another
     * file, and that nothing has changed since. A writer itself replaces whatever it is told to.
     */
    public static void checkReplaceable(Path file) throws IOException {
        if (!Input.isStandard(file) && AudioFiles.isOriginal(file)) {
            throw new IOException(file
                    + " may be the only copy of what it holds, so it is left as it is; name another output, or add -y");
        }
    }

    static AudioWriter create(
            Path file, AudioInfo info, Tags tags, OptionalInt bitrate, @Nullable Path source, boolean derived)
            throws IOException {
        FileFormat format = format(file, AudioFiles.extension(file));
        try {
            return new AudioWriter(file, new Output(file, source, derived), format, info, tags, bitrate);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    /**
     * Starts a file on a stream, which closing the writer closes. A stream cannot go back, so a WAV, AIFF or FLAC header
     * says that the length is unknown.
     *
     * @param extension names the format, such as {@code "wav"}
     */
    public static AudioWriter create(OutputStream stream, String extension, AudioInfo info, Tags tags)
            throws IOException {
        Path name = Path.of("the stream");
        String word = extension.replaceFirst("^\\.", "").toLowerCase(Locale.ROOT);
        FileFormat format = format(name, word);
        if (!format.extensions().contains(word)) {
            throw new IllegalArgumentException("there is no format with the extension " + extension);
        }
        try {
            return new AudioWriter(name, new Output(stream), format, info, tags, OptionalInt.empty());
        } catch (IOException e) {
            throw FileErrors.cannotWrite(name, e);
        }
    }

    static FileFormat format(Path name, String extension) throws IOException {
        Optional<FileFormat> format = Formats.forWriting(extension);
        if (format.isPresent()) {
            return format.get();
        }
        String message = "cannot write " + name + ": " + Formats.whyNotWritable(extension);
        if (extension.equals("flac")) {
            throw new IOException(message);
        }
        throw new IllegalArgumentException(message);
    }

    /** Returns the encoding in which a file of this name best holds the given one: for FLAC, 24 bits at most. */
    public static Encoding nearest(Path file, Encoding encoding) {
        return Formats.forWriting(AudioFiles.extension(file))
                .map(format -> format.nearest(encoding))
                .orElse(encoding);
    }

    private List<Tags.Block> blocks(Tags.Place place) {
        return tags.blocks().stream().filter(block -> block.place() == place).toList();
    }

    /** From now on adds triangular noise of one step either way before rounding to integers. */
    public AudioWriter dither() {
        dithered = info.encoding().isFloat() ? null : new float[info.channels()][DITHER_FRAMES];
        return this;
    }

    /**
     * From now on turns the audio down around samples that are beyond an integer encoding, and says so in {@link #warnings}. All other
     * samples stay as they are. The latest 5 ms wait for what follows, also at a {@link #checkpoint}.
     */
    public AudioWriter limitOvers() {
        if (limited == null && !info.encoding().isFloat()) {
            Limiter limiter = Limiter.ofOvers(info.sampleRateHz(), info.channels(), info.encoding());
            limited = new Limited(limiter, info.channels(), this::append);
        }
        return this;
    }

    /** Ends the audio, and returns the most that {@link #limitOvers} took off it, in dB. */
    double finishLimiting() throws IOException {
        return limited == null ? 0 : limited.finish();
    }

    /** Appends samples from one array a channel. Integers saturate, unless they are limited; NaN and infinity become silence. */
    public void write(float[][] audio, int offset, int length) throws IOException {
        Checks.audio(audio, info.channels(), offset, length);
        requireSound();
        if (limited == null) {
            append(audio, offset, length);
        } else {
            limited.write(audio, offset, length);
        }
    }

    private void append(float[][] audio, int offset, int length) throws IOException {
        try {
            if (dithered == null) {
                pack(audio, offset, length);
            } else {
                writeDithered(audio, offset, length, dithered);
            }
        } catch (IOException e) {
            failure = e;
            throw FileErrors.cannotWrite(name, e);
        }
    }

    /** After a failure, nobody knows how much was written. */
    private void requireSound() throws IOException {
        if (failure != null) {
            throw FileErrors.cannotWrite(name, failure);
        }
    }

    private void writeDithered(float[][] audio, int offset, int length, float[][] scratch) throws IOException {
        double step = Math.scalb(1.0, 1 - info.encoding().bits());
        for (int done = 0; done < length; done += DITHER_FRAMES) {
            int count = Math.min(DITHER_FRAMES, length - done);
            for (int n = 0; n < count; n++) {
                for (int channel = 0; channel < audio.length; channel++) {
                    scratch[channel][n] = (float) (audio[channel][offset + done + n]
                            + step * (random.nextDouble() + random.nextDouble() - 1));
                }
            }
            pack(scratch, 0, count);
        }
    }

    private void pack(float[][] audio, int offset, int length) throws IOException {
        for (int done = 0, count; done < length; done += count) {
            if (pending.remaining() < codec.frameBytes()) {
                drain();
            }
            count = Math.min(length - done, pending.remaining() / codec.frameBytes());
            codec.encode(audio, offset + done, count, pending.slice().order(ByteOrder.LITTLE_ENDIAN));
            pending.position(pending.position() + count * codec.frameBytes());
        }
    }

    private void drain() throws IOException {
        encoder.write(pending.array(), pending.position());
        pending.clear();
    }

    /** Returns how many samples were beyond the range of the integer encoding. */
    public long clippedSamples() {
        // A limited sample saturates only by the step that lies between the highest integer and 1.
        return limited == null ? codec.clipped() : 0;
    }

    /** Returns how many samples were NaN or infinite. */
    public long nonFiniteSamples() {
        return codec.nonFinite();
    }

    /** Returns a line for each way in which the format could not hold what it was given: tags, a rate, a layout, peaks. */
    public List<String> warnings() {
        List<String> lines = new ArrayList<>(encoder.remarks());
        if (!lostTags.isEmpty()) {
            lines.add("lacks what could not be carried over: " + String.join(", ", lostTags));
        }
        if (limited != null && limited.mostReductionDb() > 0) {
            lines.add(String.format(
                    Locale.ROOT,
                    "would have gone beyond full scale, so the limiter turned all channels down by up to %.2f dB",
                    Math.max(0.01, limited.mostReductionDb())));
        }
        return lines.stream().map(line -> name + " " + line).toList();
    }

    /** Finishes the file and puts it in place. */
    public void commit() throws IOException {
        requireSound();
        finishLimiting();
        try {
            drain();
            encoder.finish();
            for (Tags.Block block : blocks(Tags.Place.AFTER_FILE)) {
                output.append(ByteBuffer.wrap(block.data()));
            }
            output.commit();
        } catch (IOException e) {
            failure = e;
            throw FileErrors.cannotWrite(name, e);
        }
    }

    /**
     * Puts what was written so far in place as a whole file, and goes on. For recordings, which a crash must not lose. A
     * lossy format refuses it.
     */
    public void checkpoint() throws IOException {
        requireSound();
        try {
            drain();
            encoder.checkpoint();
            output.publish();
        } catch (IOException e) {
            failure = e;
            throw FileErrors.cannotWrite(name, e);
        }
    }

    @Override
    public void close() throws IOException {
        try (output) {
            encoder.close();
        }
    }
}
