package dev.polyband.tree;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.stream.BandTraits;
import dev.polyband.internal.stream.FixedFilters;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Streams;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The filters and the streams of a tree of splits. A two-channel bank is a tree of one split. */
abstract class Tree implements Bank {
    final Partition partition;
    private final Node.Split root;
    private final int delay;
    private final BandTraits traits;
    private final Streams streams;
    private final Map<String, String> request;

    /** The last structure serves all deeper levels. */
    Tree(Partition partition, List<Structure> levels, Map<String, String> request) {
        this.partition = partition;
        this.request = Collections.unmodifiableMap(new LinkedHashMap<>(request));
        root = (Node.Split) Node.of(partition, levels);
        delay = root.lag().peak();
        traits = new BandTraits(partition, this::filters);
        streams = new Streams(this, Layout.Storage.ARRAY_A_BAND, traits);
    }

    @Override
    public int bandCount() {
        return partition.bandCount();
    }

    /** With allpass pairs, whose delay changes with frequency, this is where an impulse comes out largest. */
    @Override
    public int delaySamples() {
        return delay;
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
        double[][] both = root.filters(Objects.checkIndex(band, bandCount()));
        return FixedFilters.real(both[0], both[1]);
    }

    @Override
    public Map<String, String> request() {
        return request;
    }

    @Override
    public Analyzer analyzer(StreamSettings settings) {
        return streams.analyzer(settings, layout -> new TreeWorker(root, Flow.TO_BANDS, layout));
    }

    @Override
    public Synthesizer synthesizer(StreamSettings settings) {
        return streams.synthesizer(settings, layout -> new TreeWorker(root, Flow.FROM_BANDS, layout));
    }
}
