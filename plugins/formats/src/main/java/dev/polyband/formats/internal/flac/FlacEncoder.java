package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.Ascii;
import dev.polyband.formats.internal.BitWriter;
import dev.polyband.formats.internal.Crc;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.Encoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** Writes FLAC as RFC 9639 defines it, with the fixed predictors, Rice codes, and a side channel where that is smaller. */
final class FlacEncoder implements Encoder {
    private static final int BLOCK = 4096;
    private static final int MAX_ORDER = 4;
    private static final int MAX_RATE = (1 << 20) - 1;

    private final ByteSink sink;
    private final AudioInfo info;
    private final int bits;
    private final boolean hasTags;
    private final OptionalLong leadOut;
    private final long[][] block;
    private final Signature signature;
    private final List<String> remarks = new ArrayList<>();
    private int filled;
    private long frames;

    FlacEncoder(ByteSink sink, AudioInfo info, Tags tags) throws IOException {
        this.sink = sink;
        this.info = info;
        bits = info.encoding().bits();
        if (info.encoding().isFloat() || info.channels() > 8 || info.sampleRateHz() > MAX_RATE) {
            throw new IllegalArgumentException(
                    "FLAC holds up to 8 channels of integers, at up to 1 MHz; use another encoding, or WAV");
        }
        block = new long[info.channels()][BLOCK];
        signature = new Signature(bits);
        byte[] blocks = FlacTags.write(tags, info, remarks);
        leadOut = FlacTags.leadOut(tags);
        hasTags = blocks.length > 0;
        sink.append(header(new byte[16]));
        sink.append(ByteBuffer.wrap(blocks));
    }

    private ByteBuffer header(byte[] md5) {
        BitWriter stream = new BitWriter()
                .put(hasTags ? 0 : 128, 8)
                .put(FlacMetadata.STREAM_INFO_BYTES, 24)
                .put(BLOCK, 16)
                .put(BLOCK, 16)
                .put(0, 48)
                .put(info.sampleRateHz(), 20)
                .put(info.channels() - 1, 3)
                .put(bits - 1, 5)
                .put(frames, 36);
        return ByteBuffer.allocate(8 + FlacMetadata.STREAM_INFO_BYTES)
                .put(Ascii.bytes(FlacMetadata.MAGIC))
                .put(stream.bytes())
                .put(md5)
                .flip();
    }

    @Override
    public void write(byte[] samples, int length) throws IOException {
        int width = bits / 8;
        for (int at = 0; at < length; ) {
            for (long[] channel : block) {
                int value = width == 1 ? (samples[at] & 0xff) - 128 : samples[at + width - 1];
                for (int b = width - 2; b >= 0; b--) {
                    value = value << 8 | (samples[at + b] & 0xff);
                }
                channel[filled] = value;
                at += width;
            }
            if (++filled == BLOCK) {
                writeFrame();
            }
        }
    }

    private void writeFrame() throws IOException {
        signature.add(block, block.length, filled);
        Prediction[] channels = new Prediction[block.length];
        Arrays.setAll(channels, c -> Prediction.best(Arrays.copyOf(block[c], filled)));
        boolean side = false;
        if (channels.length == 2) {
            long[] difference = new long[filled];
            Arrays.setAll(difference, n -> block[0][n] - block[1][n]);
            Prediction candidate = Prediction.best(difference);
            side = candidate.size < channels[1].size;
            channels[1] = side ? candidate : channels[1];
        }
        BitWriter frame = new BitWriter()
                .put(0xfff8, 16)
                .put(7, 4)
                .put(Math.max(0, FlacFrame.RATES.indexOf(info.sampleRateHz())), 4)
                .put(side ? FlacFrame.LEFT_AND_SIDE : channels.length - 1, 4)
                .put(2L * FlacFrame.DEPTHS.indexOf(bits), 4);
        putNumber(frame, frames / BLOCK);
        frame.put(filled - 1, 16).putCrc(Crc.EIGHT);
        for (int channel = 0; channel < channels.length; channel++) {
            putSubframe(frame, channels[channel], bits + (side ? channel : 0));
        }
        frame.putCrc(Crc.SIXTEEN);
        sink.append(ByteBuffer.wrap(frame.bytes()));
        frames += filled;
        filled = 0;
    }

