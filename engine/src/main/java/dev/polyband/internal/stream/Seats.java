package dev.polyband.internal.stream;

import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An engine's processors in order, each of which takes a seat as it is prepared. Stages wait in theirs until the bands have been
 * synthesized, so nothing that changes the bands may sit behind one.
 */
public final class Seats {
    /** What runs in a seat, after synthesis. */
    public interface Stage {
        /** Runs on the audio thread ahead of a block's bands, and tells whether it wants that block's audio. */
        boolean wake();

        void process(Subbands audio);

        int latencySamples();
    }

    /** The place of one processor, which may be a chain that changes. */
    public final class Seat {
        private @Nullable String bandEffect;
        private @Nullable String stageName;
        private volatile @Nullable Stage stage;
        private @Nullable Stage awake;

        /** Returns the layout that a stage is prepared for. */
        public SubbandLayout audio() {
            return audio;
        }

        /** Names the first of each kind that it holds, or throws and changes nothing if that breaks the order. */
        public void declare(@Nullable String bandEffect, @Nullable String stageName) {
            synchronized (Seats.this) {
                String ahead = null;
                for (Seat seat : seats) {
                    requireOrder(ahead, seat == this ? bandEffect : seat.bandEffect);
                    if (ahead == null) {
                        ahead = seat == this ? stageName : seat.stageName;
                    }
                }
                this.bandEffect = bandEffect;
                this.stageName = stageName;
            }
        }

        public void give(Stage stage) {
            this.stage = stage;
        }
    }

    /** The latency of the hooks on the bands that have been prepared so far. */
    public int bandsLatency;

    private final SubbandLayout audio;
    private Seat[] seats = {};

    Seats(SubbandLayout audio) {
        this.audio = audio;
    }

    /** Throws if there is both a stage and an effect on the bands that follows it. */
    public static void requireOrder(@Nullable String stage, @Nullable String bandEffect) {
        if (stage != null && bandEffect != null) {
            throw new IllegalArgumentException(bandEffect + " works on the bands, so it cannot follow " + stage
                    + ", which works on the audio after the bank; put it before " + stage);
        }
    }

    /** Returns the refusal of a stage that has no seat. */
    public static IllegalArgumentException noneFor(String stage) {
        return new IllegalArgumentException(stage + " works on the audio after the bank, so an Engine must run it;"
                + " it cannot run between an Analyzer and a Synthesizer, or inside another effect");
    }

    public synchronized Seat take() {
        seats = Arrays.copyOf(seats, seats.length + 1);
        seats[seats.length - 1] = new Seat();
        return seats[seats.length - 1];
    }

    public int count() {
        return seats.length;
    }

    /** Returns the latency of all stages. */
    public int latencySamples() {
        int sum = 0;
        for (Seat seat : seats) {
            Stage stage = seat.stage;
            sum += stage == null ? 0 : stage.latencySamples();
        }
        return sum;
    }

    /** Tells whether any stage wants the next block. */
    boolean wake() {
        boolean any = false;
        for (Seat seat : seats) {
            Stage stage = seat.stage;
            seat.awake = stage != null && stage.wake() ? stage : null;
            any |= seat.awake != null;
        }
        return any;
    }

    void process(Subbands block) {
        for (Seat seat : seats) {
            if (seat.awake != null) {
                seat.awake.process(block);
            }
        }
    }
}
