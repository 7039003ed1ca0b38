package dev.polyband.effects.internal.eqfiles;

import dev.polyband.SubbandLayout;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Finds the channel that Equalizer APO means by a number or by a speaker's name. */
final class Speakers {
    /** The masks that FLAC and most players assume for 0 to 8 channels. */
    private static final int[] USUAL_MASKS = {0, 0x4, 0x3, 0x7, 0x33, 0x37, 0x3F, 0x70F, 0x63F};

    /** Each speaker's bit in a channel mask. A rear speaker stands in for one at the side, and the other way round. */
    private static final Map<String, int[]> BITS = Map.of(
            "l", new int[] {0x1},
            "r", new int[] {0x2},
            "c", new int[] {0x4},
            "lfe", new int[] {0x8},
            "sub", new int[] {0x8},
            "rl", new int[] {0x10, 0x200},
            "rr", new int[] {0x20, 0x400},
            "rc", new int[] {0x100},
            "sl", new int[] {0x200, 0x10},
            "sr", new int[] {0x400, 0x20});

    private Speakers() {}

    /** Takes a word in lower case. */
    static boolean isName(String word) {
        return BITS.containsKey(word) || word.matches("all|0*+[1-9]\\d{0,3}");
    }

    /** Returns the channel's index, or nothing if the audio lacks it. */
    static OptionalInt channel(String name, SubbandLayout layout) {
        int[] bits = BITS.get(name);
        IntStream found = bits == null ? IntStream.of(Integer.parseInt(name) - 1) : places(bits, mask(layout));
        return found.filter(channel -> channel < layout.channels()).findFirst();
    }

    private static IntStream places(int[] bits, int mask) {
        return IntStream.of(bits).filter(bit -> (mask & bit) != 0).map(bit -> Integer.bitCount(mask & (bit - 1)));
    }

    private static int mask(SubbandLayout layout) {
        if (layout.channelMask() == 0 && layout.channels() >= USUAL_MASKS.length) {
            throw new IllegalArgumentException(
                    "the audio does not say which speakers its " + layout.channels() + " channels feed; give numbers");
        }
        return layout.channelMask() != 0 ? layout.channelMask() : USUAL_MASKS[layout.channels()];
    }
}
