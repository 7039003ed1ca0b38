package dev.polyband.live;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A hook that leaves the sound alone, and shows each band's recent peak to other threads. */
public final class BandMeter implements SubbandProcessor {
    private static final double FALL_DB_A_SECOND = 40;
    private static final float SILENCE = 1e-20f;

    private volatile List<Band> bands = List.of();
    /** Read while it is written; a level that is one frame old does no harm. */
    private volatile float[] peaks = {};

    private float[] powers = {};
    private float fall;

    public BandMeter() {}

    /** Returns the bands; none before the stream has started. */
    public List<Band> bands() {
        return bands;
    }

    /** Returns each band's level in dBFS, in the loudest channel. Peaks fall by 40 dB a second, to -200. */
    public double[] levelsDb() {
        float[] latest = peaks;
        return IntStream.range(0, latest.length)
                .mapToDouble(k -> 10 * Math.log10(Math.max(SILENCE, latest[k])))
                .toArray();
    }

    @Override
    public void prepare(SubbandLayout layout) {
        powers = new float[layout.bands().size()];
        fall = (float) Math.pow(10, -FALL_DB_A_SECOND / 10 / layout.frameRateHz());
        peaks = new float[powers.length];
        bands = layout.bands();
    }

    @Override
    public void process(Subbands block) {
        float[] held = peaks;
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int channel = 0; channel < block.channels(); channel++) {
                block.powers(channel, frame, powers);
                float kept = channel == 0 ? fall : 1;
                for (int k = 0; k < held.length; k++) {
                    held[k] = Math.max(Math.max(SILENCE, kept * held[k]), Math.min(powers[k], Float.MAX_VALUE));
                }
            }
        }
    }

    @Override
    public void reset() {
        Arrays.fill(peaks, 0);
    }

    @Override
    public boolean onlyListens() {
        return true;
    }

    /** Any bank will do. */
    @Override
    public double bandWidthHz() {
        return Double.POSITIVE_INFINITY;
    }
}
