package dev.polyband.io;

import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import dev.polyband.internal.stream.PcmCodec;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Streams floats to a WAV file of up to 4 GB, in constant memory. The file appears only on {@link #commit} or {@link
 * #checkpoint}; closing without either leaves whatever was there. For one thread at a time.
 */
public final class AudioWriter implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Pattern OTHER_FORMATS =
            Pattern.compile("(?is).*\\.(aac|aifc|aiff?|au|caf|flac|m4a|mp[234]|og[ag]|opus|wma)");

    private final Path file;
    private final AudioInfo info;
    private final StagedFile staged;
    private final PcmCodec codec;
    private final ByteBuffer encoded = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private final ByteBuffer pending = ByteBuffer.allocate(2 * BUFFER_BYTES);
    private long frames;

    private AudioWriter(Path file, AudioInfo info) throws IOException {
        this.file = file;
        this.info = info;
        codec = new PcmCodec(info.encoding(), info.channels());
        staged = new StagedFile(file);
        pending.put(WavHeader.of(info, 0));
    }

    /** Starts a file. A name that promises another audio format is refused. */
    public static AudioWriter create(Path file, AudioInfo info) throws IOException {
        if (OTHER_FORMATS.matcher(file.toString()).matches()) {
            throw new IllegalArgumentException("cannot write " + file + ": the output is WAV, so name it .wav");
        }
        try {
            return new AudioWriter(file, info);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    /** Appends samples from one array a channel. Integers saturate; NaN and infinity become silence. */
    public void write(float[][] audio, int offset, int length) throws IOException {
        Checks.audio(audio, info.channels(), offset, length);
        try {
            if ((frames + length) * codec.frameBytes() > WavHeader.MAX_DATA_BYTES) {
                throw new IOException("a WAV file holds at most 4 GB; split the audio or use fewer bits");
            }
            int done = 0;
            while (done < length) {
                int count = Math.min(length - done, BUFFER_BYTES / codec.frameBytes());
                codec.encode(audio, offset + done, count, encoded.clear());
                pending.put(encoded.limit(count * codec.frameBytes()));
                if (pending.position() >= BUFFER_BYTES) {
                    drain();
                }
                done += count;
            }
            frames += length;
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    /** Returns how many samples were beyond the range of the integer encoding. */
    public long clippedSamples() {
        return codec.clipped();
    }

    /** Returns how many samples were NaN or infinite. */
    public long nonFiniteSamples() {
        return codec.nonFinite();
    }

    /** Finishes the file and puts it in place. */
    public void commit() throws IOException {
        try {
            if (frames * codec.frameBytes() % 2 != 0) {
                pending.put((byte) 0); // Chunks have even sizes.
            }
            writeHeader();
            staged.commit();
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    /** Puts what was written so far in place as a whole file, and goes on. For recordings, which a crash must not lose. */
    public void checkpoint() throws IOException {
        try {
            writeHeader();
            staged.publish();
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    private void writeHeader() throws IOException {
        drain();
        ByteBuffer header = WavHeader.of(info, frames);
        while (header.hasRemaining()) {
            staged.channel().write(header, header.position());
        }
    }

    private void drain() throws IOException {
        pending.flip();
        while (pending.hasRemaining()) {
            staged.channel().write(pending);
        }
        pending.clear();
    }

    @Override
    public void close() throws IOException {
        staged.close();
    }
}
