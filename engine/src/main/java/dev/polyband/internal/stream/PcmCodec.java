package dev.polyband.internal.stream;

import dev.polyband.Encoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Converts between interleaved bytes, in a heap buffer's byte order, and one float array a channel. Integers are scaled by
 * a power of two, so they survive a round trip. For one thread at a time; it allocates nothing.
 */
public final class PcmCodec {
    /** Adding this rounds a value to the nearest integer, which the low bits of the sum then hold. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int TILE_BYTES = 16_384;

    private final Encoding encoding;
    private final int sampleBytes;
    private final int frameBytes;

    /** The frames to convert at once. Each channel walks all their bytes, which should stay in the first-level cache. */
    private final int tile;

    private final long limit;
    private final double fullScale;
    private final @Nullable StereoCodec stereo;
    private long clipped;
    private long nonFinite;

    public PcmCodec(Encoding encoding, int channels) {
        this(encoding, channels, encoding.bits() / 8);
    }

    /** {@code sampleBytes} may exceed the encoding's size where little-endian samples are padded at the top. */
    public PcmCodec(Encoding encoding, int channels, int sampleBytes) {
        this.encoding = encoding;
        this.sampleBytes = sampleBytes;
        frameBytes = channels * sampleBytes;
        tile = Math.min(StereoCodec.MOST_FRAMES, Math.max(16, TILE_BYTES / frameBytes));
        fullScale = Math.scalb(1.0, encoding.bits() - 1);
        limit = (long) fullScale;
        stereo = channels == 2 && sampleBytes == encoding.bits() / 8 ? stereo(encoding) : null;
    }

    private static @Nullable StereoCodec stereo(Encoding encoding) {
        return switch (encoding) {
            case S16 -> new Stereo16();
            case S24 -> new Stereo24();
            case F32 -> new StereoFloat();
            default -> null;
        };
    }

    public int frameBytes() {
        return frameBytes;
    }

    /** Returns how many samples {@link #encode} had to saturate. */
    public long clipped() {
        return clipped;
    }

    /** Returns how many samples were NaN or infinite, and became silence. */
    public long nonFinite() {
        return nonFinite;
    }

    /** Reads frames from the start of the buffer. */
    public void decode(ByteBuffer bytes, float[][] audio, int offset, int frames) {
        for (int done = 0; done < frames; done += tile) {
            int count = Math.min(tile, frames - done);
            if (stereo == null
                    || bytes.order() != ByteOrder.LITTLE_ENDIAN
                    || !stereo.decode(
                            bytes.array(), bytes.arrayOffset() + done * frameBytes, audio, offset + done, count)) {
                decodeEach(bytes, done * frameBytes, audio, offset + done, count);
            }
        }
    }

    private void decodeEach(ByteBuffer bytes, int at, float[][] audio, int offset, int frames) {
        float scale = (float) (1 / fullScale);
        for (int channel = 0; channel < audio.length; channel++) {
            float[] samples = audio[channel];
            int first = at + channel * sampleBytes;
            switch (encoding) {
                case S16 -> decode16(bytes, first, samples, offset, frames);
                case S24 -> decode24(bytes, first, samples, offset, frames);
                case F32 -> {
                    for (int n = 0; n < frames; n++) {
                        samples[offset + n] = finite(bytes.getFloat(first + n * frameBytes));
                    }
                }
                default -> {
                    for (int n = 0; n < frames; n++) {
                        samples[offset + n] = decodeRare(bytes, first + n * frameBytes, scale);
                    }
                }
            }
        }
    }

    // The common encodings work on the array itself, which is several times as fast as the buffer's methods.

    private void decode16(ByteBuffer bytes, int first, float[] samples, int offset, int frames) {
        byte[] array = bytes.array();
        int up = significance(bytes);
        int at = bytes.arrayOffset() + lowestByte(bytes, first, 2);
        for (int n = offset; n < offset + frames; n++, at += frameBytes) {
            int value = (array[at + up] << 8) | (array[at] & 0xff);
            samples[n] = Float.intBitsToFloat(Float.floatToRawIntBits(Stereo16.BIAS_16) + value) - Stereo16.BIAS_16;
        }
    }

