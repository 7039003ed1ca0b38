package dev.polyband.live;

/**
 * A measured delay from the engine's input, through the output and a loopback, back to its input. All are in
 * frames, and a frame here is one sample of every channel.
 *
 * @param totalFrames the median of the measurements
 * @param bankFrames the part of the bank and the processors
 * @param bufferFrames the part that waited in rings and buffers, by the backend's own count
 * @param deviceFrames the rest: converters, the sound server and the loop itself
 * @param spreadFrames the longest measurement less the shortest
 * @param sampleRateHz frames a second
 */
public record RoundTrip(
        int totalFrames, int bankFrames, int bufferFrames, int deviceFrames, int spreadFrames, int sampleRateHz) {}
