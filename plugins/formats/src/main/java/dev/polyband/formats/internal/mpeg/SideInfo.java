package dev.polyband.formats.internal.mpeg;

import dev.polyband.formats.internal.BitReader;
import dev.polyband.formats.internal.BitWriter;
import java.util.Arrays;

/** What a Layer III frame says about its audio data, which may start in earlier frames. */
final class SideInfo {
    private static final int MOST_PAIRS = 288;

    /** Of one channel in one granule: the data's bits, the pairs of large values, the gain, and the other fields. */
    private record Part(int bits, int pairs, int gain, int scaleFactors, int window, int flags) {
        boolean isValid() {
            return pairs <= MOST_PAIRS && window >> 20 != 4; // A switched window cannot be of the normal type.
        }

        /** Returns a part that holds nothing, with the same window. */
        Part emptied() {
            return new Part(0, 0, 0, 0, isValid() ? window : 0, 0);
        }
    }

    private final boolean mpeg1;
    private final int channels;
    private final int sharedScaleFactors;
    private final Part[] parts;

    /** How many bytes before this frame's own its data starts. */
    final int reach;

    SideInfo(MpegHeader header, byte[] frame) {
        mpeg1 = header.isMpeg1();
        channels = header.channels();
        BitReader in =
                new BitReader(Arrays.copyOf(frame, header.dataStart() + header.sideInfoBytes()), header.dataStart());
        reach = in.get(mpeg1 ? 9 : 8);
        in.get(privateBits(channels));
        sharedScaleFactors = in.get(mpeg1 ? 4 * channels : 0);
        parts = new Part[(mpeg1 ? 2 : 1) * channels];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = new Part(
                    in.get(12), in.get(9), in.get(8), in.get(mpeg1 ? 4 : 9), in.get(23), in.get(mpeg1 ? 3 : 2));
        }
    }

    private int privateBits(int count) {
        return mpeg1 ? 7 - 2 * count : count;
    }

    boolean isValid() {
        return Arrays.stream(parts).allMatch(Part::isValid);
    }

    int dataBytes() {
        return (Arrays.stream(parts).mapToInt(Part::bits).sum() + 7) / 8;
    }

    /** Returns it for a stream of so many channels. Mono becomes the mid channel of stereo, 3 dB up, with an empty side. */
    byte[] write(int outChannels) {
        BitWriter out = start(reach, outChannels, sharedScaleFactors << (4 * (outChannels - channels)));
        for (Part part : parts) {
            if (outChannels == channels) {
                put(out, part, part.gain);
            } else {
                put(out, part, Math.min(255, part.gain + 2));
                put(out, part.emptied(), 0);
            }
        }
        return out.bytes();
    }

    /** Returns that of a silent frame, which uses none of the bytes that it reaches back for. */
    byte[] writeSilence(int newReach, int outChannels) {
        BitWriter out = start(newReach, outChannels, 0);
        for (int i = 0; i < (mpeg1 ? 2 : 1) * outChannels; i++) {
            put(out, new Part(0, 0, 0, 0, 0, 0), 0);
        }
        return out.bytes();
    }

    private BitWriter start(int newReach, int outChannels, int shared) {
        return new BitWriter()
                .put(newReach, mpeg1 ? 9 : 8)
                .put(0, privateBits(outChannels))
                .put(shared, mpeg1 ? 4 * outChannels : 0);
    }

    private void put(BitWriter out, Part part, int gain) {
        out.put(part.bits, 12)
                .put(part.pairs, 9)
                .put(gain, 8)
                .put(part.scaleFactors, mpeg1 ? 4 : 9)
                .put(part.window, 23)
                .put(part.flags, mpeg1 ? 3 : 2);
    }
}
