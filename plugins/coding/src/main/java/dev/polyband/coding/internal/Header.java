package dev.polyband.coding.internal;

import dev.polyband.io.AudioInfo;

/** What all packets of a {@code .pbc} file share. */
public interface Header {
    /** The most samples, of all channels, in a packet. */
    int MAX_SAMPLES = 1 << 22;

    AudioInfo info();

    /** The audio samples of every packet but the last. */
    int span();

    /** The samples by which the decoder's output is late, and which it drops. */
    int delaySamples();
}