    /** As UTF-8 would code it. */
    private static void putNumber(BitWriter frame, long number) {
        int more = number < 128 ? 0 : (62 - Long.numberOfLeadingZeros(number)) / 5;
        frame.put((more == 0 ? 0 : 0xff80 >> more) | number >> (6 * more), 8);
        for (int i = more - 1; i >= 0; i--) {
            frame.put(0x80 | (number >> (6 * i) & 63), 8);
        }
    }

    private static void putSubframe(BitWriter frame, Prediction prediction, int width) {
        long[] samples = prediction.samples;
        if (Arrays.stream(samples).allMatch(value -> value == samples[0])) {
            frame.put(0, 8).put(samples[0], width);
            return;
        }
        int rice = 63 - Long.numberOfLeadingZeros(Math.max(1, prediction.size / samples.length));
        // A residual must fit in 32 bits.
        boolean verbatim = rice + 2 >= width || prediction.peak > Integer.MAX_VALUE;
        frame.put(verbatim ? 2 : (8 + prediction.order) * 2L, 8);
        for (int n = 0; n < (verbatim ? samples.length : prediction.order); n++) {
            frame.put(samples[n], width);
        }
        if (verbatim) {
            return;
        }
        frame.put(rice > 14 ? 1 : 0, 2).put(0, 4).put(rice, rice > 14 ? 5 : 4);
        for (int n = prediction.order; n < samples.length; n++) {
            long folded = prediction.residual[n] << 1 ^ prediction.residual[n] >> 63;
            frame.zeros(folded >> rice);
            frame.put(1, 1).put(folded, rice);
        }
    }

    /** The differences of some order, from that index on, twice the sum of their magnitudes, and the largest. */
    private static final class Prediction {
        final long[] samples;
        final int order;
        final long[] residual;
        final long size;
        final long peak;

        Prediction(long[] samples, int order, long[] residual) {
            this.samples = samples;
            this.order = order;
            this.residual = residual;
            long sum = 0;
            long largest = 0;
            for (int n = order; n < residual.length; n++) {
                sum += 2 * Math.abs(residual[n]);
                largest = Math.max(largest, Math.abs(residual[n]));
            }
            size = sum;
            peak = largest;
        }

        static Prediction best(long[] samples) {
            Prediction best = new Prediction(samples, 0, samples);
            while (best.order < Math.min(MAX_ORDER, samples.length - 1)) {
                long[] next = new long[samples.length];
                for (int n = best.order + 1; n < next.length; n++) {
                    next[n] = best.residual[n] - best.residual[n - 1];
                }
                Prediction higher = new Prediction(samples, best.order + 1, next);
                if (higher.size >= best.size) {
                    break;
                }
                best = higher;
            }
            return best;
        }
    }

    @Override
    public void checkpoint() throws IOException {
        rewriteHeader(new byte[16]);
    }

    @Override
    public void finish() throws IOException {
        if (filled > 0) {
            writeFrame();
        }
        if (leadOut.isPresent() && leadOut.getAsLong() != frames) {
            remarks.add("keeps a cue sheet that ends at frame " + leadOut.getAsLong() + " of its " + frames);
        }
        rewriteHeader(signature.finish());
    }

    private void rewriteHeader(byte[] md5) throws IOException {
        if (sink.isSeekable()) {
            ByteBuffer header = header(md5);
            sink.replaceStart(header.remaining(), header);
        }
    }

    @Override
    public List<String> remarks() {
        return remarks;
    }
}
