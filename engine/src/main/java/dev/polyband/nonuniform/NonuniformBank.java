package dev.polyband.nonuniform;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.internal.stream.BandTraits;
import dev.polyband.internal.stream.FixedFilters;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Streams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A bank of up to 256 bands with any decimations whose reciprocals sum to 1. All filters are centred on the longest, and
 * synthesis is analysis reversed in time.
 *
 * <p>Band {@code k} of a cosine section, which is band {@code p} of its uniform bank, has the filter {@code 2h[n]·cos(π(p
 * + ½)(n − c)/D + (−1)^k·π/4)}, where {@code c} is the centre of {@code h}.
 */
public final class NonuniformBank implements Bank {
    /** The family's name. */
    public static final String FAMILY = "nonuniform";

    private final List<Section> sections;
    private final Partition partition;
    private final int length;
    private final BandTraits traits;
    private final Streams streams;
    private final Map<String, String> request;

    /** For each band, its section. */
    private final List<Section> owners;

    private NonuniformBank(List<Section> sections, Map<String, String> request) {
        Checks.inRange("the number of sections", sections.size(), 1, Partition.MAX_BANDS);
        this.sections = List.copyOf(sections);
        this.request = Collections.unmodifiableMap(new LinkedHashMap<>(request));
        owners = this.sections.stream()
                .flatMap(section -> Collections.nCopies(section.bandCount(), section).stream())
                .toList();
        partition = new Partition(owners.stream().mapToInt(Section::decimation).toArray());
        length =
                owners.stream().mapToInt(section -> section.taps().length).max().orElseThrow();
        for (int k = 0; k < owners.size(); k++) {
            if ((owners.get(k).kind() == Section.Kind.SHIFTED) != (partition.shift(k) != 0)) {
                throw new IllegalArgumentException("band " + k + " of " + partition + " must "
                        + (partition.shift(k) == 0 ? "not " : "") + "be a shifted one");
            }
            if ((length - owners.get(k).taps().length) % 2 != 0) {
                throw new IllegalArgumentException("the sections' lengths must be all odd or all even");
            }
        }
        traits = new BandTraits(partition, this::filters);
        streams = new Streams(this, Layout.Storage.ARRAY_A_BAND, traits);
    }

    /** Returns the bank of these sections, from the lowest up. */
    public static NonuniformBank of(List<Section> sections) {
        return new NonuniformBank(sections, Map.of());
    }

    /** Returns the same bank with a record of the design options that made it. */
    public NonuniformBank withRequest(Map<String, String> request) {
        return new NonuniformBank(sections, request);
    }

    public List<Section> sections() {
        return sections;
    }

    /** Returns the zeros on each side of a section's taps. */
    private int padding(Section section) {
        return (length - section.taps().length) / 2;
    }

    @Override
    public String family() {
        return FAMILY;
    }

    @Override
    public int bandCount() {
        return partition.bandCount();
    }

    @Override
    public int delaySamples() {
        return length - 1;
    }

    @Override
    public boolean isOversampled() {
        return false;
    }

    @Override
    public List<Band> bands(double sampleRateHz) {
        return traits.bands(sampleRateHz);
    }

    @Override
    public BandFilters filters(int band) {
        Section section = owners.get(band);
        double[] taps = Branch.filter(partition, section, band);
        double[] real = Arrays.copyOf(Polynomials.stretch(taps, 1, padding(section)), length);
        double[] imag = Arrays.copyOf(Polynomials.stretch(section.quadrature(), 1, padding(section)), length);
        return new FixedFilters(
                real,
                imag,
                Polynomials.reverse(real),
                Polynomials.reverse(Polynomials.scale(imag, -1)),
                Math.PI * partition.shift(band) / partition.period());
    }

    @Override
    public Map<String, String> request() {
        return request;
    }

    @Override
    public Analyzer analyzer(StreamSettings settings) {
        return streams.analyzer(
                settings, layout -> new SectionAnalysis(branches(Flow.TO_BANDS, layout.kernels), layout));
    }

    @Override
    public Synthesizer synthesizer(StreamSettings settings) {
        return streams.synthesizer(
                settings, layout -> new SectionSynthesis(branches(Flow.FROM_BANDS, layout.kernels), layout));
    }

    private Branch[] branches(Flow flow, Kernels kernels) {
        List<Branch> branches = new ArrayList<>();
        int first = 0;
        for (Section section : sections) {
            branches.add(new Branch(partition, section, first, padding(section), Part.REAL, flow, kernels));
            if (section.kind() == Section.Kind.SHIFTED) {
                branches.add(new Branch(partition, section, first, padding(section), Part.IMAGINARY, flow, kernels));
            }
            first += section.bandCount();
        }
        return branches.toArray(new Branch[0]);
    }

    @Override
    public String toString() {
        return "nonuniform bank of " + bandCount() + " bands, delay " + delaySamples();
    }
}
