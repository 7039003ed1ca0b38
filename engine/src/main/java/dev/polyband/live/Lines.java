package dev.polyband.live;

import dev.polyband.live.internal.javasound.LinePair;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import dev.polyband.spi.Line;

/** Helps a {@link Backend} whose input and output have separate clocks. */
public final class Lines {
    private Lines() {}

    /**
     * Joins two devices that have the request's rate and channels, as the backend {@code javasound} does. It holds the latency,
     * follows their drift, and grows their buffers after dropouts.
     *
     * @param whenClosed runs after the lines have been closed for good
     */
    public static Duplex join(Backend.Request request, Line.Opener input, Line.Opener output, Runnable whenClosed) {
        return new LinePair(request, request.sampleRateHz(), input, null, output, whenClosed);
    }
}
