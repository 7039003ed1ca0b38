package dev.polyband.formats.internal.mpeg;

import dev.polyband.Encoding;
import dev.polyband.formats.internal.PacketDecoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * MPEG audio of any layer. A file may be several joined parts, and each loses the delay and the padding that its encoder
 * states. If any frame is stereo, so is the whole, which a regular file is searched for first.
 */
final class MpegDecoder extends PacketDecoder {
    private final MpegFrames frames;
    private final AudioInfo info;
    private final float[][] audio;
    private long stated = -1;
    private byte @Nullable [] first;
    private @Nullable FrameDecoder decoder;
    private int layer;

    /** The part that is being read, and its frames, bytes and checksum so far. */
    private InfoFrame part = InfoFrame.NONE;

    private long partFrames;
    private long partBytes;
    private int partCrc;
    private boolean anySound;
    private long lostAtStart;
    private long places;
    private boolean partCut;
    private boolean checksumDiffers;

    MpegDecoder(ByteSource source) throws IOException {
        int channels = source.size().isPresent() ? survey(source) : 1;
        frames = new MpegFrames(source);
        first = frames.next();
        if (first == null) {
            throw new ForeignFormatException("MP3 of an unusual kind, or damaged");
        }
        MpegHeader header = MpegHeader.at(first, 0);
        info = new AudioInfo(header.rate(), Math.max(channels, header.channels()), Encoding.S16);
        audio = new float[info.channels()][1152];
    }

    /** Refuses now what would fail later, finds the stated length, and returns the most channels of any frame. */
    private int survey(ByteSource source) throws IOException {
        long start = source.position();
        MpegFrames all = new MpegFrames(source);
        int channels = 1;
        int rate = 0;
        long samples = 0;
        long framesStated = 0;
        long framesFound = 0;
        long lengthStated = 0;
        for (byte[] frame; (frame = all.next()) != null; ) {
            MpegHeader header = MpegHeader.at(frame, 0);
            if (rate != 0 && header.rate() != rate) {
                throw change(rate + " Hz", header.rate() + " Hz", (double) samples / rate);
            }
            rate = header.rate();
            Optional<InfoFrame> tag = InfoFrame.of(frame);
            if (tag.isPresent()) {
                framesStated += tag.get().frames();
                lengthStated += Math.max(
                        0,
                        tag.get().frames() * header.samples()
                                - tag.get().skip()
                                - tag.get().padding());
                samples -= tag.get().skip() + tag.get().padding();
            } else {
                framesFound++;
                samples += header.samples();
                channels = Math.max(channels, header.channels());
                check(header, frame);
            }
        }
        stated = framesStated >= Math.max(1, framesFound) ? lengthStated : -1;
        source.seek(start);
        return channels;
    }

    private static void check(MpegHeader header, byte[] frame) throws IOException {
        if (header.layer() == 3) {
            Layer3.check(header, frame.length);
        }
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public long statedFrames() {
        return stated;
    }

    @Override
    protected boolean next() throws IOException {
        byte[] frame = first == null ? frames.next() : first;
        first = null;
        if (frame == null) {
            if (!anySound) {
                throw new IOException(
                        lostAtStart > 0 ? "all its MP3 frames are damaged" : "it is an MP3 header without audio");
            }
            startPart(InfoFrame.NONE);
            return false;
        }
        MpegHeader header = MpegHeader.at(frame, 0);
        if (header.rate() != info.sampleRateHz()) {
            throw change(info.sampleRateHz() + " Hz", header.rate() + " Hz");
        }
        Optional<InfoFrame> tag = InfoFrame.of(frame);
        if (tag.isPresent()) {
            startPart(tag.get());
            return true;
        }
        check(header, frame);
        if (header.channels() > audio.length) {
            throw new IOException(
                    "it changes from mono to stereo, which a pipe cannot be searched for; save it to a file");
        }
        if (part.frames() > 0 && partFrames == part.frames()) {
            startPart(InfoFrame.NONE); // A file without such a tag was joined to it.
        }
        decode(header, frame);
        long position = partFrames++ * header.samples();
        long end = part.frames() == 0 ? Long.MAX_VALUE : part.frames() * header.samples() - part.padding();
        give(audio, within(part.skip() - position, header), within(end - position, header));
        return true;
    }

    private static int within(long sample, MpegHeader header) {
        return (int) Math.max(0, Math.min(header.samples(), sample));
    }

    private void decode(MpegHeader header, byte[] frame) {
        if (decoder == null || header.layer() != layer) {
            layer = header.layer();
            decoder = layer == 3 ? new Layer3(audio.length) : new Layers1And2();
        }
        for (float[] channel : audio) {
            Arrays.fill(channel, 0);
        }
        FrameDecoder.Outcome outcome = decoder.decode(header, frame, audio);
        anySound |= outcome != FrameDecoder.Outcome.LOST;
        places += anySound && outcome != FrameDecoder.Outcome.SOUND ? 1 : 0;
        lostAtStart += anySound ? 0 : 1;
        if (part.checkedBytes() > 0) {
            partBytes += frame.length;
            partCrc = InfoFrame.update(partCrc, frame);
        }
    }

    private void startPart(InfoFrame next) {
        partCut |= partFrames < part.frames();
        checksumDiffers |= part.checkedBytes() > 0 && partBytes == part.checkedBytes() && partCrc != part.crc();
        // The stated count may be stale, and the next frame may then need bytes of the last ones.
        decoder = next.equals(InfoFrame.NONE) ? decoder : null;
        part = next;
        partFrames = 0;
        partBytes = 0;
        partCrc = 0;
    }

    @Override
    public List<String> damage() {
        List<String> damage = new ArrayList<>();
        if (partCut || frames.cut) {
            damage.add(partCut ? "is cut short: it lacks frames that it states" : "is cut short within a frame");
        }
        if (lostAtStart > 0) {
            damage.add("starts in the midst of its audio, so its first frames are silent");
        }
        if (places + frames.junkRuns > 0) {
            damage.add(damagedIn(places + frames.junkRuns));
        }
        if (checksumDiffers && damage.isEmpty()) {
            damage.add("does not match its encoder's checksum; it is damaged, or a tool such as mp3gain changed it");
        }
        return damage;
    }
}
