package dev.polyband.nonuniform;

import dev.polyband.internal.Divisors;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;

/**
 * One window and one small matrix: a whole cosine section, a lone filter, whose matrix just sums the row, or one of the two
 * parts of a shifted band.
 */
final class Branch {
    final int firstBand;
    final int bandCount;
    final int decimation;
    final int padding;
    final double[] taps;
    final Carriers carriers;

    /** By column of the window row, and band. */
    final Weights.Entries matrix;

    /** One whole period of a factor on the band's samples, so that it never drifts. */
    final float[] oscillator;

    /** Whether it adds to a band that the branch before it has filled. */
    final boolean adds;

    Branch(Partition partition, Section section, int firstBand, int padding, Part part, Flow flow, Kernels kernels) {
        boolean quadrature = part == Part.IMAGINARY;
        this.firstBand = firstBand;
        bandCount = section.bandCount();
        decimation = section.decimation();
        this.padding = padding;
        boolean modulated = bandCount > 1;
        taps = quadrature ? section.quadrature() : modulated ? section.taps() : filter(partition, section, firstBand);
        adds = quadrature;
        // A lone filter's row is only summed, so it may span as many periods as fill a vector.
        int periods = modulated || flow == Flow.FROM_BANDS ? 1 : Math.max(1, kernels.lanes() / (2 * decimation));
        carriers = new Carriers(
                        modulated ? Carriers.Kind.COMPLEX : Carriers.Kind.WHOLE,
                        periods * decimation,
                        taps.length - 1,
                        kernels)
                .unwrapped(flow);
        matrix = (column, k) -> modulated
                ? 2 * Math.cos(carriers.angle(partition.uniformIndex(firstBand + k), column) - phase(firstBand + k))
                : 1;
        long turn = Math.floorMod((long) partition.shift(firstBand) * decimation, 2L * partition.period());
        int period = (int) (2L * partition.period() / Divisors.gcd(turn, 2L * partition.period()));
        oscillator = Floats.of(
                period,
                m -> Math.cos(Math.PI * (m * turn % (2L * partition.period())) / partition.period()
                        + (quadrature ? Math.PI / 2 : 0)));
    }

    /** Returns the real part of a band's analysis filter, without its padding. */
    static double[] filter(Partition partition, Section section, int band) {
        double[] taps = section.taps();
        for (int n = 0; section.kind() == Section.Kind.COSINE && n < taps.length; n++) {
            double angle = Carriers.angle(section.decimation(), partition.uniformIndex(band), 2 * n + 1 - taps.length);
            taps[n] *= 2 * Math.cos(angle + phase(band));
        }
        return taps;
    }

    /** Returns the phase of a cosine section's band. */
    private static double phase(int band) {
        return band % 2 == 0 ? Math.PI / 4 : -Math.PI / 4;
    }

    /** Tells whether the bands' samples are those of the matrix, with nothing to multiply or add. */
    boolean isPlain() {
        return oscillator.length == 1 && !adds;
    }

    int maxFrames(Layout layout) {
        return layout.maxBlock() / decimation + 1;
    }

    /** Returns the oscillator's index at a block's first sample. */
    int start(Block block) {
        return oscillator.length == 1
                ? 0
                : (int) ((block.audioPosition() + block.lead(firstBand)) / decimation % oscillator.length);
    }
}
