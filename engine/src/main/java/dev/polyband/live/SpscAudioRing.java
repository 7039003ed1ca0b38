package dev.polyband.live;

import dev.polyband.internal.Checks;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded queue of multichannel audio for exactly one producer thread and one consumer thread. Both sides are
 * wait-free and allocate nothing.
 */
public final class SpscAudioRing {
    private final float[][] samples;
    private final int capacity;
    // Each counter has one writer, whose release store publishes the copy made before it.
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    /** Makes a ring that holds {@code capacity} samples a channel. */
    public SpscAudioRing(int channels, int capacity) {
        this.capacity = Checks.inRange("the capacity", capacity, 1, 1 << 30);
        samples = new float[Checks.inRange("channels", channels, 1, 1024)][capacity];
    }

    public int capacity() {
        return capacity;
    }

    /** Returns the samples a channel that are queued. Any thread may ask; the answer may be stale at once. */
    public int size() {
        long consumed = read.getAcquire();
        return (int) Math.min(capacity, written.getAcquire() - consumed);
    }

    /** Producer only. Queues all of the range and returns true, or queues nothing if it does not fit. */
    public boolean offer(float[][] audio, int offset, int length) {
        Checks.audio(audio, samples.length, offset, length);
        long head = written.getPlain();
        if (head - read.getAcquire() + length > capacity) {
            return false;
        }
        int at = (int) (head % capacity);
        int first = Math.min(length, capacity - at);
        for (int channel = 0; channel < samples.length; channel++) {
            System.arraycopy(audio[channel], offset, samples[channel], at, first);
            System.arraycopy(audio[channel], offset + first, samples[channel], 0, length - first);
        }
        written.setRelease(head + length);
        return true;
    }

    /** Consumer only. Fills all of the range and returns true, or takes nothing if too little is queued. */
    public boolean poll(float[][] audio, int offset, int length) {
        Checks.audio(audio, samples.length, offset, length);
        long tail = read.getPlain();
        if (written.getAcquire() - tail < length) {
            return false;
        }
        int at = (int) (tail % capacity);
        int first = Math.min(length, capacity - at);
        for (int channel = 0; channel < samples.length; channel++) {
            System.arraycopy(samples[channel], at, audio[channel], offset, first);
            System.arraycopy(samples[channel], 0, audio[channel], offset + first, length - first);
        }
        read.setRelease(tail + length);
        return true;
    }
}
