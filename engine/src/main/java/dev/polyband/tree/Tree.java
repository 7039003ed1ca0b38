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
import java.util.List;
import java.util.Objects;

/** The filters and the streams of a tree of splits. A two-channel bank is a tree of one split. */
final class Tree {
    final int delay;

    private final int bandCount;
    private final Node.Split root;
    private final BandTraits traits;
    private final Streams streams;

    /** The last structure serves all deeper levels. */
    Tree(Bank owner, Partition partition, List<Structure> levels) {
        bandCount = partition.bandCount();
        root = (Node.Split) Node.of(partition, levels);
        delay = root.lag().peak();
        traits = new BandTraits(partition, this::filters);
        streams = new Streams(owner, Layout.Storage.ARRAY_A_BAND, traits);
    }

    List<Band> bands(double sampleRateHz) {
        return traits.bands(sampleRateHz);
    }

    BandFilters filters(int band) {
        double[][] both = root.filters(Objects.checkIndex(band, bandCount));
        return FixedFilters.real(both[0], both[1]);
    }

    Analyzer analyzer(StreamSettings settings) {
        return streams.analyzer(settings, layout -> new TreeWorker(root, Flow.TO_BANDS, layout));
    }

    Synthesizer synthesizer(StreamSettings settings) {
        return streams.synthesizer(settings, layout -> new TreeWorker(root, Flow.FROM_BANDS, layout));
    }
}
