package dev.polyband.formats.internal;

import com.jcraft.jogg.Packet;
import com.jcraft.jogg.Page;
import com.jcraft.jogg.StreamState;
import com.jcraft.jogg.SyncState;
import com.jcraft.jorbis.Block;
import com.jcraft.jorbis.Comment;
import com.jcraft.jorbis.DspState;
import com.jcraft.jorbis.Info;
import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.internal.ForeignFormatException;
import dev.polyband.io.internal.Input;
import java.io.IOException;

/** Ogg Vorbis, by JOrbis. Chained streams of one format are joined. */
final class VorbisDecoder extends PacketDecoder {
    private static final int CHUNK = 8192;
    private static final int LONGEST_PACKET = 1 << 25;

    /** For each channel count, the speaker mask, and then where WAV's channels lie among Vorbis's. */
    private static final int[][] LAYOUTS = {
        {0, 0},
        {0, 0, 1},
        {0x7, 0, 2, 1},
        {0x33, 0, 1, 2, 3},
        {0x37, 0, 2, 1, 3, 4},
        {0x3f, 0, 2, 1, 5, 3, 4},
        {0x70f, 0, 2, 1, 6, 5, 3, 4},
        {0x63f, 0, 2, 1, 7, 5, 6, 3, 4}
    };

    private final Input input;
    private final SyncState sync = new SyncState();
    private final Page page = new Page();
    private final Packet packet = new Packet();
    private final AudioInfo info;
    private StreamState stream = new StreamState();
    private Info setup = new Info();
    private DspState dsp = new DspState();
    private Block block = new Block(dsp);
    private boolean finished;

    VorbisDecoder(Input input) throws IOException {
        this.input = input;
        sync.init();
        if (!begin()) { // JOrbis also refuses some sound headers, such as those of 5.1.
            throw new ForeignFormatException("Ogg Vorbis of an unusual kind, or damaged");
        }
        info = new AudioInfo(
                setup.rate,
                setup.channels,
                Encoding.S16,
                setup.channels <= LAYOUTS.length ? LAYOUTS[setup.channels - 1][0] : 0);
        samples = new float[setup.channels][CHUNK];
    }

    /** Reads the three headers of the next stream. The comments are passed over, since the library would trust their sizes. */
    private boolean begin() throws IOException {
        if (!nextPage()) {
            return false;
        }
        stream = new StreamState();
        stream.init(page.serialno());
        stream.pagein(page);
        finished = false;
        setup = new Info();
        setup.init();
        Comment comment = new Comment();
        comment.init();
        comment.vendor = new byte[1];
        try {
            for (int i = 0; i < 3; i++) {
                if (!nextPacket() || (i != 1 && setup.synthesis_headerin(comment, packet) < 0)) {
                    return false;
                }
            }
            dsp = new DspState();
            dsp.synthesis_init(setup);
        } catch (OutOfMemoryError hugeCodebook) {
            return false;
        }
        block = new Block(dsp);
        return true;
    }

    private boolean nextPage() throws IOException {
        for (int status; (status = sync.pageout(page)) != 1; ) {
            if (status == 0) {
                int at = sync.buffer(CHUNK);
                int count = input.read(sync.data, at, CHUNK);
                if (count <= 0) {
                    return false;
                }
                sync.wrote(count);
            }
        }
        return true;
    }

    private boolean nextPacket() throws IOException {
        long from = input.position();
        for (int status; (status = stream.packetout(packet)) != 1; ) {
            if (status < 0) {
                badPackets++;
            } else if (finished || input.position() - from > LONGEST_PACKET || !nextPage()) {
                return false;
            } else if (stream.pagein(page) == 0) {
                finished = page.eos() != 0;
            }
        }
        return true;
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public long statedFrames() {
        return -1;
    }

    @Override
    boolean next() throws IOException {
        if (!nextPacket()) {
            if (!finished) {
                return stop("is cut short");
            }
            return begin()
                    && ((setup.rate == info.sampleRateHz() && setup.channels == info.channels())
                            || stop("changes its format"));
        }
        if (block.synthesis(packet) == 0) {
            dsp.synthesis_blockin(block);
        }
        float[][][] pcm = new float[1][][];
        int[] starts = new int[samples.length];
        start = 0;
        end = Math.max(0, dsp.synthesis_pcmout(pcm, starts));
        for (int channel = 0; end > 0 && channel < samples.length; channel++) {
            int from = samples.length <= LAYOUTS.length ? LAYOUTS[samples.length - 1][1 + channel] : channel;
            for (int n = 0; n < end; n++) {
                float value = pcm[0][from][starts[from] + n];
                samples[channel][n] = Float.isFinite(value) ? value : 0;
            }
        }
        dsp.synthesis_read(end);
        return true;
    }
}
