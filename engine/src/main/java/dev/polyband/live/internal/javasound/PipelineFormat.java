package dev.polyband.live.internal.javasound;

/**
 * What a pipeline carries.
 *
 * @param sideChannels those from a device; 0 if there is none
 * @param steadyDelay whether the delay from output to input should stay the same to the sample
 */
record PipelineFormat(int rateHz, int block, int channels, int sideChannels, int outputChannels, boolean steadyDelay) {}
