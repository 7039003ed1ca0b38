package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.StorageLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** {@code y[m] = x[m − L] + feedback·y[m − L]} in each band, where {@code L} is the band's own whole number of samples. */
final class BandDelay implements SubbandProcessor {
    private static final double FADE_SECONDS = 0.03;

    /** By channel, and by run of bands that have one decimation. */
    private final EchoRing[][] rings;

    private final double longestSeconds;
    private final float[] real;
    private final float[] imag;

    BandDelay(SubbandLayout layout, int[] lengths, float feedback) {
        List<Band> bands = layout.bands();
        List<EchoRing.Shape> shapes = new ArrayList<>();
        for (int first = 0, end = 1; first < lengths.length; end++) {
            if (end == lengths.length
                    || bands.get(end).decimation() != bands.get(first).decimation()) {
                int fadeLength = (int) Math.ceil(FADE_SECONDS * bands.get(first).rateHz());
                shapes.add(new EchoRing.Shape(first, Arrays.copyOfRange(lengths, first, end), fadeLength));
                first = end;
            }
        }
        StorageLimit.require(layout.channels()
                * shapes.stream().mapToLong(EchoRing.Shape::floats).sum());
        rings = new EchoRing[layout.channels()][shapes.size()];
        for (EchoRing[] channel : rings) {
            Arrays.setAll(channel, i -> new EchoRing(shapes.get(i), feedback));
        }
        longestSeconds = IntStream.range(0, lengths.length)
                .mapToDouble(k -> lengths[k] / bands.get(k).rateHz())
                .max()
                .orElseThrow();
        real = new float[lengths.length];
        imag = new float[lengths.length];
    }

    @Override
    public double holdSeconds() {
        return longestSeconds;
    }

    @Override
    public void process(Subbands block) {
        for (int channel = 0; channel < rings.length; channel++) {
            for (int frame = 0; frame < block.frames(); frame++) {
                block.read(channel, frame, real, imag);
                for (EchoRing ring : rings[channel]) {
                    if (block.hasSample(frame, ring.firstBand)) {
                        ring.exchange(real, imag);
                    }
                }
                block.write(channel, frame, real, imag);
            }
        }
    }

    /** Keeps the echoes. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof BandDelay old)) {
            return false;
        }
        for (int channel = 0; channel < rings.length; channel++) {
            for (int i = 0; i < rings[channel].length; i++) {
                rings[channel][i].inherit(old.rings[channel][i]);
            }
        }
        return true;
    }

    @Override
    public void reset() {
        for (EchoRing[] channel : rings) {
            for (EchoRing ring : channel) {
                ring.reset();
            }
        }
    }
}
