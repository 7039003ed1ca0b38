package dev.polyband.internal.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shares a stream's channels out among the calling thread and some {@link Helper}s. The caller does every share that no helper
 * has begun, so it waits only for work that is under way, and a busy or sleeping helper costs nothing but speed.
 */
final class Crew implements Worker {
    private enum State {
        OFFERED,
        BEGUN,
        DONE
    }

    /** Some neighbouring channels, with a worker of their own. */
    private static final class Share implements Runnable {
        private final Worker worker;
        private final int first;
        private final AtomicReference<State> state = new AtomicReference<>(State.DONE);

        // The state hands these over, from the thread that offers to the one that begins, and back.
        private @Nullable Block block;
        private float[][] audio = {};
        private int offset;
        private @Nullable Throwable failure;

        Share(Worker worker, int first) {
            this.worker = worker;
            this.first = first;
        }

        void offer(Block block, float[][] audio, int offset) {
            this.block = block;
            this.audio = audio;
            this.offset = offset;
            failure = null;
            state.set(State.OFFERED);
        }

        /** Does the work, unless another thread has begun it. */
        @Override
        public void run() {
            if (state.compareAndSet(State.OFFERED, State.BEGUN) && block != null) {
                try {
                    worker.run(block, audio, offset, first);
                } catch (RuntimeException | Error e) {
                    failure = e;
                }
                state.set(State.DONE);
            }
        }
    }

    private final Share[] shares;

    /** One for each share after the first. */
    private final Helper[] helpers;

    private Crew(List<Share> shares) {
        this.shares = shares.toArray(Share[]::new);
        helpers = Helper.first(shares.size() - 1);
    }

    /**
     * Returns a worker for all of a stream's channels, on up to so many threads.
     *
     * @param together how many channels must stay in one share, as the two parts of a complex signal do
     */
    static Worker of(Layout layout, int threads, int together, Function<Layout, Worker> worker) {
        int units = layout.channels() / together;
        int count = Math.min(Math.min(threads, units), Runtime.getRuntime().availableProcessors());
        if (count <= 1 || units * together != layout.channels()) {
            return worker.apply(layout);
        }
        List<Share> shares = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int first = together * (units * i / count);
            int end = together * (units * (i + 1) / count);
            shares.add(new Share(
                    worker.apply(layout.part(IntStream.range(first, end).boxed().toList())), first));
        }
        return new Crew(shares);
    }

    @Override
    public void run(Block block, float[][] audio, int offset, int first) {
        for (int i = shares.length - 1; i >= 0; i--) {
            shares[i].offer(block, audio, offset);
            if (i > 0) {
                helpers[i - 1].ask(shares[i]);
            }
        }
        for (Share share : shares) {
            share.run();
        }
        for (Share share : shares) {
            while (share.state.get() != State.DONE) {
                Thread.onSpinWait();
            }
        }
        for (Share share : shares) {
            if (share.failure != null) {
                throw new IllegalStateException(share.failure);
            }
        }
    }

    @Override
    public void reset() {
        for (Share share : shares) {
            share.worker.reset();
        }
    }
}
