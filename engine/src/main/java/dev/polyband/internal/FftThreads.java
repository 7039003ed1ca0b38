package dev.polyband.internal;

import org.jtransforms.utils.CommonUtils;

/** Keeps JTransforms' thread pool out of Polyband's transforms. */
public final class FftThreads {
    private FftThreads() {}

    /**
     * Stops JTransforms from handing a transform of this size to its thread pool. The threshold is process-wide, so it
     * is raised only when needed and only as far as needed.
     */
    public static synchronized void keepOnCallingThread(int complexSize) {
        if (CommonUtils.getThreadsBeginN_1D_FFT_2Threads() <= 2L * complexSize) {
            CommonUtils.setThreadsBeginN_1D_FFT_2Threads(2L * complexSize + 1);
        }
    }
}
