package dev.polyband.plugin;

import dev.polyband.ProcessorTraits;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Delay;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Slice;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Automates numbers that a processor cannot move. It has a twin for each of the {@link Stations}, all made in advance, and fades from
 * each to the next. Only the twins near the present run. Each starts ahead of its fade, with what the one that is heard remembers.
 *
 * <p>Blocks are cut wherever a twin starts or ends, so the output does not depend on their size.
 */
final class Relay implements SubbandProcessor {
    /** How long a twin runs unheard, if it can take over from another. */
    private static final double SETTLING_SECONDS = 0.03;

    private final class Twin {
        final Host host;
        final List<SubbandProcessor> parts;

        /** Makes it as late as the latest twin. */
        final Delay padding;

        /** The last station for which it runs, or -1 while it rests. */
        int until = -1;

        long ranFrom = -1;

        Twin(SubbandProcessor processor, Layout layout) {
            host = new Host(processor, layout);
            parts = List.of(processor);
            padding = new Delay(layout, latency - host.latency);
        }

        void reset() {
            host.reset();
            padding.reset();
        }

        boolean takeOver(Twin other) {
            reset();
            boolean taken = host.takeOver(other.host);
            if (taken) {
                padding.copy(other.padding);
            }
            return taken;
        }
    }

    private final Clock clock;
    private final int latency;
    private final double leadSeconds;
    private final double holdSeconds;
    private final double ceilingDb;

    // By station.
    private final double[] times;
    private final Twin[] twins;

    // For the twin that fades out, the one that fades in, and those that are not heard yet.
    private final Slice leaving;
    private final Slice entering;
    private final Slice unheard;
    private final float[] weights;

    /** The last station that has passed, or the first. */
    private volatile int station;

    /** The stations whose twins have been started, or 0 before the first block. */
    private int started;

    /**
     * Takes a prepared processor for each time. {@code subject} names the numbers, for a refusal, and {@code settling} measures the
     * {@link Settling} of twins that cannot take over.
     */
    Relay(
            double[] times,
            List<SubbandProcessor> processors,
            Layout layout,
            Clock clock,
            String subject,
            DoubleSupplier settling) {
        this.times = times;
        this.clock = clock;
        latency = processors.stream()
                .mapToInt(ProcessorTraits::latencySamples)
                .max()
                .orElseThrow();
        holdSeconds = processors.stream()
                .mapToDouble(ProcessorTraits::holdSeconds)
                .max()
                .orElseThrow();
        ceilingDb = processors.stream()
                .mapToDouble(ProcessorTraits::ceilingDb)
                .reduce((one, other) -> one == other ? one : Double.NaN)
                .orElseThrow();
        IdentityHashMap<SubbandProcessor, Twin> made = new IdentityHashMap<>();
        twins = processors.stream()
                .map(processor -> made.computeIfAbsent(processor, own -> new Twin(own, layout)))
                .toArray(Twin[]::new);
        boolean handsOver = true;
        for (int i = 1; i < twins.length; i++) {
            handsOver &= twins[i] == twins[i - 1] || twins[i].takeOver(twins[i - 1]);
        }
        if (handsOver) {
            leadSeconds = SETTLING_SECONDS;
        } else {
            boolean stores = holdSeconds > 0 || previewSeconds() > 0;
            leadSeconds = stores ? Double.POSITIVE_INFINITY : settling.getAsDouble() + latency / layout.sampleRateHz();
        }
        if (Double.isInfinite(leadSeconds)) {
            throw new IllegalArgumentException(
                    subject + " cannot follow a timeline, since a change loses what the effect"
                            + " remembers; its code would need .moving() on the number, or a takeOver");
        }
        leaving = new Slice(layout);
        entering = new Slice(layout);
        unheard = new Slice(layout);
        weights = new float[layout.bands().size()];
        reset();
    }

    @Override
    public void process(Subbands subbands) {
        Block block = Block.of(subbands);
        int first = 0;
        while (first < block.frames()) {
            moveTo(seconds(block, first));
            double next = Math.min(
                    station + 1 < times.length ? times[station + 1] : Double.POSITIVE_INFINITY, startSeconds(started));
            int end = first + 1;
            while (end < block.frames() && seconds(block, end) < next) {
                end++;
            }
            int offset = first == 0 ? 0 : (int) (Clock.position(block, first) - block.audioPosition());
            long stop =
                    end == block.frames() ? block.audioLength() : Clock.position(block, end) - block.audioPosition();
            run(block, offset, (int) stop - offset);
            first = end;
        }
    }

    private double seconds(Block block, int frame) {
        return Clock.seconds(block, Clock.position(block, frame), clock.outputLag());
    }

    private double startSeconds(int index) {
        return index < times.length ? times[index - 1] - leadSeconds : Double.POSITIVE_INFINITY;
    }

    private void moveTo(double now) {
        Twin heard = twins[station];
        int passed = station;
        while (passed + 1 < times.length && times[passed + 1] <= now) {
            passed++;
        }
        // At the stream's start, or that of a relay which joins it later, no twin has run before.
        heard.until = Math.max(heard.until, station);
        for (started = Math.max(started, passed); started == passed || startSeconds(started) <= now; started++) {
            if (twins[started].until < 0) {
                twins[started].takeOver(heard);
            }
            twins[started].until = started;
        }
        for (int i = station; i < passed; i++) {
            twins[i].until = twins[i].until < passed ? -1 : twins[i].until;
        }
        station = passed;
    }

    private void run(Block block, int offset, int length) {
        int next = Math.min(station + 1, started - 1);
        for (int i = station; i < started; i++) {
            Twin twin = twins[i];
            Slice slice = twin == twins[station] ? leaving : twin == twins[next] ? entering : unheard;
            if (twin.ranFrom != block.audioPosition() + offset) {
                twin.ranFrom = block.audioPosition() + offset;
                slice.take(block, offset, length);
                twin.host.process(slice.block);
                twin.padding.process(slice.block);
            }
        }
        for (int frame = 0; twins[next] != twins[station] && frame < leaving.block.frames(); frame++) {
            double gone = seconds(leaving.block, frame) - times[station];
            if (gone > 0) {
                Arrays.fill(weights, (float) (1 - gone / (times[next] - times[station])));
                leaving.block.blend(entering.block, frame, weights);
            }
        }
        leaving.putBack(block);
    }

    @Override
    public List<SubbandProcessor> parts() {
        return twins[station].parts;
    }

    @Override
    public int latencySamples() {
        return latency;
    }

    @Override
    public double holdSeconds() {
        return holdSeconds;
    }

    @Override
    public double ceilingDb() {
        return ceilingDb;
    }

    /** Goes on from the twin that is heard, or from a processor that had no automation. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        SubbandProcessor heard = previous instanceof Relay old ? old.parts().get(0) : previous;
        return heard.latencySamples() == latency
                && twins[0].host.latency == latency
                && twins[0].host.processor.takeOver(heard);
    }

    @Override
    public void reset() {
        twins[0].reset();
        restart();
    }

    /** What was learnt lies with the twin that was heard last. */
    @Override
    public void rewind() {
        if (twins[0] != twins[station]) {
            twins[0].takeOver(twins[station]);
        }
        twins[0].host.rewind();
        twins[0].padding.reset();
        restart();
    }

    private void restart() {
        for (Twin twin : twins) {
            twin.until = -1;
            twin.ranFrom = -1;
        }
        station = 0;
        started = 0;
    }
}
