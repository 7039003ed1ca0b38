package dev.polyband.live.internal;

import static dev.polyband.live.internal.Speaker.BACK_LEFT;
import static dev.polyband.live.internal.Speaker.BACK_RIGHT;
import static dev.polyband.live.internal.Speaker.CENTRE;
import static dev.polyband.live.internal.Speaker.LEFT;
import static dev.polyband.live.internal.Speaker.LFE;
import static dev.polyband.live.internal.Speaker.RIGHT;
import static dev.polyband.live.internal.Speaker.SIDE_LEFT;
import static dev.polyband.live.internal.Speaker.SIDE_RIGHT;

import dev.polyband.io.AudioInfo;
import java.util.Arrays;
import java.util.List;

/**
 * The channels of a stream, a file or a device.
 *
 * @param speakers one for each channel, or none if the channels are merely numbered
 */
public record Channels(int count, List<Speaker> speakers) {
    /** The masks that FLAC and most players assume for 0 to 8 channels. */
    private static final int[] USUAL_MASKS = {0, 0x4, 0x3, 0x7, 0x33, 0x37, 0x3F, 0x70F, 0x63F};

    private static final List<Speaker> ALSA_ORDER =
            List.of(LEFT, RIGHT, BACK_LEFT, BACK_RIGHT, CENTRE, LFE, SIDE_LEFT, SIDE_RIGHT);

    /** Returns the speakers of a mask, unless it does not name one for each channel. A lone channel is always mono. */
    public static Channels of(int count, int mask) {
        List<Speaker> named = Arrays.stream(Speaker.values())
                .filter(speaker -> (mask & speaker.bit()) != 0)
                .limit(count)
                .toList();
        return new Channels(count, count == 1 ? List.of(CENTRE) : named.size() == count ? named : List.of());
    }

    public static Channels of(AudioInfo file) {
        boolean assumed = file.channelMask() == 0 && file.channels() < USUAL_MASKS.length;
        return of(file.channels(), assumed ? USUAL_MASKS[file.channels()] : file.channelMask());
    }

    /** Returns mono, stereo, quad, 5.1 or 7.1. Sound systems do not agree on what other counts mean. */
    public static Channels usual(int count) {
        return of(count, count % 2 == 0 && count < USUAL_MASKS.length ? USUAL_MASKS[count] : 0);
    }

    /** Returns the {@link #usual} speakers in ALSA's order, which has the back pair before the centre. */
    public static Channels alsa(int count) {
        return count == 6 || count == 8 ? new Channels(count, ALSA_ORDER.subList(0, count)) : usual(count);
    }

    public int mask() {
        return speakers.stream().mapToInt(Speaker::bit).sum();
    }

    /** Tells whether these have as many channels as the others, and a speaker for each of theirs, or a pair behind. */
    public boolean holds(Channels other) {
        return count >= other.count
                && other.speakers.stream()
                        .allMatch(speaker -> speakers.contains(speaker)
                                || speakers.contains(speaker.twin())
                                || (speaker == Speaker.BACK_CENTRE && speakers.contains(BACK_LEFT)));
    }
}
