package dev.polyband.effects.internal.dynamics;

import dev.polyband.GroupGains;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some channels that follow the loudest of some channels, which may be those of the side input. */
final class Link {
    final int[] led;

    private final int[] heard;

    private Link(int[] heard, int[] led) {
        this.heard = heard;
        this.led = led;
    }

    /**
     * Deals out a stream's channels. Unless they are linked, each follows its own if as many are heard. The LFE does so even if
     * they are, since it is mixed to be played 10 dB louder and holds sound of its own.
     */
    static Link[] all(SubbandLayout layout, SubbandLayout heard, boolean linked) {
        int channels = layout.channels();
        if (heard.channels() != channels) {
            return new Link[] {new Link(allBut(lfe(heard), heard.channels()), allBut(-1, channels))};
        }
        int lfe = lfe(layout);
        Stream<int[]> sets = linked
                ? Stream.concat(Stream.of(allBut(lfe, channels)), lfe < 0 ? Stream.of() : Stream.of(new int[] {lfe}))
                : IntStream.range(0, channels).mapToObj(channel -> new int[] {channel});
        return sets.map(set -> new Link(set, set)).toArray(Link[]::new);
    }

    /** Returns -1 unless there is one beside other channels. */
    private static int lfe(SubbandLayout layout) {
        return layout.channels() > 1 ? layout.channel("lfe").orElse(-1) : -1;
    }

    private static int[] allBut(int left, int channels) {
        return IntStream.range(0, channels).filter(channel -> channel != left).toArray();
    }

    /** Writes each group's power in the loudest of the heard channels. */
    void listen(GroupGains groups, Subbands block, boolean side, int frame, float[] scratch, float[] loudest) {
        for (int i = 0; i < heard.length; i++) {
            float[] powers = i == 0 ? loudest : scratch;
            if (side) {
                groups.sidePowers(block, heard[i], frame, powers);
            } else {
                groups.powers(block, heard[i], frame, powers);
            }
            for (int g = 0; i > 0 && g < loudest.length; g++) {
                loudest[g] = Math.max(loudest[g], powers[g]);
            }
        }
    }
}
