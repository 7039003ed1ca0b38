package dev.polyband.design.modulated;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.PrototypeFigures;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.twochannel.FormFilters;
import dev.polyband.design.twochannel.Lattice;
import dev.polyband.design.twochannel.Lifting;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An exact cosine bank's prototype as lattices or lifting steps, which keep it exact whatever their coefficients.
 *
 * <p>Phase {@code r} of the prototype is the taps {@code h[r + Mi]}. It meets only phase {@code K − r} in the conditions of
 * exactness, and these are the conditions of a two-channel bank whose lowpass filter is the one phase, and whose highpass filter
 * is the other with every second sign changed. So each such pair is factored as a two-channel bank.
 *
 * <pre>{@code
 * ModulatedBank rounded = CosineForm.lattice(Windows.sine(8)).quantized(10).bank();
 * }</pre>
 */
public final class CosineForm {
    /** One pair of phases in its form. */
    private record Factored(Supplier<TwoChannelBank> exact, IntFunction<TwoChannelBank> rounded) {}

    private final ModulatedBank original;
    private final Map<Integer, Factored> pairs;
    private final @Nullable Integer bits;

    private CosineForm(ModulatedBank original, Map<Integer, Factored> pairs, @Nullable Integer bits) {
        this.original = original;
        this.pairs = pairs;
        this.bits = bits;
    }

    /** Factors an exact bank with a symmetric prototype into orthogonal lattices. */
    public static CosineForm lattice(ModulatedBank bank) {
        Options.refuseIf(
                bank.delaySamples() != bank.prototype().length - 1
                        || bank.prototype().length % (2 * bank.bandCount()) != 0,
                "a cosine bank's lattice needs linear phase, and a length that is a multiple of twice the bands; try the lifting form");
        return of(bank, pair -> {
            Lattice lattice = Lattice.of(pair);
            return new Factored(lattice::bank, count -> lattice.quantized(count).bank());
        });
    }

    /** Factors any exact bank, low-delay ones too, into lifting steps. */
    public static CosineForm lifting(ModulatedBank bank) {
        return of(bank, pair -> {
            Lifting lifting = Lifting.of(pair);
            return new Factored(lifting::bank, count -> lifting.quantized(count).bank());
        });
    }

    private static CosineForm of(ModulatedBank bank, Function<TwoChannelBank, Factored> factor) {
        Options.refuseIf(
                bank.isOversampled() || bank.hasTwoPrototypes(),
                "only a cosine or an MDFT bank with one prototype has a lattice or a lifting form");
        Options.refuseIf(
                PrototypeFigures.of(Shape.of(bank), bank.prototype(), 0.5).snrDb() < 200,
                "only an exact cosine bank has a lattice or a lifting form; add --perfect");
        Map<Integer, Factored> pairs = new TreeMap<>();
        for (int phase = 0; phase < bank.bandCount(); phase++) {
            // A phase that is its own partner has only one or two fixed taps.
            if (phase < partner(bank, phase)) {
                pairs.put(phase, factor.apply(pair(bank, phase)));
            }
        }
        return new CosineForm(bank, pairs, null);
    }

    private static int partner(ModulatedBank bank, int phase) {
        return Math.floorMod(bank.delaySamples() - phase, bank.bandCount());
    }

    /** Returns the pair's delay, which may be even. */
    private static int delay(ModulatedBank bank, int phase) {
        return (bank.delaySamples() - phase) / bank.bandCount();
    }

    /** An even delay is made odd by a zero before the highpass filter. */
    private static TwoChannelBank pair(ModulatedBank bank, int phase) {
        int delay = delay(bank, phase);
        double[] high = Polynomials.stretch(FormFilters.phase(bank, partner(bank, phase)), 1, 1 - delay % 2);
        return TwoChannelBank.fir(FormFilters.phase(bank, phase), Polynomials.alternate(high), delay | 1);
    }

    /** Rounds each coefficient to a multiple of {@code 2^−bits}. */
    public CosineForm quantized(int bits) {
        return new CosineForm(original, pairs, bits);
    }

    /** Returns the bank. Its request lists each pair's coefficients, under names that end in the pair's first phase. */
    public ModulatedBank bank() {
        double[] prototype = original.prototype();
        Map<String, String> request = new LinkedHashMap<>();
        pairs.forEach((phase, form) -> {
            TwoChannelBank pair = bits == null ? form.exact.get() : form.rounded.apply(bits);
            double[] high = Polynomials.alternate(pair.filters(1).analysis());
            put(prototype, phase, pair.filters(0).analysis());
            put(
                    prototype,
                    partner(original, phase),
                    Arrays.copyOfRange(high, 1 - delay(original, phase) % 2, high.length));
            pair.request().forEach((name, value) -> request.put(name + "-" + phase, value));
        });
        ModulatedBank bank = ModulatedBank.cosine(original.bandCount(), prototype, original.delaySamples());
        Options.refuseIf(
                PrototypeFigures.of(Shape.of(bank), prototype, 0.5).snrDb() < 180,
                "this bank's rounded steps would not fit its length; use a length that is a multiple of twice the bands");
        return bank.withRequest(request);
    }

    /** A form gives each filter but for its sign. */
    private void put(double[] prototype, int phase, double[] filter) {
        double[] before = FormFilters.phase(original, phase);
        double[] after = Arrays.copyOf(filter, before.length);
        double scale = Math.copySign(1 / Math.sqrt(2 * original.bandCount()), Vectors.dot(before, after));
        for (int i = 0; i < after.length; i++) {
            prototype[phase + original.bandCount() * i] = scale * after[i];
        }
    }
}
