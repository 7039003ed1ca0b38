package dev.polyband.live.internal.javasound;

import dev.polyband.live.internal.Channels;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The backend on javax.sound. */
public final class JavaSound implements Backend {
    private record Wanted(Port.Device device, Channels channels) {
        static Wanted of(Mixers all, Direction direction, Optional<String> name, Channels channels) throws IOException {
            return new Wanted(new Port.Device(all.find(direction, name.orElse(null)), direction), channels);
        }
    }

    private final Supplier<Mixers> mixers;

    public JavaSound(Supplier<Mixers> mixers) {
        this.mixers = mixers;
    }

    @Override
    public String name() {
        return "javasound";
    }

    @Override
    public List<Device> devices() {
        return mixers.get().devices();
    }

    @Override
    public Duplex open(Request request) throws IOException {
        int block = LinePair.block(request);
        Mixers all = mixers.get();
        Channels played = Channels.of(request.outputChannels(), request.outputMask());
        int sideChannels = LinePair.sideChannels(request);
        List<Wanted> wanted = new ArrayList<>();
        if (request.captures()) {
            wanted.add(Wanted.of(all, Direction.INPUT, request.input(), Channels.usual(request.channels())));
        }
        if (sideChannels > 0) {
            wanted.add(Wanted.of(all, Direction.INPUT, request.side(), Channels.usual(sideChannels)));
        }
        wanted.add(Wanted.of(all, Direction.OUTPUT, request.output(), played));
        int[] rates = IntStream.of(request.sampleRateHz(), 48_000, 44_100, 96_000, 32_000, 16_000)
                .distinct()
                .limit(request.rateIsFixed() ? 1 : Long.MAX_VALUE)
                .toArray();
        int mostAgreed = 0;
        for (int rate : rates) {
            List<Port.End> ends = agree(wanted, rate, request.buffer().orElse(new AutoBuffer(rate, block).frames()));
            if (ends.size() == wanted.size()) {
                return new LinePair(
                        request,
                        rate,
                        request.captures() ? ends.get(0) : null,
                        sideChannels > 0 ? ends.get(ends.size() - 2) : null,
                        ends.get(ends.size() - 1),
                        () -> {});
            }
            mostAgreed = Math.max(mostAgreed, ends.size());
        }
        throw wanted.get(mostAgreed)
                .device
                .refusal((request.rateIsFixed() ? " at " + rates[0] + " Hz" : "")
                        + "; it is busy, or needs another rate");
    }

    /** Returns the devices' formats at a rate, up to the first device that has none. */
    private static List<Port.End> agree(List<Wanted> wanted, int rateHz, int bufferFrames) {
        List<Port.End> ends = new ArrayList<>();
        for (Wanted one : wanted) {
            Optional<Port.End> end = one.device.negotiate(rateHz, one.channels, bufferFrames);
            if (end.isEmpty()) {
                break;
            }
            ends.add(end.get());
        }
        return ends;
    }
}
