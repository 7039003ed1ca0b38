package dev.polyband;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;
import dev.polyband.internal.stream.WarningRelay;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Processors run in order, each shielded from the faults of the one before. */
final class Chain implements SubbandProcessor {
    /** A constant, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot. */
    private static final String UNPREPARED = "the chain was not prepared";

    /** A stage in its seat. */
    private record Seated(Host host) implements Seats.Stage {
        @Override
        public boolean wake() {
            return true;
        }

        @Override
        public void process(Subbands audio) {
            host.process(Block.of(audio));
        }

        @Override
        public int latencySamples() {
            return host.latency;
        }
    }

    private final List<SubbandProcessor> parts;

    // Arrays, since an iterator may allocate: all hosts, and those that have no seat after the bank.
    private Host[] hosts = {};
    private Host[] onBands = {};

    private boolean prepared;

    Chain(List<? extends SubbandProcessor> parts) {
        this.parts = List.copyOf(parts);
    }

    @Override
    public List<SubbandProcessor> parts() {
        return parts;
    }

    @Override
    public void prepare(SubbandLayout layout) {
        Layout stream = Layout.of(layout);
        List<Host> all = new ArrayList<>();
        List<Host> unseated = new ArrayList<>();
        for (SubbandProcessor part : parts) {
            if (part instanceof WarningRelay) {
                part.prepare(layout); // A host costs a pass over each block, which a relay has no need of.
            } else if (part instanceof AudioStage && (stream.seats != null || !stream.isAudio())) {
                all.add(seat(part, stream.seats));
            } else {
                Host host = host(part, stream);
                all.add(host);
                unseated.add(host);
            }
        }
        hosts = all.toArray(Host[]::new);
        onBands = unseated.toArray(Host[]::new);
        prepared = true;
    }

    private static Host seat(SubbandProcessor stage, @Nullable Seats seats) {
        if (seats == null) {
            throw Seats.noneFor(name(stage, "a stage"));
        }
        Seats.Seat seat = seats.take();
        seat.declare(null, name(stage, "a stage"));
        stage.prepare(seat.audio());
        Host host = new Host(stage, seat.audio());
        seat.give(new Seated(host));
        return host;
    }

    /** A hook that holds a chain has taken its seats by the time that it is prepared. */
    private static Host host(SubbandProcessor hook, Layout stream) {
        Seats seats = stream.seats;
        if (seats == null) {
            hook.prepare(stream);
            return new Host(hook, stream);
        }
        int taken = seats.count();
        int latency = seats.latencySamples();
        int ahead = seats.bandsLatency;
        hook.prepare(stream);
        if (seats.count() == taken && !hook.onlyListens()) {
            seats.take().declare(name(hook, "a hook"), null);
        }
        Host host = new Host(hook, stream, seats.latencySamples() - latency);
        seats.bandsLatency = ahead + host.latency;
        return host;
    }

    private static String name(SubbandProcessor part, String nameless) {
        Class<?> type = part.getClass();
        return type.isSynthetic() || type.isAnonymousClass() ? nameless : type.getSimpleName();
    }

    @Override
    public boolean onlyListens() {
        return parts.stream().allMatch(SubbandProcessor::onlyListens);
    }

    @Override
    public void process(Subbands block) {
        if (!prepared && !parts.isEmpty()) {
            throw new IllegalStateException(UNPREPARED);
        }
        for (Host host : onBands) {
            host.process(Block.of(block));
        }
    }

    @Override
    public void reset() {
        for (Host host : hosts) {
            host.reset();
        }
    }

    @Override
    public void rewind() {
        for (Host host : hosts) {
            host.rewind();
        }
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Chain old) || old.hosts.length != hosts.length) {
            return false;
        }
        for (int i = 0; i < hosts.length; i++) {
            if (!hosts[i].takeOver(old.hosts[i])) {
                reset();
                return false;
            }
        }
        return true;
    }
}
