package dev.polyband.formats.internal.mpeg;

import dev.polyband.formats.internal.BitReader;
import dev.polyband.formats.internal.Crc;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * Layers I and II, of ISO/IEC 11172-3 and 13818-3. JLayer reads neither free format nor Layer II at the lower rates. Each
 * band has a quantiser of an odd count of steps, and a scale factor for every twelve samples.
 */
final class Layers1And2 implements FrameDecoder {
    private static final int BANDS = Synthesis.BANDS;

    /** The steps for each code of a band's allocation. None means that the band is empty; -1 is forbidden. */
    private static final int[] LAYER_1 = {0, 3, 7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16_383, 32_767, -1
    };

    private static final int[] FINEST = {
        0, 3, 7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16_383, 32_767, 65_535
    };
    private static final int[] FINE = {0, 3, 5, 7, 9, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 65_535};
    private static final int[] LOW_BIT_RATE = {
        0, 3, 5, 9, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16_383, 32_767
    };
    private static final int[] LOW_SAMPLE_RATE = {
        0, 3, 5, 7, 9, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095, 8191, 16_383
    };

    /** The choices of each band. */
    private static final List<int[]> OF_LAYER_1 = Collections.nCopies(BANDS, LAYER_1);

    private static final List<int[]> OF_HIGH_BIT_RATES = Stream.of(
                    Collections.nCopies(3, FINEST),
                    Collections.nCopies(8, FINE),
                    Collections.nCopies(12, new int[] {0, 3, 5, 7, 9, 15, 31, 65_535}),
                    Collections.nCopies(7, new int[] {0, 3, 5, 65_535}))
            .flatMap(List::stream)
            .toList();
    private static final List<int[]> OF_LOW_BIT_RATES = Stream.of(
                    Collections.nCopies(2, LOW_BIT_RATE), Collections.nCopies(10, Arrays.copyOf(LOW_BIT_RATE, 8)))
            .flatMap(List::stream)
            .toList();
    private static final List<int[]> OF_LOW_SAMPLE_RATES = Stream.of(
                    Collections.nCopies(4, LOW_SAMPLE_RATE),
                    Collections.nCopies(7, Arrays.copyOf(LOW_BIT_RATE, 8)),
                    Collections.nCopies(19, Arrays.copyOf(LOW_BIT_RATE, 4)))
            .flatMap(List::stream)
            .toList();

    /** For each pattern of sharing, which of a band's three scale factors are sent, as bits. The others repeat. */
    private static final int[] SENT = {0b111, 0b101, 0b001, 0b011};

    private final Synthesis[] banks = {new Synthesis(), new Synthesis()};
    private final int[][] steps = new int[2][BANDS];
    private final int[][] sent = new int[2][BANDS];
    private final float[][][] scales = new float[2][BANDS][3];
    private final float[][][] samples = new float[2][36][BANDS];

    @Override
    public Outcome decode(MpegHeader header, byte[] frame, float[][] audio) {
        Outcome outcome;
        clear();
        try {
            outcome = unpack(header, frame);
        } catch (IndexOutOfBoundsException overrun) {
            outcome = Outcome.LOST;
        }
        if (outcome == Outcome.LOST) {
            clear();
        }
        for (int channel = 0; channel < audio.length; channel++) {
            for (int n = 0; n < header.samples() / BANDS; n++) {
                banks[channel].run(samples[Math.min(channel, header.channels() - 1)][n], audio[channel], n * BANDS);
            }
        }
        return outcome;
    }

    private void clear() {
        Arrays.stream(samples).flatMap(Arrays::stream).forEach(row -> Arrays.fill(row, 0));
    }

    private static List<int[]> choices(MpegHeader header) {
        if (header.layer() == 1 || !header.isMpeg1()) {
            return header.layer() == 1 ? OF_LAYER_1 : OF_LOW_SAMPLE_RATES;
        }
        int each = header.isFreeFormat() ? Integer.MAX_VALUE : header.kilobitsPerSecond() / header.channels();
        return each < 56
                ? OF_LOW_BIT_RATES.subList(0, header.rate() == 32_000 ? 12 : 8)
                : OF_HIGH_BIT_RATES.subList(0, each < 96 || header.rate() == 48_000 ? 27 : 30);
    }

    private Outcome unpack(MpegHeader header, byte[] frame) {
        BitReader in = new BitReader(frame, header.dataStart());
        List<int[]> choices = choices(header);
        int channels = header.channels();
        // From this band up, the channels share their samples, and differ only in scale.
        int shared = header.isJointStereo() ? 4 * (header.modeExtension() + 1) : BANDS;
        for (int k = 0; k < choices.size(); k++) {
            for (int c = 0; c < channels; c++) {
                int[] options = choices.get(k);
                steps[c][k] = c > 0 && k >= shared
                        ? steps[0][k]
                        : options[in.get(Integer.numberOfTrailingZeros(options.length))];
                if (steps[c][k] < 0) {
                    return Outcome.LOST;
                }
            }
        }
        for (int k = 0; k < choices.size(); k++) {
            for (int c = 0; c < channels; c++) {
                sent[c][k] = steps[c][k] == 0 ? 0 : header.layer() == 1 ? 1 : SENT[in.get(2)];
            }
        }
        boolean suspect = header.hasCrc() && !crcMatches(frame, in.position());
        readScales(in, choices.size(), channels);
        int group = header.layer() == 1 ? 1 : 3;
        int[] codes = new int[group];
        for (int n = 0; n < 12 * group; n += group) {
            for (int k = 0; k < choices.size(); k++) {
                for (int c = 0; c < channels; c++) {
                    int count = steps[c][k];
                    if (count > 0 && (c == 0 || k < shared)) {
                        readCodes(in, count, codes);
                    }
                    for (int i = 0; count > 0 && i < group; i++) {
                        samples[c][n + i][k] = scales[c][k][n / 12] * (2 * codes[i] + 1 - count) / count;
                    }
                }
            }
        }
        return in.position() > 8 * frame.length ? Outcome.LOST : suspect ? Outcome.SUSPECT : Outcome.SOUND;
    }

    private static boolean crcMatches(byte[] frame, int endBit) {
        int crc = Crc.SIXTEEN.update(Crc.SIXTEEN.update(0xffff, frame, 2, 4), frame, 6, endBit / 8);
        return Crc.SIXTEEN.update(crc, frame[endBit / 8], endBit % 8)
                == ByteBuffer.wrap(frame).getChar(4);
    }

    private void readScales(BitReader in, int bands, int channels) {
        for (int k = 0; k < bands; k++) {
            for (int c = 0; c < channels; c++) {
                for (int part = 0; sent[c][k] != 0 && part < 3; part++) {
                    scales[c][k][part] = (sent[c][k] >> part & 1) == 0
                            ? scales[c][k][part - 1]
                            : (float) Math.pow(2, 1 - in.get(6) / 3.0);
                }
            }
        }
    }

    /** In Layer II, three codes of 3, 5 or 9 steps are the digits of one number. */
    private static void readCodes(BitReader in, int count, int[] codes) {
        boolean grouped = codes.length == 3 && count <= 9 && count != 7;
        int number = grouped ? in.get(32 - Integer.numberOfLeadingZeros(count * count * count)) : 0;
        for (int i = 0; i < codes.length; i++, number /= count) {
            codes[i] = grouped ? number % count : in.get(32 - Integer.numberOfLeadingZeros(count));
        }
    }
}
