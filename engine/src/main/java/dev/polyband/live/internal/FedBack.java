package dev.polyband.live.internal;

import dev.polyband.Engine;
import dev.polyband.live.SpscAudioRing;

/**
 * The engine's own output as its side input, a fixed number of samples later. That is less than a block where blocks are
 * long, so that the side input is ahead of any echo, even if a server shortens its period.
 */
public final class FedBack implements SideInput {
    private static final int MOST_DELAY = 64;

    private final int delay;
    private final ChannelMap map;
    private final SpscAudioRing pending;
    private final float[][] side;
    private final float[][] played;
    private final float[][] mapped;

    public FedBack(Channels outputs, Channels channels, int block) {
        delay = Math.min(block, MOST_DELAY);
        map = new ChannelMap(outputs, channels);
        side = new float[channels.count()][block];
        played = new float[outputs.count()][delay];
        mapped = new float[channels.count()][delay];
        pending = new SpscAudioRing(channels.count(), delay);
        pending.offer(mapped, 0, delay);
    }

    @Override
    public int channels() {
        return side.length;
    }

    @Override
    public void process(Engine engine, float[][] captured, float[][] input, float[][] output, int frames) {
        for (int done = 0; done < frames; done += delay) {
            int count = Math.min(delay, frames - done);
            pending.poll(side, done, count);
            engine.process(input, side, output, done, count);
            for (int channel = 0; channel < played.length; channel++) {
                System.arraycopy(output[channel], done, played[channel], 0, count);
            }
            map.copy(played, mapped, count);
            pending.offer(mapped, 0, count);
        }
    }
}
