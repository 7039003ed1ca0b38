package dev.polyband.effects.internal.time;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.effects.internal.common.StorageLimit;
import java.util.Arrays;
import java.util.stream.IntStream;

/** {@code y[m] = x[m − L] + feedback·y[m − L]} in each band, where {@code L} is the band's own whole number of samples. */
final class BandDelay implements SubbandProcessor {
    private static final double FADE_SECONDS = 0.03;

    private final Line[][] lines;
    private final BandByBand walk;
    private final double longestSeconds;

    BandDelay(SubbandLayout layout, int[] lengths, float feedback) {
        StorageLimit.require(
                2L * layout.channels() * Arrays.stream(lengths).asLongStream().sum());
        longestSeconds = IntStream.range(0, lengths.length)
                .mapToDouble(k -> lengths[k] / layout.bands().get(k).rateHz())
                .max()
                .orElseThrow();
        walk = new BandByBand(layout);
        lines = new Line[layout.channels()][lengths.length];
        for (Line[] channel : lines) {
            Arrays.setAll(
                    channel,
                    k -> new Line(
                            lengths[k],
                            (int) Math.ceil(FADE_SECONDS * layout.bands().get(k).rateHz()),
                            feedback));
        }
    }

    @Override
    public double holdSeconds() {
        return longestSeconds;
    }

    @Override
    public void process(Subbands block) {
        walk.process(block, lines);
    }

    /** Keeps the echoes, unless a line that grows holds too little to fade in. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof BandDelay old)) {
            return false;
        }
        for (int k = 0; k < lines[0].length; k++) {
            if (old.lines[0][k].ring.length < Math.min(lines[0][k].ring.length, lines[0][k].oldEcho.length)) {
                return false;
            }
        }
        for (int channel = 0; channel < lines.length; channel++) {
            for (int k = 0; k < lines[channel].length; k++) {
                lines[channel][k].inherit(old.lines[channel][k]);
            }
        }
        return true;
    }

    @Override
    public void reset() {
        for (Line[] channel : lines) {
            for (Line line : channel) {
                line.reset();
            }
        }
    }

    /** One band's delay. Its arrays interleave real and imaginary parts, and places in them count floats. */
    private static final class Line implements BandByBand.Step {
        private final float[] ring;
        private final float feedback;
        private int oldest;

        /** What the line before would have fed back. Fading from it keeps a step out of the ring. */
        private final float[] oldEcho;

        private float oldFeedback;
        private int oldLength;
        private int faded;

        Line(int length, int fadeLength, float feedback) {
            ring = new float[2 * length];
            oldEcho = new float[2 * fadeLength];
            faded = oldEcho.length;
            this.feedback = feedback;
        }

        @Override
        public void next(float[] real, float[] imag, int band) {
            if (ring.length > 0) {
                real[band] = exchange(real[band]);
                imag[band] = exchange(imag[band]);
            }
        }

        private float exchange(float input) {
            float output = ring[oldest];
            float stored = input + feedback * output;
            if (faded < oldEcho.length) {
                stored += (1 - rise(faded)) * (oldFeedback * oldEcho[faded] - feedback * output);
                if (faded + oldLength < oldEcho.length) {
                    oldEcho[faded + oldLength] = stored;
                }
                faded++;
            }
            ring[oldest] = Levels.flush(stored);
            oldest = oldest + 1 == ring.length ? 0 : oldest + 1;
            return output;
        }

        void inherit(Line old) {
            oldLength = old.ring.length;
            oldFeedback = old.feedback;
            int kept = Math.min(oldLength, ring.length);
            int start = ring.length - kept;
            old.read(oldLength - kept, ring, start, kept);
            for (int i = 0; start > 0 && i < oldEcho.length; i++) {
                ring[start + i] *= rise(i);
            }
            old.read(0, oldEcho, 0, Math.min(oldLength, oldEcho.length));
            faded = 0;
        }

        private void read(int skipped, float[] to, int at, int count) {
            int from = ring.length == 0 ? 0 : (oldest + skipped) % ring.length;
            int first = Math.min(count, ring.length - from);
            System.arraycopy(ring, from, to, at, first);
            System.arraycopy(ring, 0, to, at + first, count - first);
        }

        private float rise(int place) {
            return (float) (place | 1) / oldEcho.length;
        }

        void reset() {
            Arrays.fill(ring, 0);
            oldest = 0;
            faded = oldEcho.length;
        }
    }
}
