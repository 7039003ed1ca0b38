package dev.polyband.formats.internal.mpeg;

import dev.polyband.formats.internal.Crc;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import javazoom.jl.decoder.Bitstream;
import javazoom.jl.decoder.Decoder;
import javazoom.jl.decoder.Header;
import javazoom.jl.decoder.JavaLayerException;
import javazoom.jl.decoder.Obuffer;

/**
 * Layer III, by JLayer, which gets only frames that have been checked here.
 *
 * <p>JLayer knows no free format and no change of channels, and searches for frames in its own way. So each frame reaches it
 * in two parts: a header in a frame of the lowest bit rate, and the data in a frame of the largest size.
 */
final class Layer3 implements FrameDecoder {
    /** Layer II at 384 kbit/s and 32 kHz. */
    private static final MpegHeader CARRIER = new MpegHeader(0xfffd_e800);

    /** The longest frame that fits the carrier, even as mono in a stereo stream. */
    private static final int LONGEST = CARRIER.unpaddedBytes() - 15;

    private static final int FULL_SCALE = 32_700;
    private static final Object TABLES = new Object();

    private final int channels;
    private final Feed headers = new Feed();
    private final Feed data = new Feed();
    private final Decoder decoder = new Decoder();
    private final Unrounded output = new Unrounded();
    private boolean started;

    /** The bytes of earlier frames that no frame has used yet. */
    private int spare;

    Layer3(int channels) {
        this.channels = channels;
        decoder.setOutputBuffer(output);
    }

    /** Refuses a frame that JLayer would decode wrongly. FFmpeg has the same two faults, so it is not asked. */
    static void check(MpegHeader header, int size) throws IOException {
        if (!header.isMpeg1() && header.isJointStereo() && (header.modeExtension() & 1) != 0) {
            throw new IOException("it is MP3 with MPEG-2 intensity stereo, which is not supported; convert it to WAV");
        }
        if (size > LONGEST) {
            throw new IOException(
                    "it is free-format MP3 of over " + LONGEST + " bytes a frame; convert it with lame --decode");
        }
    }

    @Override
    public Outcome decode(MpegHeader header, byte[] frame, float[][] audio) {
        output.audio = audio;
        int dataStart = header.dataStart() + header.sideInfoBytes();
        if (frame.length < dataStart) {
            return Outcome.LOST;
        }
        SideInfo side = new SideInfo(header, frame);
        if (!started) {
            start(header, side);
        }
        int slots = frame.length - dataStart;
        boolean sound = side.isValid() && side.reach <= spare && side.dataBytes() <= side.reach + slots;
        int reach = sound ? side.reach : Math.min(spare, header.isMpeg1() ? 511 : 255);
        spare = reach + slots - (sound ? side.dataBytes() : 0);
        byte[] sideInfo = sound ? side.write(channels) : side.writeSilence(reach, channels);
        if (!run(header, sideInfo, Arrays.copyOfRange(frame, dataStart, frame.length)) || !sound) {
            return Outcome.LOST;
        }
        return header.hasCrc() && !crcMatches(frame, dataStart) ? Outcome.SUSPECT : Outcome.SOUND;
    }

    private static boolean crcMatches(byte[] frame, int end) {
        int crc = Crc.SIXTEEN.update(Crc.SIXTEEN.update(0xffff, frame, 2, 4), frame, 6, end);
        return crc == ByteBuffer.wrap(frame).getChar(4);
    }

    /** JLayer fills its static tables during a first frame, unguarded. A silent one does that here, one thread at a time. */
    private void start(MpegHeader header, SideInfo side) {
        synchronized (TABLES) {
            run(header, side.writeSilence(0, channels), new byte[0]);
        }
        started = true;
        correctBandEdge();
    }

    /** At 24 kHz, long band 18 starts at line 332. JLayer has 330, which garbles what LAME makes. */
    private void correctBandEdge() {
        try {
            Object[] tables = (Object[]) field(field(decoder, "l3decoder"), "sfBandIndex");
            ((int[]) field(tables[1], "l"))[18] = 332;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("MP3 takes JLayer 1.0.1", e);
        }
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return Objects.requireNonNull(field.get(owner));
    }

    private boolean run(MpegHeader header, byte[] sideInfo, byte[] payload) {
        int midAndSide = 0x60;
        int mode = header.channels() < channels ? midAndSide : header.bits() & 0xf0;
        MpegHeader plain = new MpegHeader((header.bits() & 0xfffe_0c00) | 0x1_1000 | mode);
        Arrays.fill(output.filled, 0);
        try {
            Header parsed =
                    headers.give(ByteBuffer.allocate(plain.unpaddedBytes()).putInt(plain.bits()));
            parsed.nSlots = payload.length;
            data.give(ByteBuffer.allocate(CARRIER.unpaddedBytes())
                    .putInt(CARRIER.bits())
                    .put(sideInfo)
                    .put(payload));
            decoder.decodeFrame(parsed, data.stream);
        } catch (JavaLayerException | IndexOutOfBoundsException e) {
            return false;
        }
        return output.filled[0] == header.samples();
    }

    /** One frame at a time, and then the end of the stream, so that JLayer never looks further. */
    private static final class Feed extends InputStream {
        private ByteBuffer frame = ByteBuffer.allocate(0);
        final Bitstream stream = new Bitstream(this);

        Header give(ByteBuffer next) throws JavaLayerException {
            frame = next.clear();
            stream.closeFrame();
            return Objects.requireNonNull(stream.readFrame());
        }

        @Override
        public int read() {
            return frame.hasRemaining() ? frame.get() & 0xff : -1;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) {
            int count = Math.min(length, frame.remaining());
            frame.get(bytes, offset, count);
            return count == 0 ? -1 : count;
        }
    }

    /** Takes the samples before the library would round and clip them. */
    private static final class Unrounded extends Obuffer {
        final int[] filled = new int[2];
        float[][] audio = {};

        @Override
        public void appendSamples(int channel, float[] values) {
            for (int i = 0; i < 32; i++) {
                audio[channel][filled[channel] + i] = Float.isFinite(values[i]) ? values[i] / FULL_SCALE : 0;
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
