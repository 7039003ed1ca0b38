package dev.polyband.modulated;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Streams;
import dev.polyband.modulated.internal.ModulatedLimits;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A bank of {@code M} equal bands, made from one lowpass prototype {@code h} and a delay {@code K}.
 *
 * <pre>{@code
 * double[] window = new double[64];
 * Arrays.setAll(window, n -> Math.sin(Math.PI * (n + 0.5) / 64));
 * Bank bank = ModulatedBank.cosine(32, window, 63).withUnitGain(); // 32 bands, 63 samples late
 * }</pre>
 *
 * <p>With {@code θ_k[n] = π(k + ½)(n − K/2)/M}:
 *
 * <ul>
 *   <li>the <b>cosine</b> bank is real and critically sampled, {@code D = M}, with filters {@code 2h[n]·cos(θ_k[n] ±
 *       (−1)^k·π/4)}: plus for analysis, minus for synthesis;
 *   <li>the <b>oversampled</b> bank is complex, {@code D = 2M/oversampling}, with {@code √(2D/M)·h[n]·exp(jθ_k[n])} on
 *       both sides.
 * </ul>
 *
 * <p>Both have unit gain for the same prototype, whose taps then sum to about {@code √M}.
 */
public final class ModulatedBank implements Bank {
    /** The most bands that a bank may have. */
    public static final int MAX_BANDS = ModulatedLimits.MAX_BANDS;

    /** The most taps that a prototype may have. */
    public static final int MAX_TAPS = ModulatedLimits.MAX_TAPS;

    /** The family name of the cosine bank. */
    public static final String COSINE = "cosine";
    /** The family name of the oversampled bank. */
    public static final String OVERSAMPLED = "oversampled";

    private final int bandCount;
    private final int oversampling;
    private final double[] prototype;

    /** The same array as {@link #prototype}, unless the bank has two. */
    private final double[] synthesis;

    private final int delay;
    private final Map<String, String> request;
    private final Streams streams;

    private ModulatedBank(int bandCount, int oversampling, double[] prototype, int delay, Map<String, String> request) {
        this(bandCount, oversampling, prototype, prototype, delay, request);
    }

    private ModulatedBank(
            int bandCount,
            int oversampling,
            double[] prototype,
            double[] synthesis,
            int delay,
            Map<String, String> request) {
        ModulatedLimits.check(bandCount, prototype.length, synthesis.length, delay);
        this.bandCount = bandCount;
        this.oversampling = oversampling;
        this.prototype = Checks.taps("the prototype", prototype);
        this.synthesis = Arrays.equals(synthesis, prototype)
                ? this.prototype
                : Checks.taps("the synthesis prototype", synthesis);
        this.delay = delay;
        this.request = Collections.unmodifiableMap(new LinkedHashMap<>(request));
        streams = new Streams(
                this,
                Layout.Storage.ROW_A_FRAME,
                BandShares.ofCosine(this.prototype, this.synthesis, bandCount, delay));
    }

    /**
     * Returns a cosine-modulated bank.
     *
     * @param bandCount from 2 to 4096
     * @param prototype up to 262144 taps, used as they are; {@link #withUnitGain} scales them
     * @param delaySamples {@code K}: one less than the length for a symmetric prototype, and at most twice that
     */
    public static ModulatedBank cosine(int bandCount, double[] prototype, int delaySamples) {
        return new ModulatedBank(bandCount, 1, prototype, delaySamples, Map.of());
    }

    /**
     * Returns a cosine-modulated bank whose synthesis filters come from a prototype of their own. Both are used as they are.
     *
     * @param delaySamples {@code K}: the mean of the two orders for symmetric prototypes, and at most their sum
     */
    public static ModulatedBank cosine(
            int bandCount, double[] analysisPrototype, double[] synthesisPrototype, int delaySamples) {
        return new ModulatedBank(bandCount, 1, analysisPrototype, synthesisPrototype, delaySamples, Map.of());
    }

    /**
     * Returns an oversampled bank. The other arguments are those of {@link #cosine}.
     *
     * @param oversampling real values out per sample in: 2, or 4 with an even band count
     */
    public static ModulatedBank oversampled(int bandCount, int oversampling, double[] prototype, int delaySamples) {
        ModulatedLimits.checkOversampling(bandCount, oversampling);
        return new ModulatedBank(bandCount, oversampling, prototype, delaySamples, Map.of());
    }

