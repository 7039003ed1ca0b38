package dev.polyband.io;

import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.internal.stream.PcmCodec;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Streams a WAV file as floats, in constant memory. For one thread at a time. */
public final class AudioReader implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path file;
    private final FileChannel channel;
    private final WavParser.Header header;
    private final PcmCodec codec;
    private final ByteBuffer buffer;
    private final long statedFrames;
    private long framesRead;
    private boolean ended;

    private AudioReader(Path file, FileChannel channel) throws IOException {
        this.file = file;
        this.channel = channel;
        header = WavParser.parse(channel);
        codec = new PcmCodec(info().encoding(), info().channels(), header.sampleBytes());
        buffer = ByteBuffer.allocate(BUFFER_BYTES).order(header.order());
        statedFrames = header.dataBytes() / codec.frameBytes();
    }

    /** Opens a file, which is recognised by its content. */
    public static AudioReader open(Path file) throws IOException {
        try {
            FileChannel channel = FileChannel.open(file);
            try {
                return new AudioReader(file, channel);
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    public AudioInfo info() {
        return header.info();
    }

    /**
     * Reads into one array a channel. NaN and infinity become silence.
     *
     * @return the samples read a channel: fewer than {@code length} only at the end
     */
    public int read(float[][] audio, int offset, int length) throws IOException {
        Checks.audio(audio, info().channels(), offset, length);
        int done = 0;
        while (done < length && !ended) {
            int fitting = Math.min(length - done, BUFFER_BYTES / codec.frameBytes());
            buffer.clear().limit((int) Math.min(fitting, statedFrames - framesRead) * codec.frameBytes());
            try {
                WavParser.fill(channel, buffer);
            } catch (IOException e) {
                throw FileErrors.cannotRead(file, e);
            }
            int frames = buffer.position() / codec.frameBytes();
            codec.decode(buffer, audio, offset + done, frames);
            done += frames;
            framesRead += frames;
            ended = frames < fitting;
        }
        return done;
    }

    /** Reads all the rest into memory, as one array a channel. */
    public float[][] readAll() throws IOException {
        float[][] audio = new float[info().channels()][0];
        int length = 0;
        while (!ended) {
            int capacity = Math.addExact(length, Math.max(length / 2, 1 << 14));
            Arrays.setAll(audio, c -> Arrays.copyOf(audio[c], capacity));
            length += read(audio, length, capacity - length);
        }
        int total = length;
        Arrays.setAll(audio, c -> Arrays.copyOf(audio[c], total));
        return audio;
    }

    /** Returns a line for each kind of damage met so far. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (ended && header.sizeIsTrue() && framesRead < statedFrames) {
            warnings.add(file + " is cut short: it holds " + framesRead + " of its " + statedFrames + " frames");
        }
        if (codec.nonFinite() > 0) {
            warnings.add(codec.nonFinite() + " samples of " + file + " are NaN or infinite, and were read as silence");
        }
        return warnings;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
