package dev.polyband.modulated;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.internal.stream.FixedFilters;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Streams;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A modified DFT bank of size {@code M}: critically sampled, with linear-phase filters, on the prototype of a cosine bank
 * of {@code M/2} bands. It is as exact as that bank, and {@code M/2} samples later.
 *
 * <pre>{@code
 * MdftBank bank = MdftBank.of((ModulatedBank) Banks.preset("cosine-32")); // size 64, with 33 bands
 * }</pre>
 *
 * <p>Its bands lie at {@code 2πk/M} for {@code k} from 0 to {@code M/2}, and are all decimated by {@code M}. The outer two
 * are real and half as wide. The others are complex, with their two parts sampled {@code M/2} samples apart.
 */
public final class MdftBank implements Bank {
    /** The family's name. */
    public static final String FAMILY = "mdft";

    private final ModulatedBank cosine;

    /** What the channels hold, in turn. */
    private final List<Part> parts;

    private final Streams streams;

    private MdftBank(ModulatedBank cosine, List<Part> parts) {
        if (cosine.isOversampled()) {
            throw new IllegalArgumentException(
                    "an MDFT bank needs the prototype of a cosine bank, not of an oversampled one");
        }
        if (cosine.hasTwoPrototypes()) {
            throw new IllegalArgumentException("an MDFT bank has one prototype for both sides");
        }
        this.cosine = cosine;
        this.parts = parts;
        streams = new Streams(
                this,
                Layout.Storage.ROW_A_FRAME,
                BandShares.ofMdft(cosine.prototype(), cosine.bandCount(), cosine.delaySamples()),
                parts.size());
    }

    /** Returns the bank for real input, of twice the size of a cosine bank. */
    public static MdftBank of(ModulatedBank cosine) {
        return new MdftBank(cosine, List.of(Part.REAL));
    }

    /**
     * Returns the bank for complex input, whose streams take each pair of channels as a real and an imaginary part. The
     * first channel of the pair gets the inner bands at positive frequencies, and the second those at negative ones. Of
     * the two outer bands, each gets what comes of its own part. {@link #filters} are those for real input.
     */
    public static MdftBank forComplexInput(ModulatedBank cosine) {
        return new MdftBank(cosine, List.of(Part.REAL, Part.IMAGINARY));
    }

    /** Returns the cosine bank of the same prototype. */
    public ModulatedBank cosine() {
        return cosine;
    }

    /** Returns {@code M}. */
    public int size() {
        return 2 * cosine.bandCount();
    }

    public boolean hasComplexInput() {
        return parts.size() == 2;
    }

    @Override
    public String family() {
        return FAMILY;
    }

    @Override
    public int bandCount() {
        return cosine.bandCount() + 1;
    }

    @Override
    public int delaySamples() {
        return cosine.delaySamples() + cosine.bandCount();
    }

    @Override
    public boolean isOversampled() {
        return false;
    }

    @Override
    public Map<String, String> request() {
        Map<String, String> request = new LinkedHashMap<>(cosine.request());
        request.replace("bands", Integer.toString(size()));
        return Collections.unmodifiableMap(request);
    }

    @Override
    public List<Band> bands(double sampleRateHz) {
        Band model = cosine.bands(sampleRateHz).get(0);
        double width = model.widthHz();
        double rateHz = sampleRateHz / size();
        double outerScale = Math.sqrt(2) * Polynomials.gain(cosine.prototype(), Math.PI / (2 * size()));
        double outerNoise =
                model.noiseBandwidthHz() * Math.pow(model.fullScale() / Math.max(outerScale, Double.MIN_NORMAL), 2);
        double top = sampleRateHz / 2;
        List<Band> bands = new ArrayList<>(
                List.of(new Band(0, width / 4, width / 2, outerNoise, outerScale, size(), rateHz, false)));
        for (int k = 1; k < cosine.bandCount(); k++) {
            bands.add(new Band(
                    (k - 0.5) * width,
                    k * width,
                    (k + 0.5) * width,
                    model.noiseBandwidthHz(),
                    model.fullScale(),
                    size(),
                    rateHz,
                    true));
        }
        bands.add(new Band(top - width / 2, top - width / 4, top, outerNoise, outerScale, size(), rateHz, false));
        return List.copyOf(bands);
    }

    @Override
    public BandFilters filters(int band) {
        int half = cosine.bandCount();
        // The two parts of a band are sampled half a frame apart, and which is the later one alternates.
        int cosineLag = Objects.checkIndex(band, half + 1) % 2 * half;
        int sineLag = half - cosineLag;
        double sine = Math.PI / 2;
        if (band % half != 0) {
            return new FixedFilters(
                    carrier(band, 0, cosineLag),
                    carrier(band, sine, sineLag),
                    carrier(band, 0, sineLag),
                    carrier(band, sine, cosineLag),
                    0);
        }
        return band == half && cosine.delaySamples() % 2 == 1
                ? FixedFilters.real(carrier(band, sine, sineLag), carrier(band, -sine, cosineLag))
                : FixedFilters.real(carrier(band, 0, cosineLag), carrier(band, 0, sineLag));
    }

    /** Returns {@code gain·h[n]·cos(2πk(n − K/2)/M − phase)}, {@code lag} samples late, in half a frame of room. */
    private double[] carrier(int band, double phase, int lag) {
        double gain = band % cosine.bandCount() == 0 ? Math.sqrt(2) : 2;
        double[] h = cosine.prototype();
        double[] taps = new double[h.length + size() / 2];
        for (int n = 0; n < h.length; n++) {
            double angle = Math.PI * Math.floorMod(band * (2L * n - cosine.delaySamples()), 2 * size()) / size();
            taps[n + lag] = gain * h[n] * Math.cos(angle - phase);
        }
        return taps;
    }

    @Override
    public Analyzer analyzer(StreamSettings settings) {
        return streams.analyzer(settings, layout -> new PolyphaseAnalysis(plan(layout)));
    }

    @Override
    public Synthesizer synthesizer(StreamSettings settings) {
        return streams.synthesizer(settings, layout -> new PolyphaseSynthesis(plan(layout)));
    }

    private Polyphase plan(Layout layout) {
        return Polyphase.mdft(layout, cosine.prototype(), cosine.delaySamples(), parts);
    }

    @Override
    public String toString() {
        return "mdft bank of size " + size() + (hasComplexInput() ? " for complex input" : "") + ", delay "
                + delaySamples();
    }
}
