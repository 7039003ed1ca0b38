package dev.polyband.live.internal.javasound;

import dev.polyband.spi.Duplex;

/** A pipeline's counters at one moment. */
record PipelineCounts(
        int bufferedFrames,
        int targetFrames,
        long underruns,
        long overruns,
        long resyncs,
        double driftPpm,
        long clippedSamples)
        implements Duplex.Counters {
    /** Adds the events of the pipeline that this one replaced. The change itself cut the sound once. */
    PipelineCounts after(PipelineCounts earlier) {
        return new PipelineCounts(
                bufferedFrames,
                targetFrames,
                underruns + earlier.underruns,
                overruns + earlier.overruns,
                resyncs + earlier.resyncs + 1,
                driftPpm,
                clippedSamples + earlier.clippedSamples);
    }
}