    private void decode24(ByteBuffer bytes, int first, float[] samples, int offset, int frames) {
        byte[] array = bytes.array();
        int up = significance(bytes);
        int at = bytes.arrayOffset() + lowestByte(bytes, first, 3);
        for (int n = offset; n < offset + frames; n++, at += frameBytes) {
            samples[n] = ((array[at + 2 * up] << 16) | ((array[at + up] & 0xff) << 8) | (array[at] & 0xff)) * 0x1p-23f;
        }
    }

    private float decodeRare(ByteBuffer bytes, int at, float scale) {
        return encoding == Encoding.U8
                ? ((bytes.get(at) & 0xff) - 128) * scale
                : encoding == Encoding.S32 ? bytes.getInt(at) * scale : finite((float) bytes.getDouble(at));
    }

    /** Writes frames to the start of the buffer. Integers are rounded to nearest and saturate. */
    public void encode(float[][] audio, int offset, int frames, ByteBuffer bytes) {
        for (int done = 0; done < frames; done += tile) {
            int count = Math.min(tile, frames - done);
            if (stereo == null
                    || bytes.order() != ByteOrder.LITTLE_ENDIAN
                    || !stereo.encode(
                            audio, offset + done, count, bytes.array(), bytes.arrayOffset() + done * frameBytes)) {
                encodeEach(audio, offset + done, count, bytes, done * frameBytes);
            }
        }
    }

    private void encodeEach(float[][] audio, int offset, int frames, ByteBuffer bytes, int at) {
        for (int channel = 0; channel < audio.length; channel++) {
            float[] samples = audio[channel];
            int first = at + channel * sampleBytes;
            switch (encoding) {
                case S16 -> encode16(samples, offset, frames, bytes, first);
                case S24 -> encode24(samples, offset, frames, bytes, first);
                case F32 -> {
                    for (int n = 0; n < frames; n++) {
                        bytes.putFloat(first + n * frameBytes, finite(samples[offset + n]));
                    }
                }
                default -> {
                    for (int n = 0; n < frames; n++) {
                        encodeRare(samples[offset + n], bytes, first + n * frameBytes);
                    }
                }
            }
        }
    }

    private void encode16(float[] samples, int offset, int frames, ByteBuffer bytes, int first) {
        byte[] array = bytes.array();
        int up = significance(bytes);
        int at = bytes.arrayOffset() + lowestByte(bytes, first, 2);
        for (int n = offset; n < offset + frames; n++, at += frameBytes) {
            int value =
                    Float.floatToRawIntBits(samples[n] + Stereo16.BIAS_16) - Float.floatToRawIntBits(Stereo16.BIAS_16);
            if (value != (short) value) {
                value = saturate(samples[n]);
            }
            array[at] = (byte) value;
            array[at + up] = (byte) (value >> 8);
        }
    }

    private void encode24(float[] samples, int offset, int frames, ByteBuffer bytes, int first) {
        byte[] array = bytes.array();
        int up = significance(bytes);
        int at = bytes.arrayOffset() + lowestByte(bytes, first, 3);
        for (int n = offset; n < offset + frames; n++, at += frameBytes) {
            int value = quantize(samples[n]);
            array[at] = (byte) value;
            array[at + up] = (byte) (value >> 8);
            array[at + 2 * up] = (byte) (value >> 16);
        }
    }

    private void encodeRare(float sample, ByteBuffer bytes, int at) {
        switch (encoding) {
            case U8 -> bytes.put(at, (byte) (quantize(sample) + 128));
            case S32 -> bytes.putInt(at, quantize(sample));
            default -> bytes.putDouble(at, finite(sample));
        }
    }

    private float finite(float sample) {
        if (Float.isFinite(sample)) {
            return sample;
        }
        nonFinite++;
        return 0;
    }

    private int quantize(float sample) {
        long rounded = Double.doubleToRawLongBits(sample * fullScale + ROUNDER) - Double.doubleToRawLongBits(ROUNDER);
        return rounded >= -limit && rounded < limit ? (int) rounded : saturate(sample);
    }

    private int saturate(float sample) {
        if (finite(sample) == 0) {
            return 0;
        }
        clipped++;
        return (int) (sample < 0 ? -limit : limit - 1);
    }

    /** Returns the step from a sample's byte to the next more significant one. */
    private static int significance(ByteBuffer bytes) {
        return bytes.order() == ByteOrder.LITTLE_ENDIAN ? 1 : -1;
    }

    private static int lowestByte(ByteBuffer bytes, int first, int size) {
        return first + (bytes.order() == ByteOrder.LITTLE_ENDIAN ? 0 : size - 1);
    }
}
