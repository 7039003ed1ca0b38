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

/** Writes FLAC as RFC 9639 defines it, with linear prediction, Rice codes, and the smallest form of a stereo pair. */
final class FlacEncoder implements Encoder {
    private static final int BLOCK = 4096;
    private static final int MAX_RATE = (1 << 20) - 1;

    private final ByteSink sink;
    private final AudioInfo info;
    private final int bits;
    private final boolean hasTags;
    private final OptionalLong leadOut;
    private final long[][] block;
    private final SampleMd5 signature;
    private final List<String> remarks = new ArrayList<>();
    private Workspace room = new Workspace(BLOCK);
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
        signature = new SampleMd5(bits);
        byte[] blocks = FlacTags.write(tags, info, sink.mark(), remarks);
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
        signature.addPcm(samples, length);
        int width = bits / 8;
        int frameBytes = width * block.length;
        for (int at = 0; at < length; ) {
            int count = Math.min(BLOCK - filled, (length - at) / frameBytes);
            for (int channel = 0; channel < block.length; channel++) {
                unpack(samples, at + channel * width, frameBytes, block[channel], count);
            }
            at += count * frameBytes;
            filled += count;
            if (filled == BLOCK) {
                writeFrame();
            }
        }
    }

    private void unpack(byte[] samples, int first, int frameBytes, long[] channel, int count) {
        int width = bits / 8;
        for (int n = filled, at = first; n < filled + count; n++, at += frameBytes) {
            int low = samples[at] & 0xff;
            channel[n] = switch (width) {
                case 1 -> low - 128;
                case 2 -> samples[at + 1] << 8 | low;
                case 3 -> samples[at + 2] << 16 | (samples[at + 1] & 0xff) << 8 | low;
                default -> samples[at + 3] << 24 | (samples[at + 2] & 0xff) << 16 | (samples[at + 1] & 0xff) << 8 | low;
            };
        }
    }

    private void writeFrame() throws IOException {
        if (block.length == 2) {
            midAndSide(block[0], block[1], room.mid, room.side);
        }
        Subframe[] channels = new Subframe[block.length];
        Arrays.setAll(channels, c -> new Subframe(block[c], bits));
        int assignment = channels.length == 2 ? joinStereo(channels) : channels.length - 1;
        BitWriter frame = new BitWriter()
                .put(0xfff8, 16)
                .put(7, 4)
                .put(Math.max(0, FlacFrame.RATES.indexOf(info.sampleRateHz())), 4)
                .put(assignment, 4)
                .put(2L * FlacFrame.DEPTHS.indexOf(bits), 4);
        putNumber(frame, frames / BLOCK);
        frame.put(filled - 1, 16).putCrc(Crc.EIGHT);
        for (Subframe channel : channels) {
            channel.write(frame, room);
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

    private static void midAndSide(long[] left, long[] right, long[] mid, long[] side) {
        for (int n = 0; n < left.length; n++) {
            mid[n] = (left[n] + right[n]) >> 1;
            side[n] = left[n] - right[n];
        }
    }

    /** Replaces a pair by the smallest of its four forms, and returns that form's code. */
    private int joinStereo(Subframe[] pair) {
        Subframe side = new Subframe(room.side, bits + 1);
        Subframe[][] forms = {pair.clone(), {pair[0], side}, {side, pair[1]}, {new Subframe(room.mid, bits), side}};
        int best = 0;
        for (int i = 1; i < forms.length; i++) {
            if (forms[i][0].roughBits() + forms[i][1].roughBits()
                    < forms[best][0].roughBits() + forms[best][1].roughBits()) {
                best = i;
            }
        }
        System.arraycopy(forms[best], 0, pair, 0, 2);
        return best == 0 ? 1 : FlacFrame.LEFT_AND_SIDE + best - 1;
    }

    @Override
    public void checkpoint() throws IOException {
        rewriteHeader(new byte[16]);
    }

    @Override
    public void finish() throws IOException {
        if (filled > 0) {
            Arrays.setAll(block, c -> Arrays.copyOf(block[c], filled));
            room = new Workspace(filled);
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
