package dev.polyband.live;

/**
 * The counters of a live run. A frame here is one sample of every channel.
 *
 * @param frames frames processed, without the silence that starts a run or follows an underrun
 * @param latencyFrames the bank's delay and the processors' latency, plus what waits in rings and line buffers; the converters' and the sound
 *     server's own delays come on top
 * @param targetLatencyFrames the value that the latency is held at
 * @param underruns times that the output ran dry; with JACK, the server's xruns
 * @param overruns times that input was lost
 * @param resyncs times that sound was cut or silence inserted, to return to the target
 * @param driftPpm how much faster the input's clock runs than the output's, which resampling makes up for
 * @param clippedSamples output samples that saturated
 * @param faults bad values and exceptions that were contained
 * @param load the share of the last half second that the audio thread spent on blocks
 * @param blockMicros the time that each block took
 * @param allocatedBytes what the audio thread has allocated since its first block, or -1 if the JVM does not count that
 * @param collections garbage collections in the JVM during the run
 */
public record LiveStats(
        long frames,
        int latencyFrames,
        int targetLatencyFrames,
        long underruns,
        long overruns,
        long resyncs,
        double driftPpm,
        long clippedSamples,
        long faults,
        double load,
        BlockTimes blockMicros,
        long allocatedBytes,
        long collections) {}
