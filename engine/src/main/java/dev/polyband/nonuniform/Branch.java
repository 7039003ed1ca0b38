package dev.polyband.nonuniform;

import dev.polyband.Partition;
import dev.polyband.internal.Divisors;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import java.util.ArrayList;
import java.util.List;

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

    private Branch(NonuniformBank bank, Section section, int firstBand, Part part, Flow flow, Kernels kernels) {
        Partition partition = bank.partition();
        boolean quadrature = part == Part.IMAGINARY;
        this.firstBand = firstBand;
        bandCount = section.bandCount();
        decimation = section.decimation();
        padding = bank.padding(section);
        taps = quadrature ? section.quadrature() : section.taps();
        adds = quadrature;
        boolean modulated = section.kind() == Section.Kind.COSINE;
        carriers = new Carriers(
                        modulated ? Carriers.Kind.COMPLEX : Carriers.Kind.WHOLE, decimation, taps.length - 1, kernels)
                .unwrapped(flow);
        matrix = (column, k) -> modulated
                ? 2
                        * Math.cos(carriers.angle(partition.uniformIndex(firstBand + k), column)
                                - NonuniformBank.phase(firstBand + k))
                : 1;
        long turn = Math.floorMod((long) partition.shift(firstBand) * decimation, 2L * partition.period());
        int period = (int) (2L * partition.period() / Divisors.gcd(turn, 2L * partition.period()));
        oscillator = Floats.of(
                period,
                m -> Math.cos(Math.PI * (m * turn % (2L * partition.period())) / partition.period()
                        + (quadrature ? Math.PI / 2 : 0)));
    }

    static Branch[] all(NonuniformBank bank, Flow flow, Kernels kernels) {
        List<Branch> branches = new ArrayList<>();
        int first = 0;
        for (Section section : bank.sections()) {
            branches.add(new Branch(bank, section, first, Part.REAL, flow, kernels));
            if (section.kind() == Section.Kind.SHIFTED) {
                branches.add(new Branch(bank, section, first, Part.IMAGINARY, flow, kernels));
            }
            first += section.bandCount();
        }
        return branches.toArray(new Branch[0]);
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
