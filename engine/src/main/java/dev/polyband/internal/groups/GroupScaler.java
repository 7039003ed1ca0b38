package dev.polyband.internal.groups;

import dev.polyband.Subbands;
import dev.polyband.internal.kernel.CellLoops;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.stream.Block;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gives the groups their gains, frame by frame. A band without a fine edge takes its group's gain at once. The others' filters
 * look at the gains every few frames, and glide to them until they look again.
 */
public final class GroupScaler {
    /** The filters of one channel. */
    private final class Channel {
        final States states = new States(filters.poles.length);
        final float[] older = new float[filters.poles.length];
        final float[] newer = new float[older.length];
        final float[] rests = new float[filters.bands.length];
        final CellLoops.Gliders gliders =
                new CellLoops.Gliders(filters.bands, filters.starts, filters.poles, older, newer, rests);

        /** The frames since all filters looked at the gains, or -1 before the first. */
        int frames = -1;

        void follow(float[] gains) {
            boolean starts = frames < 0;
            frames = frames + 1 == glidesDue.length ? 0 : frames + 1;
            if (glidesDue[frames] > 0) {
                aim(gains, glidesDue[frames]);
            }
            if (starts) {
                System.arraycopy(newer, 0, older, 0, older.length);
            }
            System.arraycopy(restsByFrame[frames], 0, rests, 0, rests.length);
        }

        private void aim(float[] gains, int mostGlides) {
            float[] wanted = filters.weigh(gains, mostGlides);
            for (int i = 0; i < rests.length; i++) {
                if (filters.glides[i] <= mostGlides) {
                    int at = filters.starts[i];
                    System.arraycopy(newer, at, older, at, filters.starts[i + 1] - at);
                    System.arraycopy(wanted, at, newer, at, filters.starts[i + 1] - at);
                }
            }
        }

        void copy(Channel old) {
            states.copy(old.states);
            System.arraycopy(old.older, 0, older, 0, older.length);
            System.arraycopy(old.newer, 0, newer, 0, newer.length);
            frames = old.frames;
        }
    }

    private final Groups groups;
    private final CellLoops loops;
    private final CurveFilters filters;
    private final Channel[] channels;

    // By frame of the longest glide: the most glides that a filter takes if it looks then, and what each has left to
    // go.
    private final int[] glidesDue;
    private final float[][] restsByFrame;

    /** The last gains, which linked channels share. A band with a filter has 1. */
    private final float[] bandGains;

    // The groups that have bands without a filter, and by group, the range of those.
    private final int[] plainGroups;
    private final int[] plainFrom;
    private final int[] plainTo;

    public GroupScaler(Groups groups, CellLoops loops) {
        this.groups = groups;
        this.loops = loops;
        filters = new CurveFilters(groups, loops);
        channels = new Channel[groups.layout.channels()];
        Arrays.setAll(channels, channel -> new Channel());
        int glide = filters.glideFrames;
        glidesDue = new int[CurveFilters.MOST_GLIDES * glide];
        Arrays.setAll(glidesDue, f -> f % glide > 0 ? 0 : Integer.lowestOneBit(f / glide | CurveFilters.MOST_GLIDES));
        restsByFrame = new float[glidesDue.length][];
        Arrays.setAll(
                restsByFrame,
                frame -> Floats.of(filters.bands.length, i -> {
                    int frames = filters.glides[i] * glide;
                    return 1 - (frame % frames + 1.0) / frames;
                }));
        plainFrom = new int[groups.count()];
        plainTo = new int[groups.count()];
        Arrays.setAll(plainFrom, group -> plainBands(group).min().orElse(0));
        Arrays.setAll(plainTo, group -> plainBands(group).max().orElse(-1) + 1);
        plainGroups = IntStream.range(0, groups.count())
                .filter(group -> plainTo[group] > 0)
                .toArray();
        bandGains = Floats.of(groups.bands.size(), band -> 1);
    }

    private IntStream plainBands(int group) {
        return IntStream.range(groups.firstBand(group), groups.firstBand(group + 1))
                .filter(band -> Arrays.binarySearch(filters.bands, band) < 0);
    }

    public void scale(Subbands subbands, int channel, int frame, float[] gains) {
        spread(gains);
        subbands.scale(channel, frame, bandGains);
        if (filters.bands.length > 0) {
            Channel own = channels[channel];
            own.follow(gains);
            Block block = Block.of(subbands);
            int at = block.origin(channel) + frame * groups.stride;
            loops.filter(
                    own.gliders, block.rows(channel), at, at + groups.stride / 2, own.states.data, own.states.next());
        }
    }

    private void spread(float[] gains) {
        for (int group : plainGroups) {
            if (bandGains[plainFrom[group]] != gains[group]) {
                Arrays.fill(bandGains, plainFrom[group], plainTo[group], gains[group]);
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
            channel.states.reset();
            channel.frames = -1;
        }
    }
}