    /**
     * Returns the bank whose taps are scaled so that a signal comes back at its own level, and so that they have a
     * positive sum. Use it for a prototype of one's own, whatever its scale. The gain at the delay is {@code 2·Σ h[n]·h[K − n]}, where the second {@code h} is that of synthesis.
     *
     * @throws IllegalArgumentException if no scale gives that, which means that the delay is not the prototype's
     */
    public ModulatedBank withUnitGain() {
        double gain = 0;
        double energy = 0;
        for (int n = 0; n < prototype.length; n++) {
            gain += n <= delay && delay - n < synthesis.length ? 2 * prototype[n] * synthesis[delay - n] : 0;
            energy += prototype[n] * prototype[n];
        }
        double factor = Math.copySign(
                Checks.unitGainFactor(gain, energy, delay),
                Arrays.stream(prototype).sum());
        return new ModulatedBank(
                bandCount,
                oversampling,
                Polynomials.scale(prototype, factor),
                Polynomials.scale(synthesis, factor),
                delay,
                request);
    }

    /** Returns the same bank with a record of the design options that made it. */
    public ModulatedBank withRequest(Map<String, String> request) {
        return new ModulatedBank(bandCount, oversampling, prototype, synthesis, delay, request);
    }

    /** Returns a copy of the prototype's taps; of two, that of analysis. */
    public double[] prototype() {
        return prototype.clone();
    }

    /** Returns a copy of the taps that the synthesis filters come from. */
    public double[] synthesisPrototype() {
        return synthesis.clone();
    }

    /** Tells whether {@link #synthesisPrototype} differs from {@link #prototype}. */
    public boolean hasTwoPrototypes() {
        return !Arrays.equals(synthesis, prototype);
    }

    /** Returns real values out per sample in: 1 for the cosine bank. */
    public int oversampling() {
        return oversampling;
    }

    /** Returns {@code D}, the audio samples per subband sample. */
    public int decimation() {
        return ModulatedLimits.decimation(bandCount, oversampling);
    }

    @Override
    public String family() {
        return isOversampled() ? OVERSAMPLED : COSINE;
    }

    @Override
    public int bandCount() {
        return bandCount;
    }

    @Override
    public int delaySamples() {
        return delay;
    }

    @Override
    public boolean isOversampled() {
        return oversampling > 1;
    }

    @Override
    public Map<String, String> request() {
        return request;
    }

    @Override
    public List<Band> bands(double sampleRateHz) {
        double widthHz = sampleRateHz / 2 / bandCount;
        double rateHz = sampleRateHz / decimation();
        double sum = Arrays.stream(prototype).sum();
        double energy = Arrays.stream(prototype).map(tap -> tap * tap).sum();
        double noiseHz = Math.min(sampleRateHz, sampleRateHz * energy / Math.max(sum * sum, Double.MIN_NORMAL));
        double fullScale = Math.abs(filterGain() / 2 * sum);
        return IntStream.range(0, bandCount)
                .mapToObj(k -> new Band(
                        k * widthHz,
                        (k + 0.5) * widthHz,
                        (k + 1) * widthHz,
                        noiseHz,
                        fullScale,
                        decimation(),
                        rateHz,
                        isOversampled()))
                .toList();
    }

    @Override
    public BandFilters filters(int band) {
        Objects.checkIndex(band, bandCount);
        return new ModulatedFilters(
                prototype, synthesis, filterGain(), kind(), band, n -> Carriers.angle(bandCount, band, 2 * n - delay));
    }

    @Override
    public Analyzer analyzer(StreamSettings settings) {
        return streams.analyzer(settings, layout -> new PolyphaseAnalysis(plan(layout, Flow.TO_BANDS)));
    }

    @Override
    public Synthesizer synthesizer(StreamSettings settings) {
        return streams.synthesizer(settings, layout -> new PolyphaseSynthesis(plan(layout, Flow.FROM_BANDS)));
    }

    private Polyphase plan(Layout layout, Flow flow) {
        double gain = filterGain();
        double[] taps = Arrays.stream(flow == Flow.TO_BANDS ? prototype : synthesis)
                .map(tap -> gain * tap)
                .toArray();
        return Polyphase.modulated(layout, kind(), taps, flow);
    }

    private Carriers.Kind kind() {
        return isOversampled() ? Carriers.Kind.COMPLEX : Carriers.Kind.COSINE;
    }

    /** Returns the factor between the prototype and the envelope of each band's filters. */
    private double filterGain() {
        return isOversampled() ? Math.sqrt(2.0 * decimation() / bandCount) : 2;
    }

    @Override
    public String toString() {
        return family() + " bank of " + bandCount + " bands, " + prototype.length + " taps, delay " + delay;
    }
}
