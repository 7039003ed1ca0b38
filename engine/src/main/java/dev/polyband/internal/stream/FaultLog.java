package dev.polyband.internal.stream;

import dev.polyband.Faults;
import dev.polyband.internal.Blame;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Counts a stream's faults. The audio thread writes, and any thread reads. */
public final class FaultLog {
    private final AtomicLong badInputSamples = new AtomicLong();
    private final AtomicLong badBlocks = new AtomicLong();
    private final AtomicLong exceptions = new AtomicLong();
    private volatile @Nullable Throwable firstException;
    private volatile boolean awaitsAnother;

    void badInput(int samples) {
        badInputSamples.addAndGet(samples);
    }

    void badBlock() {
        badBlocks.incrementAndGet();
    }

    /** Counts what a hook threw. A JVM that is out of memory or broken is no fault of one hook, so that error is thrown on. */
    public void thrown(Throwable exception) {
        if (exception instanceof VirtualMachineError fatal && !(fatal instanceof StackOverflowError)) {
            throw fatal;
        }
        if (firstException == null || awaitsAnother) {
            awaitsAnother = false;
            firstException = exception;
        }
        exceptions.incrementAndGet();
    }

    /** Lets the next exception count as the first, since the code that threw has been replaced. */
    public void awaitAnotherFirst() {
        awaitsAnother = true;
    }

    boolean hasException() {
        return firstException != null;
    }

    public void clear() {
        badInputSamples.set(0);
        badBlocks.set(0);
        exceptions.set(0);
        firstException = null;
    }

    public void restore(Faults faults) {
        badInputSamples.set(faults.badInputSamples());
        badBlocks.set(faults.badBlocks());
        exceptions.set(faults.exceptions());
        firstException = faults.firstException();
    }

    public Faults snapshot() {
        return new Faults(badInputSamples.get(), badBlocks.get(), exceptions.get(), firstException);
    }

    /** For offline work, where a failure is better than a wrong result. */
    public static void requireNoException(Faults faults) {
        Throwable cause = faults.firstException();
        if (cause != null) {
            throw new IllegalStateException("an effect failed: " + Blame.describe(cause), cause);
        }
    }
}
