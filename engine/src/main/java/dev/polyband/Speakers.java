package dev.polyband;

import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The names of speakers, and the channels that feed them. A channel is named by its number, counted from 1, or by its speaker. A hook
 * asks {@link SubbandLayout#channel}.
 */
public final class Speakers {
    /** The masks that FLAC and most players assume for 0 to 8 channels. */
    private static final int[] USUAL_MASKS = {0, 0x4, 0x3, 0x7, 0x33, 0x37, 0x3F, 0x70F, 0x63F};

    /** By their bits in a channel mask: the name that is shown, and then those of FFmpeg, Equalizer APO and others. */
    private static final List<List<String>> NAMES = List.of(
            List.of("left", "l", "fl", "front-left"),
            List.of("right", "r", "fr", "front-right"),
            List.of("centre", "center", "c", "fc", "front-centre", "front-center"),
            List.of("lfe", "sub", "subwoofer"),
            List.of("back-left", "bl", "rl", "rear-left"),
            List.of("back-right", "br", "rr", "rear-right"),
            List.of("left-of-centre", "left-of-center", "flc"),
            List.of("right-of-centre", "right-of-center", "frc"),
            List.of("back-centre", "back-center", "bc", "rc", "rear-centre", "rear-center"),
            List.of("side-left", "sl", "ls", "surround-left"),
            List.of("side-right", "sr", "rs", "surround-right"),
            List.of("top-centre", "top-center", "tc"),
            List.of("top-front-left", "tfl"),
            List.of("top-front-centre", "top-front-center", "tfc"),
            List.of("top-front-right", "tfr"),
            List.of("top-back-left", "tbl"),
            List.of("top-back-centre", "top-back-center", "tbc"),
            List.of("top-back-right", "tbr"));

    private static final int BACK_PAIR = 0x30;
    private static final int SIDE_PAIR = 0x600;
    private static final String NUMBER = "0*+[1-9]\\d{0,3}";

    private Speakers() {}

    /** Returns a channel mask, or for 0 the usual one of that many channels. It stays 0 for more than 8. */
    public static int maskOf(int channels, int statedMask) {
        return statedMask == 0 && channels < USUAL_MASKS.length ? USUAL_MASKS[channels] : statedMask;
    }

    /** Tells whether a word is a channel's number or a speaker's name, in any case. */
    public static boolean isName(String word) {
        return word.matches(NUMBER) || bitOf(word) != 0;
    }

    /**
     * Returns the index of a channel, or nothing if the audio lacks it. A speaker at the back stands in for one at the side, and the
     * other way round, since 5.1 is written in both ways.
     */
    public static OptionalInt channel(String name, int channels, int statedMask) {
        int mask = maskOf(channels, statedMask);
        int bit = bitOf(name);
        IntStream found = name.matches(NUMBER)
                ? IntStream.of(Integer.parseInt(name) - 1)
                : IntStream.of(bit, (bit & BACK_PAIR) << 5, (bit & SIDE_PAIR) >> 5)
                        .filter(speaker -> (mask & speaker) != 0)
                        .map(speaker -> Integer.bitCount(mask & (speaker - 1)));
        return found.filter(channel -> channel < channels).findFirst();
    }

    /** Returns the speakers of the first channels, in order. Any further channel has none. */
    public static List<String> names(int channels, int statedMask) {
        int mask = maskOf(channels, statedMask);
        return IntStream.range(0, NAMES.size())
                .filter(place -> (mask >> place & 1) != 0)
                .limit(channels)
                .mapToObj(place -> NAMES.get(place).get(0))
                .toList();
    }

    private static int bitOf(String name) {
        return IntStream.range(0, NAMES.size())
                .filter(place -> NAMES.get(place).contains(name.toLowerCase(Locale.ROOT)))
                .map(place -> 1 << place)
                .sum();
    }
}
