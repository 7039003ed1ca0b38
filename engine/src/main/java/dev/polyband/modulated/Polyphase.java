package dev.polyband.modulated;

import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Streams;
import dev.polyband.internal.stream.UniformBlock;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;

/** What the streams need of a bank that is a window and a transform. */
final class Polyphase {
    final Kernels kernels;
    final Carriers carriers;
    final double[] taps;

    /** The audio samples between window rows. */
    final int hop;

    final int rowsAFrame;
    final UniformBlock block;

    /** Whether channels come in pairs, as the parts of a complex signal. */
    final boolean paired;

    private final IntFunction<Modulation> modulations;

    Polyphase(ModulatedBank bank, StreamSettings settings, boolean analysis) {
        kernels = Streams.kernels(settings);
        Carriers plain = new Carriers(
                bank.isOversampled() ? Carriers.Kind.COMPLEX : Carriers.Kind.COSINE,
                bank.bandCount(),
                bank.delaySamples(),
                kernels);
        boolean small = kernels.isVector() && bank.bandCount() <= Math.max(12, kernels.lanes());
        carriers = small ? plain.unwrapped(analysis) : plain.folded(kernels);
        taps = Arrays.stream(bank.prototype())
                .map(tap -> bank.filterGain() * tap)
                .toArray();
        hop = bank.decimation();
        rowsAFrame = 1;
        paired = false;
        block = newBlock(bank, settings, hop, new BandShares(bank, false), kernels);
        modulations = part -> small
                ? new DirectModulation(carriers, bank.isOversampled(), kernels)
                : Modulation.of(
                        carriers, bank.isOversampled(), kernels, block.layout().maxFrames());
    }

    Polyphase(MdftBank bank, StreamSettings settings) {
        paired = bank.hasComplexInput();
        if (paired && settings.channels() % 2 != 0) {
            throw new IllegalArgumentException(
                    "this bank takes a complex signal, as pairs of channels, but the audio has " + settings.channels());
        }
        ModulatedBank cosine = bank.cosine();
        kernels = Streams.kernels(settings);
        Carriers plain = new Carriers(Carriers.Kind.WHOLE, cosine.bandCount(), cosine.delaySamples(), kernels);
        carriers = !paired && SmallMdftModulation.suits(cosine.bandCount(), kernels) ? plain.folded(kernels) : plain;
        taps = cosine.prototype();
        hop = cosine.bandCount();
        rowsAFrame = 2;
        block = newBlock(bank, settings, 2 * hop, new BandShares(cosine, true), kernels);
        modulations = part -> {
            MdftModulation whole = new MdftModulation(
                    carriers,
                    cosine.delaySamples(),
                    part == 1,
                    kernels,
                    block.layout().maxFrames());
            return carriers.isFolded ? new SmallMdftModulation(whole) : whole;
        };
    }

    private static UniformBlock newBlock(
            Bank bank, StreamSettings settings, int step, BandShares shares, Kernels kernels) {
        return (UniformBlock)
                new Layout(bank, settings, step, shares, layout -> new UniformBlock(layout, kernels)).newBlock();
    }

    /** Returns one direction of the transform for each channel. */
    RowKernel[] transforms(Function<Modulation, RowKernel> direction) {
        RowKernel[] transforms = new RowKernel[block.channels()];
        for (int channel = 0; channel < transforms.length; channel++) {
            int part = paired ? channel % 2 : 0;
            transforms[channel] = channel == part ? direction.apply(modulations.apply(part)) : transforms[part];
        }
        return transforms;
    }
}
