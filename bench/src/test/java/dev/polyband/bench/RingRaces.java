package dev.polyband.bench;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.polyband.live.SpscAudioRing;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/** The outcomes that a race between the ring's two threads may have. {@code scripts/stress} runs them. */
public final class RingRaces {
    private RingRaces() {}

    /** Returns a stereo block whose samples are the digits of a four-digit number. */
    private static float[][] block(int digits) {
        int[] d = {digits / 1000, digits / 100 % 10, digits / 10 % 10, digits % 10};
        return new float[][] {{(float) d[0], (float) d[1]}, {(float) d[2], (float) d[3]}};
    }

    /** Returns the next block as such a number, or -1. */
    private static int poll(SpscAudioRing ring) {
        float[][] audio = new float[2][2];
        return ring.poll(audio, 0, 2)
                ? (int) (1000 * audio[0][0] + 100 * audio[0][1] + 10 * audio[1][0] + audio[1][1])
                : -1;
    }

    @JCStressTest
    @Outcome(
            id = {"-1, -1", "-1, 1234", "1234, -1", "1234, 5678"},
            expect = ACCEPTABLE,
            desc = "Blocks arrive whole and in order.")
    @Outcome(expect = FORBIDDEN, desc = "A block is torn, repeated or out of order.")
    @State
    public static class Publishing {
        private final SpscAudioRing ring = new SpscAudioRing(2, 4);

        @Actor
        public void producer() {
            ring.offer(block(1234), 0, 2);
            ring.offer(block(5678), 0, 2);
        }

        @Actor
        public void consumer(II_Result result) {
            result.r1 = poll(ring);
            result.r2 = poll(ring);
        }
    }

    /** The second block wraps around, onto the first. */
    @JCStressTest
    @Outcome(id = "0, 1234, -1", expect = ACCEPTABLE, desc = "The ring was still full.")
    @Outcome(id = "1, 1234, 5678", expect = ACCEPTABLE, desc = "The room was reused after it had been read.")
    @Outcome(expect = FORBIDDEN, desc = "Unread samples were overwritten, or a refused block was queued.")
    @State
    public static class Reusing {
        private final SpscAudioRing ring = new SpscAudioRing(2, 3);

        public Reusing() {
            ring.offer(block(1234), 0, 2);
        }

        @Actor
        public void producer(III_Result result) {
            result.r1 = ring.offer(block(5678), 0, 2) ? 1 : 0;
        }

        @Actor
        public void consumer(III_Result result) {
            result.r2 = poll(ring);
        }

        @Arbiter
        public void afterwards(III_Result result) {
            result.r3 = poll(ring);
        }
    }

    /** A consumer may poll as much as {@code size} has promised it. */
    @JCStressTest
    @Outcome(
            id = {"0, -1", "0, 1234", "2, 1234"},
            expect = ACCEPTABLE,
            desc = "The size is at most stale.")
    @Outcome(expect = FORBIDDEN, desc = "The size ran ahead of the samples.")
    @State
    public static class Promising {
        private final SpscAudioRing ring = new SpscAudioRing(2, 2);

        @Actor
        public void producer() {
            ring.offer(block(1234), 0, 2);
        }

        @Actor
        public void consumer(II_Result result) {
            result.r1 = ring.size();
            result.r2 = poll(ring);
        }
    }
}
