package dev.polyband.internal.stream;

import dev.polyband.Encoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Converts between interleaved bytes, in the buffer's byte order, and one float array a channel. Integers are scaled by
 * a power of two, so they survive a round trip. For one thread at a time; it allocates nothing.
 */
public final class PcmCodec {
    private final Encoding encoding;
    private final int sampleBytes;
    private final int frameBytes;
    private final double fullScale;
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
        fullScale = Math.scalb(1.0, encoding.bits() - 1);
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
        float scale = (float) (1 / fullScale);
        for (int channel = 0; channel < audio.length; channel++) {
            float[] samples = audio[channel];
            int first = channel * sampleBytes;
            switch (encoding) {
                case S16 -> {
                    for (int n = 0; n < frames; n++) {
                        samples[offset + n] = bytes.getShort(first + n * frameBytes) * scale;
                    }
                }
                case S24 -> {
                    for (int n = 0; n < frames; n++) {
                        samples[offset + n] = get24(bytes, first + n * frameBytes) * scale;
                    }
                }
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

    private float decodeRare(ByteBuffer bytes, int at, float scale) {
        return encoding == Encoding.U8
                ? ((bytes.get(at) & 0xff) - 128) * scale
                : encoding == Encoding.S32 ? bytes.getInt(at) * scale : finite((float) bytes.getDouble(at));
    }

    /** Writes frames to the start of the buffer. Integers are rounded to nearest and saturate. */
    public void encode(float[][] audio, int offset, int frames, ByteBuffer bytes) {
        for (int channel = 0; channel < audio.length; channel++) {
            float[] samples = audio[channel];
            int first = channel * sampleBytes;
            switch (encoding) {
                case S16 -> {
                    for (int n = 0; n < frames; n++) {
                        bytes.putShort(first + n * frameBytes, (short) quantize(samples[offset + n]));
                    }
                }
                case S24 -> {
                    for (int n = 0; n < frames; n++) {
                        put24(bytes, first + n * frameBytes, quantize(samples[offset + n]));
                    }
                }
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
        double rounded = Math.rint(sample * fullScale);
        if (rounded >= -fullScale && rounded < fullScale) {
            return (int) rounded;
        }
        if (finite(sample) == 0) {
            return 0;
        }
        clipped++;
        return (int) (rounded < 0 ? -fullScale : fullScale - 1);
    }

    private static int get24(ByteBuffer bytes, int at) {
        return bytes.order() == ByteOrder.LITTLE_ENDIAN
                ? (bytes.getShort(at + 1) << 8) | (bytes.get(at) & 0xff)
                : (bytes.getShort(at) << 8) | (bytes.get(at + 2) & 0xff);
    }

    private static void put24(ByteBuffer bytes, int at, int value) {
        boolean little = bytes.order() == ByteOrder.LITTLE_ENDIAN;
        bytes.putShort(little ? at + 1 : at, (short) (value >> 8));
        bytes.put(little ? at : at + 2, (byte) value);
    }
}
