package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Options;
import java.util.Map;

/**
 * Where a two-channel bank's filters pass and stop, as fractions of π. Filter 0 is {@code H_0(z)}, and filter 1 the mirror image
 * {@code H_1(−z)} of the highpass one, so both are lowpass filters.
 */
public record PairEdges(double lowpassStop, double lowpassPass, double highpassStop, double highpassPass) {
    public static final double USUAL = 0.586;

    /** Returns the edges that lie equally far to both sides of the middle. */
    public static PairEdges of(double edge) {
        return new PairEdges(edge, 1 - edge, 1 - edge, edge);
    }

    /** Returns the edges that a request states. By default, each filter passes where the other stops. */
    public static PairEdges of(Map<String, String> request) {
        double low = Options.stated(request, "edge", 0.5, 1, USUAL);
        double high = Options.stated(request, "highpass-edge", 0, 0.5, 1 - low);
        return new PairEdges(
                low,
                Options.stated(request, "passband-edge", 0, 0.5, high),
                high,
                Options.stated(request, "highpass-passband-edge", 0.5, 1, low));
    }

    public double stop(int filter) {
        return filter == 0 ? lowpassStop : 1 - highpassStop;
    }

    public double pass(int filter) {
        return filter == 0 ? lowpassPass : 1 - highpassPass;
    }
}
