package dev.polyband.live.internal.javasound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoBufferTest {
    private final AutoBuffer buffer = new AutoBuffer(48_000, 128);
    private long dropouts;

    /** Returns the buffer after a dropout at each of these times. */
    private int[] after(double... seconds) {
        return DoubleStream.of(seconds)
                .mapToInt(time -> {
                    int before = buffer.frames();
                    assertThat(buffer.grows(dropouts, time - 0.01)).isFalse();
                    assertThat(buffer.grows(++dropouts, time)).isEqualTo(buffer.frames() > before);
                    return buffer.frames();
                })
                .toArray();
    }

    @Test
    void theLowestStepsAreGivenUpAtOnceButLoneDropoutsCostNoMore() {
        assertThat(after(1, 100, 200, 300, 400)).containsExactly(768, 1024, 1024, 1024, 1024);
    }

    @Test
    void higherUpItTakesTwoInTenSecondsOrThreeInAMinute() {
        assertThat(after(1, 2, 3, 12, 20, 40, 60)).containsExactly(768, 1024, 1024, 2048, 2048, 2048, 3072);
    }

    @Test
    void theUnderrunAndTheOverrunOfOneStallAreOneDropout() {
        assertThat(after(1, 2, 3, 3.1)).endsWith(1024);
    }

    @Test
    void itStopsGrowingAtTheTop() {
        assertThat(after(DoubleStream.iterate(1, time -> time + 1).limit(30).toArray()))
                .endsWith(8192, 8192);
    }

    @ParameterizedTest
    @CsvSource({"48000, 128, 512", "44100, 32, 512", "96000, 128, 1024", "16000, 16, 128", "48000, 4096, 16384"})
    void itStartsNearTenMillisecondsOrAtFourBlocks(int rateHz, int block, int frames) {
        assertThat(new AutoBuffer(rateHz, block).frames()).isEqualTo(frames);
    }
}
