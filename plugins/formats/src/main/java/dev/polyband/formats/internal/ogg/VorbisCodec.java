package dev.polyband.formats.internal.ogg;

import com.jcraft.jogg.Packet;
import com.jcraft.jorbis.Block;
import com.jcraft.jorbis.Comment;
import com.jcraft.jorbis.DspState;
import com.jcraft.jorbis.Info;
import java.util.Arrays;

/** Turns one stream's packets into samples in WAV's order of channels, by JOrbis. It is told no positions, so it trims nothing. */
final class VorbisCodec {
    /** For each channel count, where WAV's channels lie among Vorbis's. */
    private static final int[][] ORDERS = {
        {},
        {0},
        {0, 1},
        {0, 2, 1},
        {0, 1, 2, 3},
        {0, 2, 1, 3, 4},
        {0, 2, 1, 5, 3, 4},
        {0, 2, 1, 6, 5, 3, 4},
        {0, 2, 1, 7, 5, 6, 3, 4}
    };

    private static final int LONGEST_BLOCK = 8192;

    private final Info setup = new Info();
    private final DspState dsp = new DspState();
    private final Block block;
    private boolean primed;

    /** It throws a {@link RuntimeException} for headers that it cannot use. */
    VorbisCodec(byte[] identification, byte[] books) {
        setup.init();
        Comment none = new Comment();
        none.init();
        none.vendor = new byte[1];
        Packet first = packet(identification);
        first.b_o_s = 1;
        if (setup.synthesis_headerin(none, first) < 0 || 1 << (identification[28] >> 4 & 15) > LONGEST_BLOCK) {
            throw new IllegalArgumentException("a damaged Vorbis header");
        }
        int channels = setup.channels;
        setup.channels = VorbisSetup.roundedUp(channels);
        if (setup.synthesis_headerin(none, packet(VorbisSetup.widen(books, channels))) < 0) {
            throw new IllegalArgumentException("a damaged Vorbis setup");
        }
        setup.channels = channels;
        dsp.synthesis_init(setup);
        block = new Block(dsp);
    }

    private static Packet packet(byte[] bytes) {
        Packet packet = new Packet();
        packet.packet_base = Arrays.copyOf(bytes, bytes.length + 8);
        packet.bytes = bytes.length;
        packet.granulepos = -1;
        return packet;
    }

    int rate() {
        return setup.rate;
    }

    int channels() {
        return setup.channels;
    }

    /** Appends a packet's samples to the channels, which grow as needed, and returns their count; or -1 if it is damaged. */
    int decode(byte[] bytes, float[][] audio, int offset) {
        float[][][] pcm = new float[1][][];
        int[] starts = new int[audio.length];
        try {
            if (block.synthesis(packet(bytes)) != 0) {
                return -1;
            }
            dsp.synthesis_blockin(block);
        } catch (RuntimeException damaged) {
            return -1;
        }
        int ready = Math.max(0, dsp.synthesis_pcmout(pcm, starts));
        int count = primed ? ready : 0; // The first packet only overlaps the second.
        primed = true;
        for (int channel = 0; count > 0 && channel < audio.length; channel++) {
            if (audio[channel].length < offset + count) {
                audio[channel] = Arrays.copyOf(audio[channel], offset + offset / 2 + count);
            }
            int from = audio.length < ORDERS.length ? ORDERS[audio.length][channel] : channel;
            for (int n = 0; n < count; n++) {
                float value = pcm[0][from][starts[from] + n];
                audio[channel][offset + n] = Float.isFinite(value) ? value : 0;
            }
        }
        dsp.synthesis_read(ready);
        return count;
    }
}
