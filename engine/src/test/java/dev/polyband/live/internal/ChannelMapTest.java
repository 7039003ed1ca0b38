package dev.polyband.live.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChannelMapTest {
    private static Channels file(int count, int mask) {
        return Channels.of(new AudioInfo(48_000, count, Encoding.S16, mask));
    }

    /** Sample n is 1 in channel n alone, so each channel that comes out lists its weights. */
    private static float[][] weights(Channels from, Channels to) {
        float[][] impulses = new float[from.count()][from.count()];
        IntStream.range(0, from.count()).forEach(n -> impulses[n][n] = 1);
        float[][] weights = new float[to.count()][from.count()];
        new ChannelMap(from, to).copy(impulses, weights, from.count());
        return weights;
    }

    private static int[] sources(Channels from, Channels to) {
        float[][] weights = weights(from, to);
        return IntStream.range(0, to.count())
                .map(out -> IntStream.range(0, from.count())
                        .filter(in -> weights[out][in] == 1)
                        .findFirst()
                        .orElse(-1))
                .toArray();
    }

    @Test
    void surroundKeepsItsSpeakersInAlsasOrderAndBack() {
        assertThat(sources(file(6, 0), Channels.alsa(6))).containsExactly(0, 1, 4, 5, 2, 3);
        assertThat(sources(file(6, 0x60F), Channels.alsa(6))).containsExactly(0, 1, 4, 5, 2, 3);
        assertThat(sources(file(6, 0x60F), Channels.alsa(8))).containsExactly(0, 1, -1, -1, 2, 3, 4, 5);
        assertThat(sources(Channels.alsa(8), Channels.usual(8))).containsExactly(0, 1, 4, 5, 2, 3, 6, 7);
        assertThat(sources(file(3, 0), Channels.alsa(6))).containsExactly(0, 1, -1, -1, 2, -1);
        assertThat(sources(file(1, 0x1), Channels.alsa(6))).containsExactly(0, 0, -1, -1, -1, -1);
    }

    /** The weights are those that FFmpeg 5.1 prints for the same downmixes. */
    @Test
    void downmixesHaveTheStandardWeights() {
        assertThat(weights(file(6, 0), Channels.usual(2))[1])
                .containsExactly(new float[] {0, 0.4142f, 0.2929f, 0, 0, 0.2929f}, within(1e-4f));
        assertThat(weights(file(7, 0), Channels.usual(2))[0])
                .containsExactly(new float[] {0.3431f, 0, 0.2426f, 0, 0.1716f, 0.2426f, 0}, within(1e-4f));
        assertThat(weights(file(8, 0), Channels.usual(6))[4])
                .containsExactly(new float[] {0, 0, 0, 0, 0.5858f, 0, 0.4142f, 0}, within(1e-4f));
        assertThat(weights(file(6, 0), Channels.usual(1))[0])
                .containsExactly(new float[] {0.2071f, 0.2071f, 0.2929f, 0, 0.1464f, 0.1464f}, within(1e-4f));
        assertThat(weights(file(2, 0), Channels.usual(1))[0]).containsExactly(0.5f, 0.5f);
    }

    @Test
    void noLayoutClipsOrLosesASpeakerButTheLfe() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 200; trial++) {
            int mask = random.nextInt(1, 1 << Speaker.values().length);
            Channels from = file(Integer.bitCount(mask), mask);
            float[][] weights = weights(from, Channels.alsa(1 + random.nextInt(8)));
            double[] heard = new double[from.count()];
            for (float[] row : weights) {
                assertThat(IntStream.range(0, row.length)
                                .mapToDouble(in -> row[in])
                                .sum())
                        .isLessThan(1.0001);
                IntStream.range(0, row.length).forEach(in -> heard[in] += row[in]);
            }
            assertThat(IntStream.range(0, heard.length))
                    .allMatch(in -> heard[in] > 0 || from.speakers().get(in) == Speaker.LFE);
        }
    }

    @Test
    void numberedChannelsRepeatOrAreAveragedInTurn() {
        assertThat(sources(Channels.usual(2), Channels.usual(5))).containsExactly(0, 1, 0, 1, 0);
        assertThat(weights(Channels.usual(3), Channels.usual(2)))
                .isDeepEqualTo(new float[][] {{0.5f, 0, 0.5f}, {0, 1, 0}});
    }

    @Test
    void aDeviceHoldsAFileOnlyIfItHasItsSpeakers() {
        assertThat(Channels.alsa(3).holds(file(3, 0))).isFalse();
        assertThat(Channels.alsa(4).holds(file(4, 0x107))).isFalse();
        assertThat(Channels.alsa(6).holds(file(4, 0x107))).isTrue();
        assertThat(Channels.alsa(3).holds(Channels.usual(3))).isTrue();
    }
}
