package dev.polyband.live;

import dev.polyband.Encoding;
import dev.polyband.StreamSettings;
import dev.polyband.internal.stream.PcmCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/** One open javax.sound line, moving one block of floats at a time. One thread uses it; any may close it. */
final class Port implements AutoCloseable {
    /** javax.sound has no float lines. */
    private static final List<Encoding> BEST_FIRST = List.of(Encoding.S32, Encoding.S24, Encoding.S16);

    private final String label;
    private final DataLine line;
    private final PcmCodec codec;
    private final int block;
    private final byte[] bytes;
    private final ByteBuffer view;
    private final byte[] silence;

    private Port(String label, DataLine line, Encoding encoding, StreamSettings settings) {
        this.label = label;
        this.line = line;
        codec = new PcmCodec(encoding, settings.channels());
        block = settings.maxBlock();
        bytes = new byte[block * codec.frameBytes()];
        view = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        silence = new byte[Math.max(0, bufferFrames() - block) * codec.frameBytes()];
    }

    /** Opens a line at the greatest depth that the device takes. */
    static Port open(Mixer mixer, Direction direction, StreamSettings settings, int bufferFrames) throws IOException {
        String label = direction.word + " device '" + Mixers.name(mixer) + "'";
        Exception refusal = null;
        for (Encoding encoding : BEST_FIRST) {
            AudioFormat format = new AudioFormat(
                    (float) settings.sampleRateHz(),
                    encoding.bits(),
                    settings.channels(),
                    /* signed= */ true,
                    /* bigEndian= */ false);
            try {
                Line line = mixer.getLine(new DataLine.Info(direction.lineClass, format));
                int bufferBytes = bufferFrames * format.getFrameSize();
                switch (direction) {
                    case INPUT -> ((TargetDataLine) line).open(format, bufferBytes);
                    case OUTPUT -> ((SourceDataLine) line).open(format, bufferBytes);
                }
                return new Port(label, (DataLine) line, encoding, settings);
            } catch (LineUnavailableException | IllegalArgumentException e) {
                refusal = e;
            }
        }
        throw new IOException(
                "cannot open the " + label + " with " + settings.channels() + " channels at "
                        + Math.round(settings.sampleRateHz())
                        + " Hz; it is busy, or needs another rate or channel count",
                refusal);
    }

    void start() {
        line.start();
    }

    /** Returns the size that the device really gave its buffer. */
    int bufferFrames() {
        return line.getBufferSize() / codec.frameBytes();
    }

    /**
     * Returns the frames that could move without waiting. javax.sound repairs dropouts silently; the only sign of one is
     * that this reaches {@link #bufferFrames}.
     */
    int availableFrames() {
        return line.available() / codec.frameBytes();
    }

    /** Waits for a block from an input. */
    void read(float[][] audio) throws IOException {
        requireWhole(((TargetDataLine) line).read(bytes, 0, bytes.length), bytes.length);
        codec.decode(view, audio, 0, block);
    }

    /** Waits until an output has taken a block. */
    void write(float[][] audio) throws IOException {
        codec.encode(audio, 0, block, view);
        requireWhole(((SourceDataLine) line).write(bytes, 0, bytes.length), bytes.length);
    }

    /** Fills an empty output with silence, but for one block. That is the cushion against late blocks. */
    void prime() throws IOException {
        requireWhole(((SourceDataLine) line).write(silence, 0, silence.length), silence.length);
    }

    long clippedSamples() {
        return codec.clipped();
    }

    private void requireWhole(int moved, int wanted) throws IOException {
        if (moved < wanted) {
            throw stopped();
        }
    }

    IOException stopped() {
        return new IOException("the " + label + " stopped; check that it is still connected");
    }

    /** Also releases a thread that waits on the line, which an interrupt would not. */
    @Override
    public void close() {
        line.stop();
        line.close();
    }
}
