package dev.polyband.live.internal.javasound;

import dev.polyband.io.internal.Resampler;
import dev.polyband.live.SpscAudioRing;
import dev.polyband.live.internal.ChannelMap;

/** Reads a ring at a variable speed, and cuts or inserts time behind a short dip in level. */
final class ElasticReader {
    private static final int FADE = 96;

    private final SpscAudioRing ring;
    private final Resampler resampler;
    private final float[][] scratch;
    private int filled;
    private long produced;
    /** Frames still to cut, or if negative to insert. */
    private int pending;
    /** From 0, which is silent, to {@code FADE}. */
    private int level = FADE;

    ElasticReader(SpscAudioRing ring, int channels, int block) {
        this.ring = ring;
        resampler = new Resampler(channels, block, 1);
        scratch = new float[channels][block];
    }

    /** Returns the frames given out less those taken in, once what is pending is done. */
    double gainedFrames() {
        return produced - resampler.position() - pending;
    }

    void cut(int frames) {
        pending += frames;
    }

    /** Drops what is queued, unfaded, for use after a dropout. What follows fades in. */
    void dropQueue() {
        resampler.skip(ring.size());
        level = 0;
    }

    /** Goes on filling a block, and tells whether it is full. The next call starts another. */
    boolean fill(float[][] block, double step) {
        int length = block[0].length;
        while (filled < length) {
            int count;
            if (pending > 0 && level == 0) {
                resampler.skip(pending);
                pending = 0;
                count = 0;
            } else if (pending < 0 && level == 0) {
                count = Math.min(-pending, length - filled);
                ChannelMap.silence(block, filled, filled + count);
                pending += count;
            } else {
                count = resampler.pull(
                        block, filled, pending == 0 ? length - filled : Math.min(level, length - filled), step);
                fade(block, count);
                if (count == 0) {
                    if (!ring.poll(scratch, 0, length)) {
                        return false;
                    }
                    resampler.push(scratch, length);
                }
            }
            filled += count;
            produced += count;
        }
        filled = 0;
        return true;
    }

    private void fade(float[][] block, int count) {
        for (int n = filled; n < filled + count && (pending != 0 || level < FADE); n++) {
            level += pending == 0 ? 1 : -1;
            for (float[] channel : block) {
                channel[n] *= (float) level / FADE;
            }
        }
    }
}
