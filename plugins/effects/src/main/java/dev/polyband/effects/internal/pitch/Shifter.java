package dev.polyband.effects.internal.pitch;

import dev.polyband.Band;
import dev.polyband.InBandFilter;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.fit.FittedFilter;
import dev.polyband.effects.internal.fit.Target;
import dev.polyband.plugin.Moving;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies the bands by {@code exp(j2π·shift·t)}, and moves each to the band nearest its new frequency. What is left
 * of the shift sets the analysis and synthesis filters a little apart, and a fixed gain makes up for that.
 *
 * <p>That gain and the filter at the ends are fitted to one shift, so each change brings a twin. The oscillator follows the moving
 * shift at once, and hands its phase on, so that twins agree while one fades to the other.
 */
final class Shifter implements SubbandProcessor {
    // A mirror image stays below about half of their product.
    private static final double FLOOR = 0.05;
    private static final double TOLERANCE = 0.03;

    private final Moving shift;
    private final List<Band> bands;
    private final double frameRateHz;

    /** Infinite where bands cannot take each other's places. */
    private final double widthHz;

    /** The bands that it moves by at the shift that it was made for. */
    private final int fitted;

    private final double gain;
    /** For real bands only. */
    private final Quadrature[][] quadratures;

    /** For an oversampled bank only. */
    private final @Nullable InBandFilter oneSided;

    private final int latency;
    private final boolean[] upright;
    private final float[] real;
    private final float[] imag;

    private double cycles;

    Shifter(double hz, Moving shift, SubbandLayout layout) {
        this.shift = shift;
        bands = layout.bands();
        Band middle = bands.get(bands.size() / 2);
        frameRateHz = layout.frameRateHz();
        widthHz = isUniform(bands) ? middle.widthHz() : Double.POSITIVE_INFINITY;
        fitted = (int) Math.round(hz / widthHz);
        gain = 1 / overlap(hz - fitted * middle.widthHz(), layout);
        oneSided = layout.isOversampled() ? start(new OneSided(hz, fitted, layout), layout) : null;
        quadratures = new Quadrature[layout.channels()][middle.complex() ? 0 : bands.size()];
        int slowest = bands.stream().mapToInt(Band::decimation).max().orElseThrow();
        latency = middle.complex()
                ? 0
                : layout.latencyStep()
                        * (int) Math.ceil((double) Quadrature.LEAST_DELAY * slowest / layout.latencyStep());
        for (Quadrature[] channel : quadratures) {
            Arrays.setAll(channel, k -> new Quadrature(latency / bands.get(k).decimation()));
        }
        upright = new boolean[bands.size()];
        for (int k = 0; k < upright.length; k++) {
            upright[k] = Math.round(bands.get(k).lowHz() / bands.get(k).widthHz()) % 2 == 0;
        }
        real = new float[bands.size()];
        imag = new float[bands.size()];
    }

    private static InBandFilter start(OneSided response, SubbandLayout layout) {
        return FittedFilter.fit(new Target(response, true, response.edgesHz(), FLOOR, TOLERANCE), layout)
                .start(layout, 0);
    }

    /** Tells whether bands can take each other's places. */
    static boolean isUniform(List<Band> bands) {
        return bands.stream()
                        .map(band -> List.of(band.decimation(), band.complex()))
                        .distinct()
                        .count()
                == 1;
    }

    /** Returns the mean gain of tones that are analysed at one frequency and synthesised at another. */
    private double overlap(double restHz, SubbandLayout layout) {
        Band middle = bands.get(bands.size() / 2);
        int points = 8;
        double sum = 0;
        for (int i = 0; i < points && middle.complex(); i++) {
            double hz = middle.lowHz() + middle.widthHz() * i / points;
            for (int k = 0; k < bands.size(); k++) {
                sum += Math.sqrt(Math.max(0, layout.share(k, hz) * layout.share(k, hz + restHz)));
            }
        }
        return sum > 0 ? sum / points : 1;
    }

    @Override
    public void process(Subbands block) {
        if (oneSided != null) {
            oneSided.process(block);
        }
        for (int frame = 0; frame < block.frames(); frame++) {
            double hz = shift.at(block, frame);
            // A jump to the next band is heard, so that is left to the fade between twins unless they lag behind.
            int distance = Math.abs(hz / widthHz - fitted) < 1 ? fitted : (int) Math.round(hz / widthHz);
            double angle = 2 * Math.PI * cycles;
            cycles += hz / frameRateHz;
            cycles -= Math.rint(cycles);
            float cos = (float) (gain * Math.cos(angle));
            float sin = (float) (gain * Math.sin(angle));
            for (int channel = 0; channel < quadratures.length; channel++) {
                block.read(channel, frame, real, imag);
                makeAnalytic(block, frame, quadratures[channel]);
                turn(cos, sin);
                move(real, distance);
                move(imag, distance);
                block.write(channel, frame, real, imag);
            }
        }
    }

    private void makeAnalytic(Subbands block, int frame, Quadrature[] own) {
        for (int k = 0; k < own.length; k++) {
            if (block.hasSample(frame, k)) {
                own[k].push(real[k]);
                real[k] = own[k].real();
                imag[k] = upright[k] ? own[k].imag() : -own[k].imag();
            }
        }
    }

    private void turn(float cos, float sin) {
        for (int k = 0; k < real.length; k++) {
            float re = real[k];
            real[k] = re * cos - imag[k] * sin;
            imag[k] = re * sin + imag[k] * cos;
        }
    }

    private static void move(float[] values, int distance) {
        int kept = Math.max(0, values.length - Math.abs(distance));
        int to = distance > 0 ? values.length - kept : 0;
        System.arraycopy(values, distance > 0 ? 0 : values.length - kept, values, to, kept);
        Arrays.fill(values, 0, to, 0);
        Arrays.fill(values, to + kept, values.length, 0);
    }

    @Override
    public int latencySamples() {
        return latency;
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Shifter old)) {
            return false;
        }
        cycles = old.cycles;
        return oneSided != null && old.oneSided != null && oneSided.takeOver(old.oneSided);
    }

    @Override
    public void reset() {
        cycles = 0;
        if (oneSided != null) {
            oneSided.reset();
        }
        for (Quadrature[] channel : quadratures) {
            for (Quadrature quadrature : channel) {
                quadrature.reset();
            }
        }
    }
}
