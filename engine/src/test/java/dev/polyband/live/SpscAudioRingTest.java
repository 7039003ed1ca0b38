package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpscAudioRingTest {
    @Test
    void takesAllOrNothing() {
        SpscAudioRing ring = new SpscAudioRing(1, 5);
        float[][] out = new float[1][5];
        assertThat(ring.offer(new float[][] {{1, 2, 3}}, 0, 3)).isTrue();
        assertThat(ring.offer(new float[][] {{4, 5, 6}}, 0, 3)).isFalse();
        assertThat(ring.poll(out, 0, 4)).isFalse();
        assertThat(ring.poll(out, 0, 1)).isTrue();
        assertThat(ring.offer(new float[][] {{0, 4, 5, 6}}, 1, 3)).isTrue();
        assertThat(ring.size()).isEqualTo(5);
        assertThat(ring.poll(out, 0, 5)).isTrue();
        assertThat(out[0]).containsExactly(2, 3, 4, 5, 6);
    }

    /** Counts stay under 2^24, where floats hold every integer. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"7, 500000", "61, 4000000", "1024, 16000000"})
    @Timeout(120)
    void everyValueCrossesBetweenTwoThreadsOnceAndInOrder(int capacity, int total) throws InterruptedException {
        SpscAudioRing ring = new SpscAudioRing(2, capacity);
        int most = capacity / 2; // Neither side can then wait for the other for ever.
        Thread producer = new Thread(() -> {
            Random random = new Random(1);
            float[][] block = new float[2][most];
            for (int next = 0; next < total; ) {
                int count = Math.min(total - next, 1 + random.nextInt(most));
                for (int n = 0; n < count; n++, next++) {
                    block[0][n] = next;
                    block[1][n] = -next;
                }
                while (!ring.offer(block, 0, count)) {
                    Thread.onSpinWait();
                }
            }
        });
        producer.setDaemon(true);
        producer.start();

        Random random = new Random(2);
        float[][] block = new float[2][most];
        int wrong = 0;
        for (int next = 0; next < total; ) {
            int count = Math.min(total - next, 1 + random.nextInt(most));
            while (!ring.poll(block, 0, count)) {
                assertThat(Thread.interrupted()).isFalse();
                Thread.onSpinWait();
            }
            for (int n = 0; n < count; n++, next++) {
                wrong += (int) block[0][n] == next && (int) block[1][n] == -next ? 0 : 1;
            }
        }
        producer.join();
        assertThat(wrong).isZero();
        assertThat(ring.size()).isZero();
    }
}
