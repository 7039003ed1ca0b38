package dev.polyband;

import dev.polyband.internal.groups.GroupMeter;
import dev.polyband.internal.groups.GroupScaler;
import dev.polyband.internal.groups.Groups;
import dev.polyband.internal.kernel.CellLoops;
import dev.polyband.internal.stream.Layout;
import java.util.Objects;

/**
 * Reads the levels and sets the gains of groups of frequencies, which may be far narrower than the bands. It adds no latency.
 *
 * <pre>{@code
 * class Tamer implements SubbandProcessor {
 *     GroupGains groups;
 *     float[] values;
 *
 *     public void prepare(SubbandLayout layout) {
 *         groups = new GroupGains(layout, 120, 500, 4000); // four groups
 *         values = new float[groups.count()];
 *     }
 *
 *     public void process(Subbands block) {
 *         for (int frame = 0; frame < block.frames(); frame++) {
 *             groups.powers(block, 0, frame, values);
 *             for (int g = 0; g < values.length; g++) values[g] = 1 / (1 + values[g]);
 *             groups.scale(block, 0, frame, values);
 *         }
 *     }
 *
 *     public void reset() { groups.reset(); }
 * }
 * new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), new Tamer()).render(new float[4800]);
 * }</pre>
 *
 * <p>Where the bands are too wide for an edge, filters inside them make it, as a minimum-phase curve that follows the gains within
 * 6 ms, or 11 ms where all groups nearby are narrower than 200 Hz. The gain then passes from one group's to the next within a fifth of the edge's frequency to each side, or less between
 * narrow groups. Beside a loud group, a quiet one can be held about 40 dB lower. Equal gains change nothing but the level. In a critically sampled bank such filters would
 * alias, so there each band takes the gain of the group that holds its centre.
 *
 * <p>Make it off the audio thread, for one layout. The filters have a memory, so each of {@link #powers}, {@link #sidePowers} and
 * {@link #scale} that is used for a channel needs one call for every frame, in order. They allocate nothing. Channels with the same
 * gains share work if the loop over the channels is the inner one.
 */
public final class GroupGains {
    private static final String UNLIKE = "there must be one value for each group";

    private final Groups groups;
    private final GroupMeter meter;
    private final GroupMeter sideMeter;
    private final GroupScaler scaler;

    /** Makes the groups of a scale. */
    public GroupGains(SubbandLayout layout, Scale scale) {
        this(layout, scale, 0, Double.POSITIVE_INFINITY);
    }

    /** Makes the groups of a scale within a range, and one more group on each side where the spectrum goes on. */
    public GroupGains(SubbandLayout layout, Scale scale, double fromHz, double toHz) {
        this(layout, Groups.of(layout, scale, fromHz, toHz));
    }

    /** Makes the groups below, between and above up to 128 rising edges. A group above half the sample rate is silent. */
    public GroupGains(SubbandLayout layout, double... edgesHz) {
        this(layout, Groups.of(layout, edgesHz));
    }

    private GroupGains(SubbandLayout layout, Groups groups) {
        this.groups = groups;
        CellLoops loops = Layout.of(layout).kernels.cells();
        meter = new GroupMeter(groups, loops, layout.channels());
        sideMeter = new GroupMeter(groups, loops, layout.sideChannels());
        scaler = new GroupScaler(groups, loops);
    }

    public int count() {
        return groups.count();
    }

    /** Returns where a group starts. */
    public double lowHz(int group) {
        return groups.edgeHz(Objects.checkIndex(group, count()));
    }

    /** Returns the group that holds a frequency. */
    public int groupAt(double hz) {
        return groups.at(hz);
    }

    /**
     * Writes the power of each group in one frame of one channel, where a full-scale sine has 1. A group hears as far as its gain
     * reaches, so a tone on an edge counts in full on both sides.
     */
    public void powers(Subbands block, int channel, int frame, float[] powers) {
        meter.measure(block, channel, frame, checked(powers));
    }

    /** Does as {@link #powers}, for a channel of the block's side input. */
    public void sidePowers(Subbands block, int channel, int frame, float[] powers) {
        sideMeter.measure(block.side(), channel, frame, checked(powers));
    }

    /** Multiplies each group by its linear gain, which is 0 or more, in one frame of one channel. */
    public void scale(Subbands block, int channel, int frame, float[] gains) {
        scaler.scale(block, channel, frame, checked(gains));
    }

    private float[] checked(float[] values) {
        if (values.length != count()) {
            throw new IllegalArgumentException(UNLIKE);
        }
        return values;
    }

    /** Goes on from what another remembers, if that has the same layout and groups, and tells whether it has. */
    public boolean takeOver(GroupGains previous) {
        if (!groups.isLike(previous.groups)) {
            return false;
        }
        meter.copy(previous.meter);
        sideMeter.copy(previous.sideMeter);
        scaler.copy(previous.scaler);
        return true;
    }

    /** Forgets the audio and the gains. */
    public void reset() {
        meter.reset();
        sideMeter.reset();
        scaler.reset();
    }
}
