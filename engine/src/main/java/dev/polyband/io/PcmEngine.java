package dev.polyband.io;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.internal.stream.WarmShape;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Runs an {@link Engine} on interleaved PCM bytes, as sockets, sound cards and codecs give them.
 *
 * <pre>{@code
 * Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), EffectChain.of("denoise"));
 * PcmEngine pcm = new PcmEngine(engine, Encoding.S16, ByteOrder.LITTLE_ENDIAN);
 * pcm.warmUp();
 * byte[] packet = new byte[480 * pcm.frameBytes()];
 * pcm.process(packet, 0, packet.length); // in place
 * }</pre>
 *
 * <p>A frame here is one sample of every channel. The output has the input's encoding; integers are rounded to nearest and
 * saturate. Use it from one thread at a time, like its engine. After {@link #warmUp}, processing allocates nothing.
 */
public final class PcmEngine {
    private static final int WARM_UP_CALLS = 20_000;
    private static final int WARM_UP_FRAMES = 64;

    private final Engine engine;
    private final Encoding encoding;
    private final PcmCodec codec;
    private final float[][] audio;
    private final ByteBuffer chunk;
    private final PcmCodec sideCodec;
    private final float[][] side;
    private final ByteBuffer sideChunk;

    /** Takes the channels and the rate from the engine. The byte order of buffers that are passed later is ignored. */
    public PcmEngine(Engine engine, Encoding encoding, ByteOrder order) {
        this.engine = engine;
        this.encoding = encoding;
        int channels = engine.settings().channels();
        codec = new PcmCodec(encoding, channels);
        audio = new float[channels][engine.settings().maxBlock()];
        chunk = ByteBuffer.allocate(audio[0].length * frameBytes()).order(Objects.requireNonNull(order));
        if (engine.settings().outputChannels() != channels) {
            throw new IllegalArgumentException(
                    "the engine must have as many outputs as inputs, since the bytes keep their layout");
        }
        side = new float[engine.settings().sideChannels()][audio[0].length];
        sideCodec = new PcmCodec(encoding, Math.max(1, side.length));
        sideChunk = ByteBuffer.allocate(side.length == 0 ? 0 : audio[0].length * sideCodec.frameBytes())
                .order(order);
    }

    public Engine engine() {
        return engine;
    }

    /** Returns the bytes of one frame. */
    public int frameBytes() {
        return codec.frameBytes();
    }

    /** Returns how many output samples have saturated so far. */
    public long clippedSamples() {
        return codec.clipped();
    }

    /** Returns how many float input samples were NaN or infinite, and were taken as silence before the engine saw them. */
    public long nonFiniteSamples() {
        return codec.nonFinite() + sideCodec.nonFinite();
    }

    /** Processes a whole number of frames in place. */
    public void process(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (length % frameBytes() != 0) {
            throw new IllegalArgumentException(length + " bytes are not a whole number of frames of " + frameBytes());
        }
        for (int done = 0; done < length; done += chunk.capacity()) {
            int count = Math.min(chunk.capacity(), length - done);
            System.arraycopy(bytes, offset + done, chunk.array(), 0, count);
            processChunk(count / frameBytes());
            System.arraycopy(chunk.array(), 0, bytes, offset + done, count);
        }
    }

    /**
     * Processes a whole array of frames in place, with as many frames of the side input, in the same encoding. The other
     * methods give a side input silence.
     */
    public void process(byte[] bytes, byte[] sideBytes) {
        int frames = bytes.length / frameBytes();
        int sideFrameBytes = sideCodec.frameBytes();
        if (side.length == 0
                || bytes.length % frameBytes() != 0
                || sideBytes.length != (long) frames * sideFrameBytes) {
            throw new IllegalArgumentException(
                    bytes.length + " and " + sideBytes.length + " bytes are not equally many whole frames of "
                            + audio.length + " channels and " + side.length + " side channels");
        }
        for (int done = 0; done < frames; done += audio[0].length) {
            int count = Math.min(audio[0].length, frames - done);
            System.arraycopy(bytes, done * frameBytes(), chunk.array(), 0, count * frameBytes());
            System.arraycopy(sideBytes, done * sideFrameBytes, sideChunk.array(), 0, count * sideFrameBytes);
            codec.decode(chunk, audio, 0, count);
            sideCodec.decode(sideChunk, side, 0, count);
            engine.process(audio, side, audio, 0, count);
            codec.encode(audio, 0, count, chunk);
            System.arraycopy(chunk.array(), 0, bytes, done * frameBytes(), count * frameBytes());
        }
    }

    /**
     * Processes as many whole frames as the input holds and the output has room for, and moves both positions past them.
     * A part of a frame stays in the input. The buffers may be direct, and may be the same one.
     *
     * @return the frames processed
     */
    public int process(ByteBuffer input, ByteBuffer output) {
        if (output.isReadOnly()) {
            throw new IllegalArgumentException("the output buffer is read-only");
        }
        int frames = Math.min(input.remaining(), output.remaining()) / frameBytes();
        int length = frames * frameBytes();
        int from = input.position();
        int to = output.position();
        for (int done = 0; done < length; done += chunk.capacity()) {
            int count = Math.min(chunk.capacity(), length - done);
            input.get(from + done, chunk.array(), 0, count);
            processChunk(count / frameBytes());
            output.put(to + done, chunk.array(), 0, count);
        }
        input.position(from + length);
        output.position(to + length);
        return frames;
    }

    /** Writes the {@link Engine#latencySamples} frames that are still inside, as {@link Engine#flush} does. */
    public void flush(byte[] output, int offset) {
        int length = Math.multiplyExact(engine.latencySamples(), frameBytes());
        Objects.checkFromIndexSize(offset, length, output.length);
        Arrays.fill(output, offset, offset + length, encoding == Encoding.U8 ? (byte) 0x80 : 0);
        process(output, offset, length);
        engine.release();
    }

    private void processChunk(int frames) {
        codec.decode(chunk, audio, 0, frames);
        engine.process(audio, audio, 0, frames);
        codec.encode(audio, 0, frames, chunk);
    }

    /** Warms up the conversions, and then the engine as {@link Engine#warmUp} does. */
    public void warmUp() {
        WarmShape.named("PCM " + encoding + chunk.order() + audio.length).once(this::rehearseConversions);
        engine.warmUp();
    }

    /** On a codec of its own, so that the counts stay those of the stream. Some of the blocks clip. */
    private void rehearseConversions() {
        PcmCodec spare = new PcmCodec(encoding, audio.length);
        ByteBuffer direct = ByteBuffer.allocateDirect(chunk.capacity());
        SplittableRandom random = new SplittableRandom(1);
        int frames = Math.min(WARM_UP_FRAMES, audio[0].length);
        for (int call = 0; call < WARM_UP_CALLS; call++) {
            audio[0][call % frames] = (float) random.nextDouble(-1, 1) * (call % 10 == 0 ? 4 : 1);
            spare.encode(audio, 0, frames, chunk);
            direct.put(0, chunk.array(), 0, frames * frameBytes()).get(0, chunk.array(), 0, frames * frameBytes());
            spare.decode(chunk, audio, 0, frames);
        }
    }
}
