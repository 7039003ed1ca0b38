package dev.polyband.formats.internal;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.internal.ForeignFormatException;
import dev.polyband.io.internal.Input;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javazoom.jl.decoder.Bitstream;
import javazoom.jl.decoder.Header;
import javazoom.jl.decoder.JavaLayerException;
import javazoom.jl.decoder.Obuffer;
import org.jspecify.annotations.Nullable;

/** MPEG audio, by JLayer. An encoder's stated delay and padding are removed, so that the audio has its true length. */
final class Mp3Decoder extends PacketDecoder {
    private static final int DECODER_DELAY = 529;
    private static final int LONGEST_FRAME = 1152;

    private final Bitstream stream;
    private final javazoom.jl.decoder.Decoder decoder = new javazoom.jl.decoder.Decoder();
    private final AudioInfo info;
    private final int[] filled = new int[2];
    private @Nullable Header pending;
    private int framesPastEnd;
    private long toSkip;
    private long total = -1;
    private long left = Long.MAX_VALUE;

    Mp3Decoder(Input input) throws IOException {
        byte[] head = input.peek(256);
        if (new String(head, StandardCharsets.ISO_8859_1)
                .startsWith("ID3")) { // Whole tags are gone, and the library would trust this one's size.
            throw new IOException("it is cut short within a tag");
        }
        stream = new Bitstream(input);
        Header first = nextHeader();
        if (first == null) {
            throw new ForeignFormatException("MP3 of an unusual kind, or damaged");
        }
        pending = first;
        info = new AudioInfo(first.frequency(), channels(first), Encoding.S16);
        samples = new float[2][LONGEST_FRAME];
        decoder.setOutputBuffer(new Unrounded());
        readInfoTag(head, first.version() == Header.MPEG1 ? LONGEST_FRAME : LONGEST_FRAME / 2);
    }

    private static int channels(Header header) {
        return header.mode() == Header.SINGLE_CHANNEL ? 1 : 2;
    }

    /** The tag fills a first frame that holds no audio. */
    private void readInfoTag(byte[] head, int frameLength) {
        Matcher tag = Pattern.compile("(?s)^.{13,38}?(Xing|Info|VBRI)")
                .matcher(new String(head, StandardCharsets.ISO_8859_1));
        if (!tag.find() || head.length < 256) {
            return;
        }
        toSkip = frameLength;
        ByteBuffer fields = ByteBuffer.wrap(head);
        int flags = fields.getInt(tag.end());
        int lame = tag.end() + 4 + 4 * Integer.bitCount(flags & 11) + ((flags & 4) == 0 ? 0 : 100);
        if (!tag.group(1).equals("VBRI")
                && new String(head, lame, 4, StandardCharsets.ISO_8859_1).matches("LAME|Lav[cf]")) {
            int gaps = fields.getInt(lame + 20);
            int delay = gaps >> 12 & 0xfff;
            toSkip += delay + DECODER_DELAY;
            long frames = (flags & 1) == 0 ? 0 : Integer.toUnsignedLong(fields.getInt(tag.end() + 4));
            if (frames > 0) {
                total = Math.max(0, frames * frameLength - delay - Math.max(DECODER_DELAY, gaps & 0xfff));
                left = total;
            }
        }
    }

    private @Nullable Header nextHeader() {
        try {
            return stream.readFrame();
        } catch (JavaLayerException e) {
            badPackets++;
            return null;
        }
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public long statedFrames() {
        return total;
    }

    @Override
    boolean next() {
        Header header = pending == null ? nextHeader() : pending;
        pending = null;
        if (header == null) {
            return false;
        }
        if (header.frequency() != info.sampleRateHz() || channels(header) != info.channels()) {
            return stop("changes its format");
        }
        int length = header.layer() == 1
                ? 384
                : header.layer() == 3 && header.version() != Header.MPEG1 ? LONGEST_FRAME / 2 : LONGEST_FRAME;
        Arrays.fill(filled, 0);
        try {
            decoder.decodeFrame(header, stream);
        } catch (JavaLayerException | IndexOutOfBoundsException e) {
            badPackets++;
        }
        stream.closeFrame();
        for (int channel = 0; channel < 2; channel++) {
            Arrays.fill(samples[channel], filled[channel], LONGEST_FRAME, 0);
        }
        if (left == 0 && total > 0 && ++framesPastEnd > 3) {
            left = Long.MAX_VALUE; // Files were joined, and the tag is only the first one's.
        }
        start = (int) Math.min(toSkip, length);
        end = start + (int) Math.min(left, length - start);
        toSkip -= start;
        left -= end - start;
        return true;
    }

    /** Takes the samples before the library would round and clip them. */
    private final class Unrounded extends Obuffer {
        @Override
        public void appendSamples(int channel, float[] values) {
            for (int i = 0; i < 32; i++) {
                samples[channel][filled[channel] + i] = Float.isFinite(values[i]) ? values[i] / 32_700 : 0;
            }
            filled[channel] += 32;
        }

        @Override
        public void append(int channel, short value) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void write_buffer(int unused) {}

        @Override
        public void close() {}

        @Override
        public void clear_buffer() {}

        @Override
        public void set_stop_flag() {}
    }
}
