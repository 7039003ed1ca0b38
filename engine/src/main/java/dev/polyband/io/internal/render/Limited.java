package dev.polyband.io.internal.render;

import dev.polyband.level.Limiter;
import java.io.IOException;

/** Passes audio through a limiter, without its delay. The last few milliseconds follow on {@link #finish}. */
public final class Limited implements Sink {
    private final Limiter limiter;
    private final Sink output;
    private final Alignment alignment;
    private final float[][] block;

    public Limited(Limiter limiter, int channels, Sink output) {
        this.limiter = limiter;
        this.output = output;
        alignment = new Alignment(limiter.latencySamples());
        block = Sink.block(channels);
    }

    @Override
    public void write(float[][] audio, int offset, int length) throws IOException {
        for (int done = 0, count; done < length; done += count) {
            count = Math.min(block[0].length, length - done);
            limiter.process(audio, offset + done, block, 0, count);
            int dropped = alignment.drop(count);
            output.write(block, dropped, count - dropped);
        }
    }

    /** Writes what is left, and returns {@link #mostReductionDb}. */
    public double finish() throws IOException {
        for (int count; (count = alignment.pad(block, 0)) > 0; ) {
            write(block, 0, count);
        }
        return mostReductionDb();
    }

    public double mostReductionDb() {
        return limiter.mostReductionDb();
    }
}
