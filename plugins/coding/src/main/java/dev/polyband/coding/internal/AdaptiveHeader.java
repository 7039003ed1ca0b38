package dev.polyband.coding.internal;

import dev.polyband.io.AudioInfo;

/**
 * The header of a stream whose blocks follow the signal.
 *
 * @param frame the samples of the longest block
 * @param frames the most frames that a packet holds
 */
public record AdaptiveHeader(AudioInfo info, int frame, int frames) implements Header {
    private static final int SHORTEST_FRAME = 1 << 10;
    private static final int LONGEST_FRAME = 1 << 15;
    private static final int USUAL_FRAMES = 8;

    public AdaptiveHeader {
        if (Integer.bitCount(frame) != 1 || frame < SHORTEST_FRAME || frame > LONGEST_FRAME) {
            throw new IllegalArgumentException("a frame cannot have " + frame + " samples");
        }
        if (frames < 1 || (long) frames * frame * info.channels() > MAX_SAMPLES) {
            throw new IllegalArgumentException("a packet cannot have " + frames + " frames of " + frame + " samples");
        }
    }

    /** Returns the header whose frames last about 85 ms, unless that is too much for so many channels. */
    public static AdaptiveHeader of(AudioInfo info) {
        int room = MAX_SAMPLES / 4 / info.channels();
        int frame = Integer.highestOneBit(
                Math.max(SHORTEST_FRAME, Math.min(Math.min(LONGEST_FRAME, room), 2 * info.sampleRateHz() / 15)));
        return new AdaptiveHeader(info, frame, Math.min(USUAL_FRAMES, room / frame));
    }

    @Override
    public int span() {
        return frames * frame;
    }

    @Override
    public int delaySamples() {
        return frame / 2;
    }
}
