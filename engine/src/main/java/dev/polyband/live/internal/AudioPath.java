package dev.polyband.live.internal;

import dev.polyband.Engine;
import dev.polyband.internal.Allocations;
import dev.polyband.live.BlockTimes;
import dev.polyband.spi.Duplex;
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
    private final Source source;
    private final @Nullable Recording recording;
    private final long frameLimit;
    private final SingleWriterRecorder recorder = new SingleWriterRecorder(LONGEST_NANOS, 3);
    private final Histogram times = new Histogram(LONGEST_NANOS, 3);
    private @Nullable Histogram interval;

    private final AtomicLong frames = new AtomicLong();
    private volatile boolean finished;
    private volatile double load;
    private volatile long allocatedBytes;
    private long allocatedAtStart = -1;

    /** Not volatile, since it matters only to the thread that wrote it. */
    private @Nullable Thread thread;

    public AudioPath(Engine engine, Source source, @Nullable Recording recording, long frameLimit) {
        this.engine = engine;
        this.source = source;
        this.recording = recording;
        this.frameLimit = frameLimit;
        // The instruments' classes load and get hot here, not on the audio thread.
        Allocations.warmUp();
        for (int nanos = 0; nanos < Allocations.HOT_CALLS; nanos++) {
            recorder.recordValue(nanos);
        }
        recorder.reset();
        try {
            new WriterReaderPhaser().flipPhase();
        } catch (IllegalStateException expected) {
            // This allocates the message, which the JVM would otherwise do on the audio thread if C2 is late.
        }
    }

    @Override
    public void process(float[][] audio, int length) {
        long start = System.nanoTime();
        thread = Thread.currentThread();
        int count = finished ? 0 : source.fill(audio, (int) Math.min(length, frameLimit - frames.get()));
        ChannelMap.silence(audio, count, length);
        if (count > 0) {
            engine.process(audio, audio, 0, count);
            if (recording != null) {
                recording.offer(audio, count);
            }
            frames.addAndGet(count);
            measure(System.nanoTime() - start, length / engine.settings().sampleRateHz());
        }
        if (count < length) {
            finished = true;
        }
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
