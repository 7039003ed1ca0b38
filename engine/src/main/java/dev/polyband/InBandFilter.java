package dev.polyband;

import dev.polyband.internal.Checks;
import dev.polyband.internal.stream.BandFilter;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Delay;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Filters inside chosen bands, which tell apart frequencies that share a band. The other bands each get one complex gain.
 *
 * <pre>{@code
 * class Notch implements SubbandProcessor {
 *     InBandFilter filter;
 *
 *     public void prepare(SubbandLayout layout) {
 *         filter = new InBandFilter(layout, 0);
 *         double angle = 2 * Math.PI * 1000 / layout.frameRateHz();
 *         double re = Math.cos(angle), im = Math.sin(angle);
 *         for (int band = 0; band < 5; band++) { // a zero at 1 kHz, and a pole just inside it
 *             filter.fir(band, new double[] {1, -re}, new double[] {0, -im});
 *             filter.recursive(band, new double[] {-0.99 * re}, new double[] {-0.99 * im});
 *         }
 *     }
 *
 *     public void process(Subbands block) { filter.process(block); }
 *
 *     public void reset() { filter.reset(); }
 * }
 * new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), new Notch()).render(new float[4800]);
 * }</pre>
 *
 * <p>A filter runs at its band's rate. In an oversampled bank, a tone of {@code f} Hz turns by {@code 2πf/rateHz} from one
 * sample of a band to the next, so the tone gets the filter's response at that angle. Give like filters to all the bands
 * that carry the tone, which {@link SubbandLayout#share} tells. In a critically sampled bank, filters add aliasing.
 *
 * <p>Set it up off the audio thread, for one layout. Processing allocates nothing.
 */
public final class InBandFilter implements SubbandProcessor {
    private static final int MAX_TAPS = 1 << 20;
    private static final int MAX_ORDER = 64;
    private static final String FOREIGN = "the filter was made for other bands or channels than this block's";

    private final Layout layout;
    private final int latency;
    private final Delay delay;
    private final float[] gainsReal;
    private final float[] gainsImag;
    private final @Nullable BandFilter[] byBand;
    private BandFilter[] filters = {};
    private boolean hasGains;
    private boolean hasComplexGains;

    /**
     * Starts with no filter and gains of 1, which is a pure delay.
     *
     * @param latencySamples what to declare, and how long to delay the bands that get no filter. The taps of the other
     *     bands must hold that delay themselves, as those of a linear-phase filter do. It is 0 or a multiple of {@link
     *     SubbandLayout#latencyStep}.
     */
    public InBandFilter(SubbandLayout layout, int latencySamples) {
        this.layout = Layout.of(layout);
        latency = this.layout.checkLatency(latencySamples);
        delay = new Delay(this.layout, latency);
        gainsReal = new float[layout.bands().size()];
        gainsImag = new float[gainsReal.length];
        Arrays.fill(gainsReal, 1);
        byBand = new BandFilter[gainsReal.length];
    }

    /** Sets the gain of a band that has no filter. */
    public InBandFilter gain(int band, double real, double imag) {
        check(band, new double[] {real}, new double[] {imag}, 1);
        gainsReal[band] = (float) real;
        gainsImag[band] = (float) imag;
        hasGains |= real != 1;
        hasComplexGains |= imag != 0;
        return this;
    }

    /** Sets a band's FIR filter, {@code y[m] = Σ g[i]·x[m − i]}. Zeros at the start of the taps cost no time. */
    public InBandFilter fir(int band, double[] real, double[] imag) {
        check(band, real, imag, MAX_TAPS);
        BandFilter filter = new BandFilter(layout, band, real, imag);
        BandFilter replaced = byBand[band];
        if (replaced != null) {
            filter.keepRecursions(replaced);
        }
        byBand[band] = filter;
        filters = Stream.of(byBand).filter(Objects::nonNull).toArray(BandFilter[]::new);
        return this;
    }

    /**
     * Adds the recursion {@code y[m] = x[m] − Σ a[i]·y[m − 1 − i]} to a band, after its FIR filter and any earlier
     * recursions. One pole {@code p} is the one coefficient {@code −p}. The caller sees to it that it is stable.
     */
    public InBandFilter recursive(int band, double[] real, double[] imag) {
        check(band, real, imag, MAX_ORDER);
        if (byBand[band] == null) {
            double[] late = new double[latency / layout.bands().get(band).decimation() + 1];
            late[late.length - 1] = 1;
            fir(band, late, new double[late.length]);
        }
        Objects.requireNonNull(byBand[band]).addRecursion(real, imag);
        return this;
    }

    private void check(int band, double[] real, double[] imag, int most) {
        Objects.checkIndex(band, byBand.length);
        Checks.inRange("the number of coefficients", real.length, 1, most);
        if (imag.length != real.length) {
            throw new IllegalArgumentException(
                    "there are " + real.length + " real parts, but " + imag.length + " imaginary ones");
        }
        Checks.taps("the filter", real);
        Checks.taps("the filter", imag);
        if (!layout.bands().get(band).complex() && Arrays.stream(imag).anyMatch(part -> part != 0)) {
            throw new IllegalArgumentException("band " + band + " is real, and takes no imaginary parts");
        }
    }

    @Override
    public void process(Subbands block) {
        for (int channel = 0; channel < block.channels(); channel++) {
            process(block, channel);
        }
    }

    /** Filters one channel, and leaves the others alone. */
    public void process(Subbands block, int channel) {
        if (block.channels() != layout.channels() || block.bandCount() != byBand.length) {
            throw new IllegalArgumentException(FOREIGN);
        }
        for (BandFilter filter : filters) {
            filter.run(block.samples(channel, filter.band), channel);
        }
        delay.process(Block.of(block), channel);
        for (int frame = 0; (hasGains || hasComplexGains) && frame < block.frames(); frame++) {
            if (hasComplexGains) {
                block.multiply(channel, frame, gainsReal, gainsImag);
            } else {
                block.scale(channel, frame, gainsReal);
            }
        }
        for (BandFilter filter : filters) {
            filter.deliver(block.samples(channel, filter.band));
        }
    }

    @Override
    public int latencySamples() {
        return latency;
    }

    /** Goes on from what another filter of the same layout and latency remembers of its input. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof InBandFilter old && old.layout == layout && old.latency == latency)) {
            return false;
        }
        for (BandFilter filter : filters) {
            BandFilter twin = old.byBand[filter.band];
            // Without the past up to its delay, the band would fall silent for that long.
            if (latency > 0
                    && (twin == null
                            || !twin.reachesBack(
                                    latency / layout.bands().get(filter.band).decimation()))) {
                return false;
            }
        }
        delay.copy(old.delay);
        for (BandFilter filter : filters) {
            BandFilter twin = old.byBand[filter.band];
            if (twin != null) {
                filter.inherit(twin);
            }
        }
        return true;
    }

    @Override
    public void reset() {
        delay.reset();
        for (BandFilter filter : filters) {
            filter.reset();
        }
    }
}
