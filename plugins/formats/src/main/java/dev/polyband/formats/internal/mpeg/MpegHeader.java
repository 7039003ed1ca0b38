package dev.polyband.formats.internal.mpeg;

/** The four bytes that start a frame of MPEG-1, MPEG-2 or MPEG-2.5 audio. */
record MpegHeader(int bits) {
    static final int BYTES = 4;

    /** The sync word, the version, the layer and the rate. */
    private static final int OF_THE_STREAM = 0xfffe_0c00;

    private static final int[] RATES = {44_100, 48_000, 32_000};

    /** In kbit/s: MPEG-1's three layers, and then Layer I and the other two at the lower rates. */
    private static final int[][] BIT_RATES = {
        {0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
        {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
        {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
        {0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
        {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}
    };

    /** Past the end of the bytes, it is not valid. */
    static MpegHeader at(byte[] bytes, int at) {
        return new MpegHeader(
                at + BYTES > bytes.length
                        ? 0
                        : bytes[at] << 24
                                | (bytes[at + 1] & 0xff) << 16
                                | (bytes[at + 2] & 0xff) << 8
                                | (bytes[at + 3] & 0xff));
    }

    /** Returns the bit rates of Layer III at a sample rate. */
    static int[] layer3BitRates(int rate) {
        return BIT_RATES[rate >= 32_000 ? 2 : 4].clone();
    }

    boolean isValid() {
        return bits >>> 21 == 0x7ff
                && (bits >> 19 & 3) != 1
                && layer() != 4
                && (bits >> 12 & 15) != 15
                && (bits >> 10 & 3) != 3;
    }

    boolean continues(MpegHeader before) {
        return isValid() && ((bits ^ before.bits) & OF_THE_STREAM) == 0 && isFreeFormat() == before.isFreeFormat();
    }

    boolean isMpeg1() {
        return (bits >> 19 & 3) == 3;
    }

    int layer() {
        return 4 - (bits >> 17 & 3);
    }

    int rate() {
        return RATES[bits >> 10 & 3] >> (isMpeg1() ? 0 : (bits >> 19 & 3) == 2 ? 1 : 2);
    }

    boolean hasCrc() {
        return (bits >> 16 & 1) == 0;
    }

    /** Returns where the frame's data starts. */
    int dataStart() {
        return BYTES + (hasCrc() ? 2 : 0);
    }

    /** Such a frame does not state its size. */
    boolean isFreeFormat() {
        return (bits >> 12 & 15) == 0;
    }

    int kilobitsPerSecond() {
        return BIT_RATES[isMpeg1() ? layer() - 1 : layer() == 1 ? 3 : 4][bits >> 12 & 15];
    }

    int channels() {
        return (bits >> 6 & 3) == 3 ? 1 : 2;
    }

    boolean isJointStereo() {
        return (bits >> 6 & 3) == 1;
    }

    int modeExtension() {
        return bits >> 4 & 3;
    }

    /** Returns the samples a channel. */
    int samples() {
        return layer() == 1 ? 384 : layer() == 3 && !isMpeg1() ? 576 : 1152;
    }

    int paddingBytes() {
        return (bits >> 9 & 1) * slotBytes();
    }

    int unpaddedBytes() {
        return samples() / 8 / slotBytes() * 1000 * kilobitsPerSecond() / rate() * slotBytes();
    }

    private int slotBytes() {
        return layer() == 1 ? 4 : 1;
    }

    /** For Layer III. */
    int sideInfoBytes() {
        return isMpeg1() ? (channels() == 1 ? 17 : 32) : (channels() == 1 ? 9 : 17);
    }
}
