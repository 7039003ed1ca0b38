package dev.polyband.internal.stream;

import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.List;
import java.util.stream.IntStream;

/** Runs a processor on some channels of a stream, as if there were no others. It leaves those as they are, without its latency. */
public final class SomeChannels implements SubbandProcessor {
    private final int[] chosen;
    private final int[] others;
    private final Block part;
    private final Host host;
    private final List<SubbandProcessor> parts;

    /** The processor has been prepared for the stream's {@link Layout#part} of these channels. */
    public SomeChannels(Layout stream, List<Integer> channels, SubbandProcessor processor) {
        chosen = channels.stream().mapToInt(Integer::intValue).toArray();
        others = IntStream.range(0, stream.channels())
                .filter(channel -> !channels.contains(channel))
                .toArray();
        part = EmptyBlocks.of(stream.part(channels));
        host = new Host(processor, part.layout());
        parts = List.of(processor);
    }

    @Override
    public void process(Subbands bands) {
        Block block = Block.of(bands);
        Block side = block.sideOrNull();
        if (side != null) {
            part.attachSide(side);
        }
        part.copyTiming(block);
        for (int i = 0; i < chosen.length; i++) {
            part.copyChannel(i, block, chosen[i]);
        }
        host.process(part);
        for (int i = 0; i < chosen.length; i++) {
            block.copyChannel(chosen[i], part, i);
        }
        block.hosting.noteSideDelay();
        block.hosting.noteScrubbedBy(this);
    }

    /** Gives a block the channels that were not chosen, from the dry sound. */
    public void restoreOthers(Block block, Block dry) {
        for (int channel : others) {
            block.copyChannel(channel, dry, channel);
        }
    }

    @Override
    public List<SubbandProcessor> parts() {
        return parts;
    }

    @Override
    public double ceilingDb() {
        double own = host.processor.ceilingDb();
        return Double.isInfinite(own) ? own : Double.NaN;
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        return previous instanceof SomeChannels twin && twin.part.layout() == part.layout() && host.takeOver(twin.host);
    }

    @Override
    public void reset() {
        host.reset();
    }

    @Override
    public void rewind() {
        host.rewind();
    }
}
