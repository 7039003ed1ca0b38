package dev.polyband.live.internal.javasound;

import dev.polyband.Encoding;
import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.live.internal.ChannelMap;
import dev.polyband.live.internal.Channels;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;

/** One open javax.sound line, seen with the stream's channels. Any thread may close it. */
final class Port implements Line {
    /** javax.sound has no float lines. */
    private static final List<Integer> DEPTHS = List.of(32, 24, 16);

    /** A device, the format agreed with it, and the stream's channels that it serves. */
    record End(Device device, AudioFormat format, Channels stream) implements Opener {
        @Override
        public Line open(int block, int bufferFrames) throws IOException {
            return new Port(this, block, bufferFrames);
        }

        @Override
        public IOException stopped() {
            return device.stopped();
        }

        @Override
        public String toString() {
            return format.getChannels() + " ch " + format.getSampleSizeInBits() + " bit";
        }
    }

    /** A device and a direction. */
    record Device(Mixer mixer, Direction direction) {
        /** Returns the best format that the device really opens in: a place for each of the stream's channels before depth. */
        Optional<End> negotiate(int rateHz, Channels stream, int bufferFrames) {
            IntStream roomy = IntStream.of(stream.count(), 6, 8)
                    .filter(count -> channels(count).holds(stream));
            for (int count : IntStream.concat(roomy, IntStream.of(2, 1, 4, 6, 8, stream.count()))
                    .distinct()
                    .toArray()) {
                for (int bits : DEPTHS) {
                    for (boolean bigEndian : List.of(false, true)) {
                        AudioFormat format = new AudioFormat(rateHz, bits, count, /* signed= */ true, bigEndian);
                        try {
                            open(format, bufferFrames).close();
                            return Optional.of(new End(this, format, stream));
                        } catch (LineUnavailableException | IllegalArgumentException refused) {
                            // On to the next.
                        }
                    }
                }
            }
            return Optional.empty();
        }

        /** javax.sound passes channels on in the system's order, and does not tell what that is. */
        Channels channels(int count) {
            return mixer.getMixerInfo().getVendor().startsWith("ALSA") ? Channels.alsa(count) : Channels.usual(count);
        }

        private DataLine open(AudioFormat format, int bufferFrames) throws LineUnavailableException {
            DataLine line = (DataLine) mixer.getLine(new DataLine.Info(direction.lineClass, format));
            int bufferBytes = bufferFrames * format.getFrameSize();
            switch (direction) {
                case INPUT -> ((TargetDataLine) line).open(format, bufferBytes);
                case OUTPUT -> ((SourceDataLine) line).open(format, bufferBytes);
            }
            return line;
        }

        IOException refusal(String detail) {
            return new IOException("cannot open the " + this + detail);
        }

        IOException stopped() {
            return new IOException("the " + this + " stopped; check that it is still connected");
        }

        @Override
        public String toString() {
            return direction.word + " device '" + Mixers.name(mixer) + "'";
        }
    }

    private final Device device;
    private final DataLine line;
    private final PcmCodec codec;
    private final ChannelMap map;
    private final int block;
    private final int bufferFrames;
    private final float[][] deviceAudio;
    private final byte[] bytes;
    private final ByteBuffer view;
    private final byte[] silence;

    Port(End end, int block, int wantedBuffer) throws IOException {
        this.block = block;
        device = end.device;
        AudioFormat format = end.format;
        Channels own = device.channels(format.getChannels());
        map = device.direction == Direction.INPUT ? new ChannelMap(own, end.stream) : new ChannelMap(end.stream, own);
        try {
            line = device.open(format, wantedBuffer);
        } catch (LineUnavailableException | IllegalArgumentException e) {
            throw device.refusal("; another program has taken it");
        }
        codec = new PcmCodec(Encoding.valueOf("S" + format.getSampleSizeInBits()), format.getChannels());
        bufferFrames = line.getBufferSize() / codec.frameBytes();
        if (bufferFrames < block) {
            line.close();
            throw device.refusal(" for blocks of " + block + "; its buffer holds only " + bufferFrames + " frames");
        }
        deviceAudio = new float[format.getChannels()][block];
        bytes = new byte[block * codec.frameBytes()];
        view = ByteBuffer.wrap(bytes).order(format.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        silence = new byte[bufferFrames * codec.frameBytes()];
    }

    @Override
    public void start() {
        line.start();
    }

    @Override
    public int bufferFrames() {
        return bufferFrames;
    }

    @Override
    public int availableFrames() {
        return line.available() / codec.frameBytes();
    }

    @Override
    public void read(float[][] audio) throws IOException {
        requireWhole(((TargetDataLine) line).read(bytes, 0, bytes.length), bytes.length);
        codec.decode(view, deviceAudio, 0, block);
        map.copy(deviceAudio, audio, block);
    }

    @Override
    public void write(float[][] audio) throws IOException {
        map.copy(audio, deviceAudio, block);
        codec.encode(deviceAudio, 0, block, view);
        requireWhole(((SourceDataLine) line).write(bytes, 0, bytes.length), bytes.length);
    }

    @Override
    public void writeSilence(int frames) throws IOException {
        int length = frames * codec.frameBytes();
        requireWhole(((SourceDataLine) line).write(silence, 0, length), length);
    }

    @Override
    public long clippedSamples() {
        return codec.clipped();
    }

    private void requireWhole(int moved, int wanted) throws IOException {
        if (moved < wanted) {
            throw device.stopped();
        }
    }

    /** Also releases a thread that waits on the line, which an interrupt would not. */
    @Override
    public void close() {
        line.stop();
        line.close();
    }
}
