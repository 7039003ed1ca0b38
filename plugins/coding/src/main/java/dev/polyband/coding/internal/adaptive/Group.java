package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.Packet;

/** What a packet says of one group of one channel, besides its lines. The syntax passes one of these from group to group. */
final class Group {
    /** Steps lie 3 dB apart, and levels of noise 1.5 dB. */
    static final int LARGEST_STEP = 200;

    static final int LARGEST_NOISE = 2 * LARGEST_STEP;

    /** A group with lines to code has its zeros filled at one of these shares of its step. */
    static final float[] FILLS = {0, 0.025f, 0.06f, 0.12f, 0.19f, 0.26f, 0.34f, 0.44f};

    int channel;
    int index;

    /** Its first line, and the first of the next group. */
    int from;

    int to;

    /** The same in finest groups. */
    int fromFinest;

    int toFinest;

    /** Whether any line is not zero. If so, it has a step and a fill; if not, it may be noisy and have a level of noise. */
    boolean coded;

    int step;
    int fill;
    boolean noisy;
    int noise;

    /** What its lines count as; NaN for what they take. */
    double bits = Double.NaN;

    Groups.Place place(Tiling tiling, int depth) {
        return new Groups.Place(channel, tiling.hz(depth, index), tiling.hz(depth, index + 1), to - from, stepSize());
    }

    float stepSize() {
        return Packet.step(2 * step);
    }

    /** Returns the root mean square of the noise that stands in for the zeros. */
    float noiseSize() {
        if (coded) {
            return FILLS[fill] * stepSize();
        }
        return noisy ? Packet.step(noise) : 0;
    }

    /** Returns the level of noise, not rounded, that has a power. Half of it is the step of that size. */
    static float levelOf(double power) {
        return (float) (Packet.UNIT_FACTOR + 2 * Math.log(power + 1e-40) / Math.log(2));
    }
}
