package dev.polyband.io.internal.render;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.ScratchFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/** Keeps audio in a temporary file. All of it is written before any is played. */
public final class Spool implements Sink, Replay, Closeable {
    private final ScratchFile scratch = new ScratchFile();
    private final RandomAccessFile file = new RandomAccessFile(scratch.path().toFile(), "rw");
    private final float[][] block;
    private final int blockFrames;
    private final byte[] bytes;

    /** The last block, a channel after another, which stays in memory until it is full. */
    private final FloatBuffer last;

    private long fullBlocks;
    private int lastFrames;

    public Spool(int channels) throws IOException {
        block = Sink.block(channels);
        blockFrames = block[0].length;
        bytes = new byte[Float.BYTES * channels * blockFrames];
        last = floats(bytes);
    }

    private static FloatBuffer floats(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asFloatBuffer();
    }

    @Override
    public void write(float[][] audio, int offset, int length) throws IOException {
        for (int done = 0, count; done < length; done += count) {
            count = Math.min(length - done, blockFrames - lastFrames);
            for (int c = 0; c < audio.length; c++) {
                last.put(c * blockFrames + lastFrames, audio[c], offset + done, count);
            }
            lastFrames += count;
            if (lastFrames == blockFrames) {
                store();
            }
        }
    }

    private void store() throws IOException {
        try {
            file.write(bytes);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(scratch.path(), e);
        }
        fullBlocks++;
        lastFrames = 0;
    }

    @Override
    public void play(Sink sink) throws IOException {
        byte[] stored = new byte[bytes.length];
        file.seek(0);
        for (long i = 0; i < fullBlocks; i++) {
            file.readFully(stored);
            play(floats(stored), blockFrames, sink);
        }
        play(last, lastFrames, sink);
    }

    private void play(FloatBuffer samples, int frames, Sink sink) throws IOException {
        for (int c = 0; c < block.length; c++) {
            samples.get(c * blockFrames, block[c], 0, frames);
        }
        sink.write(block, 0, frames);
    }

    @Override
    public void close() throws IOException {
        try (scratch) {
            file.close();
        }
    }
}
