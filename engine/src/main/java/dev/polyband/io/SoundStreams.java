package dev.polyband.io;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.internal.stream.FaultLog;
import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.io.internal.pcm.RawPcm;
import dev.polyband.io.internal.render.Alignment;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.jspecify.annotations.Nullable;

/**
 * Adapters to and from javax.sound's {@link AudioInputStream}. Closing an adapter closes what it was made from.
 *
 * <pre>{@code
 * AudioReader reader = SoundStreams.reader(AudioSystem.getAudioInputStream(file));
 * Engine engine = new Engine(bank, StreamSettings.of(reader.info().sampleRateHz(), reader.info().channels()), effect);
 * AudioInputStream processed = SoundStreams.stream(reader, engine);
 * }</pre>
 */
public final class SoundStreams {
    private static final int BLOCK = 256;

    private SoundStreams() {}

    /** Reads a stream of integers, floats, A-law or mu-law, in either byte order. */
    public static AudioReader reader(AudioInputStream stream) {
        AudioFormat format = stream.getFormat();
        Input input = Input.of(stream);
        RawPcm pcm = new RawPcm(
                format.getEncoding().toString(),
                format.getFrameSize() / Math.max(1, format.getChannels()),
                format.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return new AudioReader(
                Path.of("the stream"),
                input,
                new Formats.Opened(
                        "",
                        true,
                        pcm.decoder(
                                input,
                                Math.round(format.getSampleRate()),
                                format.getChannels(),
                                stream.getFrameLength())));
    }

    /** Returns a reader's audio as little-endian PCM, in the reader's encoding. */
    public static AudioInputStream stream(AudioReader reader) {
        return adapt(reader, null);
    }

    /**
     * Returns a reader's audio after an engine, which must be new or reset. The engine's delay is removed, so the result is
     * as long as the input and lines up with it. Integers saturate. An exception from a processor fails the reading,
     * and closing the stream releases the engine.
     */
    public static AudioInputStream stream(AudioReader reader, Engine engine) {
        if (engine.settings().channels() != reader.info().channels()
                || engine.settings().outputChannels() != reader.info().channels()
                || engine.settings().sampleRateHz() != reader.info().sampleRateHz()) {
            throw new IllegalArgumentException(
                    "the engine must have the audio's " + reader.info().channels() + " channels and "
                            + reader.info().sampleRateHz() + " Hz");
        }
        return adapt(reader, engine);
    }

    private static AudioInputStream adapt(AudioReader reader, @Nullable Engine engine) {
        AudioInfo info = reader.info();
        int bits = info.encoding().bits();
        AudioFormat format = new AudioFormat(
                info.encoding().isFloat()
                        ? AudioFormat.Encoding.PCM_FLOAT
                        : info.encoding() == Encoding.U8
                                ? AudioFormat.Encoding.PCM_UNSIGNED
                                : AudioFormat.Encoding.PCM_SIGNED,
                info.sampleRateHz(),
                bits,
                info.channels(),
                info.channels() * bits / 8,
                info.sampleRateHz(),
                false);
        long frames = reader.framesLeft().orElse(AudioSystem.NOT_SPECIFIED);
        return new AudioInputStream(new Rendering(reader, engine), format, frames);
    }

    /** Bytes that are made a block at a time. */
    private static final class Rendering extends InputStream {
        private final ByteBuffer ready;
        private final AudioReader reader;
        private final @Nullable Engine engine;
        private final PcmCodec codec;
        private final float[][] audio;
        private final Alignment alignment;

        Rendering(AudioReader reader, @Nullable Engine engine) {
            this.reader = reader;
            this.engine = engine;
            codec = new PcmCodec(reader.info().encoding(), reader.info().channels());
            ready = ByteBuffer.allocate(BLOCK * codec.frameBytes())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .limit(0);
            audio = new float[reader.info().channels()][BLOCK];
            alignment = new Alignment(engine == null ? 0 : engine.latencySamples());
        }

        private boolean hasMore() throws IOException {
            while (!ready.hasRemaining()) {
                int length = alignment.pad(audio, reader.read(audio, 0, BLOCK));
                if (engine != null) {
                    engine.process(audio, audio, 0, length);
                    FaultLog.requireNoException(engine.faults());
                }
                if (length == 0) {
                    return false;
                }
                int dropped = alignment.drop(length);
                codec.encode(audio, dropped, length - dropped, ready.clear());
                ready.limit((length - dropped) * codec.frameBytes());
            }
            return true;
        }

        @Override
        public int read() throws IOException {
            return hasMore() ? ready.get() & 0xff : -1;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (length > 0 && !hasMore()) {
                return -1;
            }
            int count = Math.min(length, ready.remaining());
            ready.get(bytes, offset, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            if (engine != null) {
                engine.release();
            }
            reader.close();
        }
    }
}
