package dev.polyband.live;

/**
 * The counters of a live run. A frame here is one sample of every channel.
 *
 * @param frames frames played, without the silence that starts a run or follows an underrun
 * @param latencyFrames the bank's delay plus the recent average of what waits in rings and line buffers; the
 *     converters' and the sound server's own delays come on top
 * @param underruns times that the output ran dry
 * @param overruns times that input was lost, or dropped to take back the delay that a dropout had left
 * @param clippedSamples output samples that saturated
 */
public record LiveStats(long frames, int latencyFrames, long underruns, long overruns, long clippedSamples) {}
