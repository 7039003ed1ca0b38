package dev.polyband.formats.internal;

import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.internal.Encoder;
import dev.polyband.io.internal.Output;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Writes FLAC as RFC 9639 defines it, with the fixed predictors, Rice codes, and a side channel where that is smaller. */
final class FlacEncoder implements Encoder {
    private static final int BLOCK = 4096;
    private static final int MAX_ORDER = 4;
    private static final int MAX_RATE = (1 << 20) - 1;
    private static final int LEFT_AND_SIDE = 8;

    private final Output output;
    private final AudioInfo info;
    private final int bits;
    private final PcmCodec codec;
    private final ByteBuffer pcm;
    private final MessageDigest digest;
    private long frames;

    FlacEncoder(Output output, AudioInfo info) throws IOException {
        this.output = output;
        this.info = info;
        bits = info.encoding().bits();
        if (bits > 24 || info.channels() > 8 || info.sampleRateHz() > MAX_RATE) {
            throw new IllegalArgumentException(
                    "FLAC holds up to 8 channels of 24-bit integers, at up to 1 MHz; use another encoding, or WAV");
        }
        codec = new PcmCodec(info.encoding(), info.channels());
        pcm = ByteBuffer.allocate(BLOCK * codec.frameBytes());
        try {
            digest = MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        output.append(header(new byte[16]));
    }

    private ByteBuffer header(byte[] signature) {
        Bits stream = new Bits()
                .put(34, 32)
                .put(BLOCK, 16)
                .put(BLOCK, 16)
                .put(0, 48)
                .put(info.sampleRateHz(), 20)
                .put(info.channels() - 1, 3)
                .put(bits - 1, 5)
                .put(frames, 36);
        ByteBuffer header = ByteBuffer.allocate(128)
                .put("fLaC".getBytes(StandardCharsets.US_ASCII))
                .put(stream.bytes())
                .put(signature);
        byte[] mask = (FlacDecoder.MASK_COMMENT + String.format("%04X", info.channelMask()))
                .getBytes(StandardCharsets.US_ASCII);
        if (info.channelMask() == 0) {
            return header.put(4, (byte) 0x80).flip();
        }
        return header.putInt(0x8400_0000 + 12 + mask.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0)
                .putInt(1)
                .putInt(mask.length)
                .put(mask)
                .flip();
    }

    @Override
    public void write(float[][] audio, int offset, int length) throws IOException {
        for (int done = 0, count; done < length; done += count) {
            count = Math.min(length - done, pcm.remaining() / codec.frameBytes());
            codec.encode(audio, offset + done, count, pcm.slice().order(ByteOrder.LITTLE_ENDIAN));
            if (!pcm.position(pcm.position() + count * codec.frameBytes()).hasRemaining()) {
                writeFrame();
            }
        }
    }

    private void writeFrame() throws IOException {
        int length = pcm.position() / codec.frameBytes();
        int[][] channels = unpack(length);
        boolean side = false;
        if (channels.length == 2) {
            int[] difference = IntStream.range(0, length)
                    .map(n -> channels[0][n] - channels[1][n])
                    .toArray();
            side = Prediction.best(difference).size < Prediction.best(channels[1]).size;
            channels[1] = side ? difference : channels[1];
        }
        int rateCode = List.of(
                        0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000)
                .indexOf(info.sampleRateHz());
        Bits frame = new Bits()
                .put(0xfff8, 16)
                .put(7, 4)
                .put(Math.max(0, rateCode), 4)
                .put(side ? LEFT_AND_SIDE : channels.length - 1, 4)
                .put(bits == 8 ? 2 : bits == 16 ? 8 : 12, 4);
        putNumber(frame, frames / BLOCK);
        frame.put(length - 1, 16).putCrc(0x07, 8);
        for (int channel = 0; channel < channels.length; channel++) {
            putSubframe(frame, channels[channel], bits + (side ? channel : 0));
        }
        frame.putCrc(0x8005, 16);
        output.append(ByteBuffer.wrap(frame.bytes()));
        frames += length;
        pcm.clear();
    }

    private int[][] unpack(int length) {
        byte[] bytes = pcm.array();
        int width = bits / 8;
        int[][] channels = new int[info.channels()][length];
        for (int i = 0, at = 0; i < length * channels.length; i++, at += width) {
            bytes[at] ^= (byte) (bits == 8 ? 128 : 0);
            int value = bytes[at + width - 1];
            for (int b = width - 2; b >= 0; b--) {
                value = value << 8 | (bytes[at + b] & 0xff);
            }
            channels[i % channels.length][i / channels.length] = value;
        }
        digest.update(bytes, 0, pcm.position());
        return channels;
    }

    /** As UTF-8 would code it. */
    private static void putNumber(Bits frame, long number) {
        int more = number < 128 ? 0 : (62 - Long.numberOfLeadingZeros(number)) / 5;
        frame.put((more == 0 ? 0 : 0xff80 >> more) | number >> (6 * more), 8);
        for (int i = more - 1; i >= 0; i--) {
            frame.put(0x80 | (number >> (6 * i) & 63), 8);
        }
    }

    private static void putSubframe(Bits frame, int[] samples, int width) {
        if (Arrays.stream(samples).allMatch(value -> value == samples[0])) {
            frame.put(0, 8).put(samples[0], width);
            return;
        }
        Prediction prediction = Prediction.best(samples);
        int rice = 63 - Long.numberOfLeadingZeros(Math.max(1, prediction.size / samples.length));
        boolean verbatim = rice + 2 >= width;
        frame.put(verbatim ? 2 : (8 + prediction.order) * 2L, 8);
        for (int n = 0; n < (verbatim ? samples.length : prediction.order); n++) {
            frame.put(samples[n], width);
        }
        if (verbatim) {
            return;
        }
        frame.put(rice > 14 ? 1 : 0, 2).put(0, 4).put(rice, rice > 14 ? 5 : 4);
        for (int n = prediction.order; n < samples.length; n++) {
            int folded = prediction.residual[n] << 1 ^ prediction.residual[n] >> 31;
            frame.zeros(folded >> rice);
            frame.put(1, 1).put(folded, rice);
        }
    }

    /** The differences of some order, from that index on, and twice the sum of their magnitudes. */
    private static final class Prediction {
        final int order;
        final int[] residual;
        final long size;

        Prediction(int order, int[] residual) {
            this.order = order;
            this.residual = residual;
            long sum = 0;
            for (int n = order; n < residual.length; n++) {
                sum += 2L * Math.abs(residual[n]);
            }
            size = sum;
        }

        static Prediction best(int[] samples) {
            Prediction best = new Prediction(0, samples);
            while (best.order < Math.min(MAX_ORDER, samples.length - 1)) {
                int[] next = new int[samples.length];
                for (int n = best.order + 1; n < next.length; n++) {
                    next[n] = best.residual[n] - best.residual[n - 1];
                }
                Prediction higher = new Prediction(best.order + 1, next);
                if (higher.size >= best.size) {
                    break;
                }
                best = higher;
            }
            return best;
        }
    }

    @Override
    public void finish(boolean last) throws IOException {
        if (last && pcm.position() > 0) {
            writeFrame();
        }
        if (output.isSeekable()) {
            output.replaceStart(header(last ? digest.digest() : new byte[16]));
        }
    }

    @Override
    public PcmCodec codec() {
        return codec;
    }
}
