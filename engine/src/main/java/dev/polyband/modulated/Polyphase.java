package dev.polyband.modulated;

import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.Layout;
import java.util.List;
import java.util.function.Function;

/** What the streams need of a bank that is a window and a transform. */
final class Polyphase {
    final Layout layout;
    final Carriers carriers;
    final double[] taps;

    /** The audio samples between window rows. */
    final int hop;

    final int rowsAFrame;

    /** The transform of every channel, or those of the two parts of a complex signal. */
    private final List<Modulation> modulations;

    private Polyphase(Layout layout, Carriers carriers, double[] taps, int hop, List<Modulation> modulations) {
        this.layout = layout;
        this.carriers = carriers;
        this.taps = taps;
        this.hop = hop;
        this.modulations = modulations;
        rowsAFrame = layout.bands().get(0).decimation() / hop;
    }

    /** Plans a cosine or an oversampled bank, whose taps include the filters' gain. */
    static Polyphase modulated(Layout layout, Carriers.Kind kind, double[] taps, Flow flow) {
        Kernels kernels = layout.kernels;
        int bandCount = layout.bands().size();
        Carriers plain = new Carriers(kind, bandCount, layout.delaySamples(), kernels);
        boolean small = kernels.isVector() && bandCount <= Math.max(12, kernels.lanes());
        // A complex bank's IDFT needs no symmetry of its rows either.
        boolean free = small || (plain.isComplex() && !kernels.prefersMatrix(bandCount, bandCount));
        Carriers carriers = free ? plain.unwrapped(flow) : plain.folded(kernels);
        Modulation modulation =
                small ? new DirectModulation(carriers, kernels) : fastest(carriers, kernels, layout.maxFrames());
        return new Polyphase(layout, carriers, taps, layout.bands().get(0).decimation(), List.of(modulation));
    }

    /** Plans an MDFT bank, whose channels hold the given parts of a signal in turn. */
    static Polyphase mdft(Layout layout, double[] prototype, int prototypeDelay, List<Part> parts) {
        Kernels kernels = layout.kernels;
        if (layout.channels() % parts.size() != 0) {
            throw new IllegalArgumentException(
                    "this bank takes a complex signal, as pairs of channels, but the audio has " + layout.channels());
        }
        int half = layout.bands().size() - 1;
        Carriers plain = new Carriers(Carriers.Kind.WHOLE, half, prototypeDelay, kernels);
        Carriers carriers =
                parts.size() == 1 && SmallMdftModulation.suits(half, kernels) ? plain.folded(kernels) : plain;
        List<Modulation> modulations = parts.stream()
                .map(part -> new MdftModulation(carriers, prototypeDelay, part, kernels, layout.maxFrames()))
                .<Modulation>map(whole -> carriers.isFolded ? new SmallMdftModulation(whole) : whole)
                .toList();
        return new Polyphase(layout, carriers, prototype, half, modulations);
    }

    /** Picks the fastest transform for a size. */
    private static Modulation fastest(Carriers carriers, Kernels kernels, int maxFrames) {
        int bands = carriers.bandCount;
        boolean evenDct4 = !carriers.isComplex() && carriers.halfStep == 1 && bands % 2 == 0;
        if (!kernels.prefersMatrix(evenDct4 ? bands / 2 : bands, bands)) {
            return evenDct4
                    ? new RealModulation(carriers, kernels, maxFrames, RealModulation.Method.FFT)
                    : new IdftModulation(carriers, kernels);
        }
        return carriers.isComplex()
                ? new ComplexModulation(carriers, kernels, maxFrames)
                : new RealModulation(carriers, kernels, maxFrames, RealModulation.Method.MATRIX);
    }

    /** Tells whether channels come in pairs, as the parts of a complex signal. */
    boolean isPaired() {
        return modulations.size() == 2;
    }

    /** Returns one direction of the transform for each channel. */
    RowKernel[] transforms(Function<Modulation, RowKernel> direction) {
        RowKernel[] transforms = new RowKernel[layout.channels()];
        for (int channel = 0; channel < transforms.length; channel++) {
            int part = channel % modulations.size();
            transforms[channel] = channel == part ? direction.apply(modulations.get(part)) : transforms[part];
        }
        return transforms;
    }
}
