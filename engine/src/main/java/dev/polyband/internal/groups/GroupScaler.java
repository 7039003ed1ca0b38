package dev.polyband.internal.groups;

import dev.polyband.Subbands;
import dev.polyband.internal.kernel.CellLoops;
import dev.polyband.internal.kernel.Kernels;
import java.util.Arrays;

/**
 * Gives the groups their gains, frame by frame. A band without a fine edge takes its group's gain at once. The others' filters
 * look at the gains every few frames, and glide to them until they look again.
 */
public final class GroupScaler {
    private static final double GLIDE_SECONDS = 0.0027;
    private static final int MOST_GLIDE_FRAMES = 8;

    /** The filters of one channel. */
    private final class Channel {
        final Resonators.Memory memory = filters.resonators.new Memory();
        final float[] weights = filters.resonators.array();
        final float[] slopes = filters.resonators.array();
        final float[] goal = new float[groups.count()];
        boolean started;
        boolean gliding;
        int framesLeft;

        void follow(float[] gains) {
            if (framesLeft == 0) {
                framesLeft = glideFrames;
                aim(gains);
            }
            framesLeft--;
            if (gliding) {
                kernels.add(slopes, 0, weights, 0, weights.length);
            }
        }

        private void aim(float[] gains) {
            boolean moves = started && !Arrays.equals(goal, gains);
            if (moves) {
                float[] wanted = filters.weigh(gains);
                float share = 1f / glideFrames;
                for (int i = 0; i < slopes.length; i++) {
                    slopes[i] = (wanted[i] - weights[i]) * share;
                }
            } else if (gliding || !started) {
                System.arraycopy(filters.weigh(gains), 0, weights, 0, weights.length);
            }
            System.arraycopy(gains, 0, goal, 0, goal.length);
            started = true;
            gliding = moves;
        }

        void copy(Channel old) {
            memory.copy(old.memory);
            System.arraycopy(old.weights, 0, weights, 0, weights.length);
            System.arraycopy(old.slopes, 0, slopes, 0, slopes.length);
            System.arraycopy(old.goal, 0, goal, 0, goal.length);
            started = old.started;
            gliding = old.gliding;
            framesLeft = old.framesLeft;
        }
    }

    private final Groups groups;
    private final Kernels kernels;
    private final CurveFilters filters;
    private final int glideFrames;
    private final Channel[] channels;

    /** The last gains, by group and by band, which linked channels share. */
    private final float[] groupGains;

    private final float[] bandGains;
    private final float[] real;
    private final float[] imag;

    public GroupScaler(Groups groups, Kernels kernels, CellLoops loops) {
        this.groups = groups;
        this.kernels = kernels;
        filters = new CurveFilters(groups, loops);
        glideFrames = (int) Math.max(1, Math.min(MOST_GLIDE_FRAMES, GLIDE_SECONDS * groups.layout.frameRateHz()));
        channels = new Channel[groups.layout.channels()];
        Arrays.setAll(channels, channel -> new Channel());
        groupGains = new float[groups.count()];
        bandGains = new float[groups.bands.size()];
        real = new float[bandGains.length];
        imag = new float[bandGains.length];
        spread(groupGains);
    }

    public void scale(Subbands block, int channel, int frame, float[] gains) {
        if (!Arrays.equals(groupGains, gains)) {
            spread(gains);
        }
        if (filters.bands.length > 0) {
            channels[channel].follow(gains);
            block.read(channel, frame, real, imag);
        }
        block.scale(channel, frame, bandGains);
        if (filters.bands.length > 0) {
            filter(block, channel, frame);
        }
    }

    private void spread(float[] gains) {
        for (int group = 0; group < gains.length; group++) {
            groupGains[group] = gains[group];
            Arrays.fill(bandGains, groups.firstBand(group), groups.firstBand(group + 1), gains[group]);
        }
    }

    private void filter(Subbands block, int channel, int frame) {
        Resonators resonators = filters.resonators;
        float[] states = channels[channel].memory.states;
        channels[channel].memory.step(real, imag, channels[channel].weights);
        float re = 0;
        float im = 0;
        for (int filter = 0; filter < resonators.bands.length; filter++) {
            int band = resonators.bands[filter];
            re += states[resonators.places[filter]];
            im += states[resonators.places[filter] + resonators.imag];
            if (filter + 1 == resonators.bands.length || resonators.bands[filter + 1] != band) {
                block.samples(channel, band).set(frame, re, im);
                re = 0;
                im = 0;
            }
        }
    }

    /** Goes on from a scaler of like groups. */
    public void copy(GroupScaler old) {
        for (int channel = 0; channel < channels.length; channel++) {
            channels[channel].copy(old.channels[channel]);
        }
    }

    public void reset() {
        for (Channel channel : channels) {
            channel.memory.reset();
            channel.started = false;
            channel.framesLeft = 0;
        }
    }
}
