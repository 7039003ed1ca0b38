package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.BitReader;
import dev.polyband.formats.internal.Crc;
import java.util.Arrays;
import java.util.List;

/** Decodes one frame at a time, as section 9 of RFC 9639 defines it. A side channel has 33 bits, so samples are longs. */
public final class FlacFrame {
    /** The rate for each code in a header. The first leaves it to the stream. */
    static final List<Integer> RATES =
            List.of(0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000);

    /** Likewise the bits of a sample. */
    static final List<Integer> DEPTHS = List.of(0, 8, 12, -1, 16, 20, 24, 32);

    static final int LEFT_AND_SIDE = 8;

    /** {@link #decode} found no frame. */
    public static final int DAMAGED = -1;

    /** {@link #decode} ran out of bytes. */
    public static final int INCOMPLETE = -2;

    private static final int SIDE_AND_RIGHT = 9;
    private static final int MID_AND_SIDE = 10;

    /** Bits that no encoder writes. */
    private static final class Invalid extends RuntimeException {
        private static final long serialVersionUID = 1;

        Invalid() {
            super(null, null, false, false);
        }
    }

    private final FlacMetadata stream;

    /** The latest frame. Its number counts frames or samples. */
    final long[][] samples = new long[8][0];

    int length;
    int channels;
    int bits;
    int rate;
    long number;
    boolean countsSamples;

    private int assignment;

    FlacFrame(FlacMetadata stream) {
        this.stream = stream;
    }

    /** Decodes the frame at the start of the bytes, and returns its size in bytes, or why there is none. */
    public int decode(byte[] bytes) {
        BitReader in = new BitReader(bytes, 0);
        try {
            header(in);
            in.get(8);
            if (in.position() > 8 * bytes.length) {
                return INCOMPLETE;
            }
            require(Crc.EIGHT.update(0, bytes, 0, in.position() / 8) == 0);
            for (int channel = 0; channel < channels; channel++) {
                samples[channel] = samples[channel].length < length ? new long[length] : samples[channel];
                boolean side = assignment >= LEFT_AND_SIDE && channel == (assignment == SIDE_AND_RIGHT ? 0 : 1);
                subframe(in, samples[channel], bits + (side ? 1 : 0));
            }
            in.alignToByte();
            int size = in.position() / 8 + 2;
            if (size > bytes.length) {
                return INCOMPLETE;
            }
            require(Crc.SIXTEEN.update(0, bytes, 0, size) == 0);
            separate(samples[0], samples[1]);
            return size;
        } catch (Invalid e) {
            return in.position() > 8 * bytes.length ? INCOMPLETE : DAMAGED;
        } catch (IndexOutOfBoundsException e) {
            return INCOMPLETE;
        }
    }

    private static void require(boolean valid) {
        if (!valid) {
            throw new Invalid();
        }
    }

    private void header(BitReader in) {
        require(in.get(15) == 0x7ffc);
        countsSamples = in.get(1) == 1;
        int lengthCode = in.get(4);
        int rateCode = in.get(4);
        assignment = in.get(4);
        int depth = DEPTHS.get(in.get(3));
        require(in.get(1) == 0 && lengthCode > 0 && rateCode < 15 && assignment <= MID_AND_SIDE && depth >= 0);
        channels = assignment >= LEFT_AND_SIDE ? 2 : assignment + 1;
        bits = depth == 0 ? stream.bits : depth;
        number = number(in);
        length = switch (lengthCode) {
            case 1 -> 192;
            case 2, 3, 4, 5 -> 144 << lengthCode;
            case 6, 7 -> in.get(8 * (lengthCode - 5)) + 1;
            default -> 1 << lengthCode;
        };
        rate = switch (rateCode) {
            case 0 -> stream.info.sampleRateHz();
            case 12 -> 1000 * in.get(8);
            case 13 -> in.get(16);
            case 14 -> 10 * in.get(16);
            default -> RATES.get(rateCode);
        };
    }

    /** It is coded as UTF-8 would code it, in up to seven bytes. */
    private static long number(BitReader in) {
        int first = in.get(8);
        int ones = Integer.numberOfLeadingZeros(~(first << 24));
        require(ones != 1 && ones < 8);
        long value = first & 0x7f >> ones;
        for (int i = 1; i < ones; i++) {
            require(in.get(2) == 2);
            value = value << 6 | in.get(6);
        }
        return value;
    }

    private void subframe(BitReader in, long[] out, int fullWidth) {
        int type = in.get(7);
        int wasted = in.get(1) == 0 ? 0 : in.unary() + 1;
        int width = fullWidth - wasted;
        require(width > 0);
        if (type == 0) {
            Arrays.fill(out, 0, length, in.signed(width));
        } else if (type == 1) {
            verbatim(in, out, 0, length, width);
        } else {
            require((type >= 8 && type <= 12) || (type >= 32 && type < 64));
            int order = type < 32 ? type - 8 : type - 31;
            require(order <= length);
            verbatim(in, out, 0, order, width);
            long[] weights = type < 32 ? Predictor.FIXED[order] : new long[order];
            int shift = 0;
            if (type >= 32) {
                int precision = in.get(4) + 1;
                shift = (int) in.signed(5);
                require(precision < 16 && shift >= 0);
                verbatim(in, weights, 0, order, precision);
            }
            residual(in, out, order);
            Predictor.restore(out, length, weights, shift);
        }
        for (int n = 0; wasted > 0 && n < length; n++) {
            out[n] <<= wasted;
        }
    }

    private static void verbatim(BitReader in, long[] out, int from, int to, int width) {
        for (int n = from; n < to; n++) {
            out[n] = in.signed(width);
        }
    }

    private void residual(BitReader in, long[] out, int order) {
        int method = in.get(2);
        int partitions = 1 << in.get(4);
        int each = length / partitions;
        require(method < 2 && each * partitions == length && each >= order);
        int parameterBits = 4 + method;
        for (int from = order, to = each; to <= length; from = to, to += each) {
            int rice = in.get(parameterBits);
            if (rice == (1 << parameterBits) - 1) {
                verbatim(in, out, from, to, in.get(5));
            } else {
                in.signedRice(out, from, to, rice);
            }
        }
    }

    private void separate(long[] first, long[] second) {
        for (int n = 0; assignment >= LEFT_AND_SIDE && n < length; n++) {
            if (assignment == LEFT_AND_SIDE) {
                second[n] = first[n] - second[n];
            } else if (assignment == SIDE_AND_RIGHT) {
                first[n] += second[n];
            } else {
                long sum = first[n] << 1 | (second[n] & 1);
                first[n] = (sum + second[n]) >> 1;
                second[n] = (sum - second[n]) >> 1;
            }
        }
    }
}
