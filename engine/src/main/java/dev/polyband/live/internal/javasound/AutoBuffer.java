package dev.polyband.live.internal.javasound;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * Looks for the smallest buffer that the machine can hold: it starts low, and takes a step up after dropouts.
 *
 * <p>The lowest steps are given up at the first dropout. Higher up, a step costs much latency, and a lone dropout is more
 * likely a stall that no buffer would have hidden, so it takes two in quick succession, or three in a minute.
 */
final class AutoBuffer {
    /** In frames at 48 kHz. */
    private static final int[] STEPS = {512, 768, 1024, 2048, 3072, 4096, 6144, 8192};

    private static final int FIRST_PATIENT_STEP = 1024;
    private static final int LEAST_BLOCKS = 4;
    /** An underrun and an overrun that are this close have one cause. */
    private static final double ONE_DROPOUT_SECONDS = 0.5;

    private static final double QUICK_SECONDS = 10;
    private static final double MEMORY_SECONDS = 60;

    private final int[] steps;
    private final double patientFrames;
    private final Deque<Double> dropoutSeconds = new ArrayDeque<>();
    private int step;
    private long counted;

    AutoBuffer(int rateHz, int block) {
        double scale = Math.pow(2, Math.rint(Math.log(rateHz / 48_000.0) / Math.log(2)));
        steps = IntStream.of(STEPS)
                .map(frames -> Math.max(LEAST_BLOCKS * block, (int) (scale * frames)))
                .distinct()
                .toArray();
        patientFrames = scale * FIRST_PATIENT_STEP;
    }

    int frames() {
        return steps[step];
    }

    /** Takes the run's count of underruns and overruns at some time, and tells whether {@link #frames} has grown. */
    boolean grows(long dropouts, double seconds) {
        boolean fresh = dropouts > counted;
        counted = dropouts;
        double quiet = dropoutSeconds.isEmpty() ? Double.POSITIVE_INFINITY : seconds - dropoutSeconds.getLast();
        if (!fresh || quiet < ONE_DROPOUT_SECONDS || step == steps.length - 1) {
            return false;
        }
        dropoutSeconds.removeIf(earlier -> seconds - earlier > MEMORY_SECONDS);
        if (frames() >= patientFrames && quiet > QUICK_SECONDS && dropoutSeconds.size() < 2) {
            dropoutSeconds.add(seconds);
            return false;
        }
        dropoutSeconds.clear();
        step++;
        return true;
    }
}
