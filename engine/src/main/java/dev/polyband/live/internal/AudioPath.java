package dev.polyband.live.internal;

import dev.polyband.Engine;
import dev.polyband.internal.Allocations;
import dev.polyband.live.AudioTap;
import dev.polyband.live.BlockTimes;
import dev.polyband.spi.Duplex;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;
import org.HdrHistogram.WriterReaderPhaser;
import org.jspecify.annotations.Nullable;

/** What the audio thread does with each block, and how long that takes. */
public final class AudioPath implements Duplex.Callback {
    private static final long LONGEST_NANOS = TimeUnit.MINUTES.toNanos(1);
    private static final double LOAD_SECONDS = 0.5;

    private final Engine engine;
    private final StandInSource source;
    private final SideInput side;
    private final RunFiles files;
    private final AudioTap[] taps;
    private final ChannelMap played;
    /** The first of the backend's arrays. */
    private final float[][] input;

    private final float[][] output;
    private final long frameLimit;
    private final SingleWriterRecorder recorder = new SingleWriterRecorder(LONGEST_NANOS, 3);
    private final Histogram times = new Histogram(LONGEST_NANOS, 3);
    private @Nullable Histogram interval;

    private final AtomicLong frames = new AtomicLong();
    private final AtomicLong calls = new AtomicLong();
    private volatile boolean freewheeling;
    private volatile boolean finished;
    private volatile double load;
    private volatile long allocatedBytes;
    private long allocatedAtStart = -1;
    private int tailLength;
    private int tailFrames;

    /** Not volatile, since it matters only to the thread that wrote it. */
    private @Nullable Thread thread;

    /** {@code played} leads from the engine's outputs to the arrays that the backend plays. */
    public AudioPath(
            Engine engine,
            StandInSource source,
            SideInput side,
            RunFiles files,
            List<AudioTap> taps,
            ChannelMap played,
            long frameLimit) {
        this.engine = engine;
        this.source = source;
        this.side = side;
        this.files = files;
        this.taps = taps.toArray(AudioTap[]::new);
        this.played = played;
        input = new float[engine.settings().channels()][];
        output = new float[engine.settings().outputChannels()][engine.settings().maxBlock()];
        this.frameLimit = frameLimit;
        // The instruments' and the map's classes load and get hot here, not on the audio thread.
        Allocations.warmUp();
        for (int nanos = 0; nanos < Allocations.HOT_CALLS; nanos++) {
            recorder.recordValue(nanos);
        }
        recorder.reset();
        float[][] scratch = new float[played.outputs()][output[0].length];
        for (int done = 0; done < Allocations.HOT_CALLS; done += output[0].length) {
            played.copy(output, scratch, output[0].length);
        }
        try {
            new WriterReaderPhaser().flipPhase();
        } catch (IllegalStateException expected) {
            // This allocates the message, which the JVM would otherwise do on the audio thread if C2 is late.
        }
    }

    @Override
    public void process(float[][] audio, int length) {
        thread = Thread.currentThread();
        calls.incrementAndGet();
        if (freewheeling && !finished) {
            files.await(length);
        }
        long start = System.nanoTime();
        System.arraycopy(audio, 0, input, 0, input.length);
        int count = finished ? 0 : fill((int) Math.min(length, frameLimit - frames.get()));
        if (count > 0) {
            for (AudioTap tap : taps) {
                tap.input(input, count);
            }
            side.process(engine, audio, input, output, count);
            for (AudioTap tap : taps) {
                tap.output(output, count);
            }
            files.record(output, count);
            played.copy(output, audio, count);
            frames.addAndGet(count);
            measure(System.nanoTime() - start, length / engine.settings().sampleRateHz());
        }
        if (count < length) {
            ChannelMap.silence(audio, count, length);
            finished = true;
        }
    }

    /** Silence follows a source that ends, until the engine has given up all that it held, even if its latency changes. */
    private int fill(int wanted) {
        int count = tailFrames > 0 ? 0 : source.fill(input, wanted);
        if (count == wanted) {
            return count;
        }
        tailLength = Math.max(tailLength, engine.latencySamples());
        int silent = Math.min(wanted - count, tailLength - tailFrames);
        ChannelMap.silence(input, count, count + silent);
        tailFrames += silent;
        return count + silent;
    }

    @Override
    public void setFreewheeling(boolean freewheeling) {
        this.freewheeling = freewheeling;
    }

    private void measure(long nanos, double seconds) {
        recorder.recordValue(Math.min(nanos, LONGEST_NANOS));
        double before = load;
        load = before + Math.min(1, seconds / LOAD_SECONDS) * (nanos / 1e9 / seconds - before);
        long allocated = Allocations.ofThisThread();
        if (allocatedAtStart < 0) {
            allocatedAtStart = allocated;
        }
        allocatedBytes = allocated >= 0 ? allocated - allocatedAtStart : -1;
    }

    public boolean isAudioThread() {
        return Thread.currentThread() == thread;
    }

    public Engine engine() {
        return engine;
    }

    public long frames() {
        return frames.get();
    }

    /** Returns how often the backend has called, with audio or without. */
    public long calls() {
        return calls.get();
    }

    /** Tells whether the source or the duration has run out. */
    public boolean isFinished() {
        return finished;
    }

    public double load() {
        return load;
    }

    public long allocatedBytes() {
        return allocatedBytes;
    }

    /** The lock is among readers; the audio thread's side of the recorder is wait-free. */
    public synchronized BlockTimes blockTimes() {
        interval = recorder.getIntervalHistogram(interval);
        times.add(interval);
        return percentiles(times);
    }

    public static BlockTimes percentiles(Histogram nanos) {
        DoubleUnaryOperator micros = percentile -> nanos.getValueAtPercentile(percentile) / 1e3;
        return new BlockTimes(
                micros.applyAsDouble(50),
                micros.applyAsDouble(99),
                micros.applyAsDouble(99.9),
                micros.applyAsDouble(99.99),
                micros.applyAsDouble(100));
    }
}
