package dev.polyband.pulse.internal;

import dev.polyband.live.Lines;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Appears as an output device of PipeWire or PulseAudio, and plays what it is given on another. */
public final class SinkBackend implements Backend {
    /** By the bits of a channel mask. */
    private static final List<String> POSITIONS = List.of(
            "front-left",
            "front-right",
            "front-center",
            "lfe",
            "rear-left",
            "rear-right",
            "front-left-of-center",
            "front-right-of-center",
            "rear-center",
            "side-left",
            "side-right");

    public SinkBackend() {}

    @Override
    public String name() {
        return "sink";
    }

    @Override
    public List<Device> devices() throws IOException {
        return Pactl.sinks();
    }

    @Override
    public Duplex open(Request request) throws IOException {
        if (!request.captures() || request.input().isPresent()) {
            throw new IllegalArgumentException(
                    "a sink takes its sound from other programs, so it has no input device and plays no file");
        }
        if (request.channels() > Libpulse.MOST_CHANNELS) {
            throw new IllegalArgumentException("a sink has at most " + Libpulse.MOST_CHANNELS + " channels");
        }
        Libpulse.load();
        NullSink.removeOrphans();
        String name = request.name();
        String id = name.replaceAll("[^\\w.-]", "_");
        // The output is chosen before the sink exists, so it cannot be the sink, or lead to it.
        List<Device> sinks = Pactl.sinks();
        if (sinks.stream().anyMatch(sink -> sink.name().equals(id))) {
            throw new IOException("there is an output device named '" + name + "' already; choose another name");
        }
        String output = find(sinks, request.output().orElse("default")).name();
        int rateHz = request.sampleRateHz();
        int channels = request.channels();
        int played = request.outputChannels();
        String positions = positions(channels, played == channels ? request.outputMask() : 0);
        NullSink sink = new NullSink(id, name, rateHz, channels, positions);
        try {
            return Lines.join(
                    request,
                    new PulseLine.End(name, id + ".monitor", false, rateHz, channels, positions),
                    new PulseLine.End(name, output, true, rateHz, played, positions(played, request.outputMask())),
                    sink::close);
        } catch (RuntimeException e) {
            sink.close();
            throw e;
        }
    }

    private static Device find(List<Device> sinks, String wanted) throws IOException {
        if (sinks.isEmpty()) {
            throw new IOException("the sound server has no output device; connect one");
        }
        List<Device> exact =
                sinks.stream().filter(sink -> sink.name().equals(wanted)).toList();
        List<Device> matches = wanted.equalsIgnoreCase("default")
                ? sinks.subList(0, 1)
                : !exact.isEmpty()
                        ? exact
                        : sinks.stream()
                                .filter(sink -> (sink.name() + "\n" + sink.description())
                                        .toLowerCase(Locale.ROOT)
                                        .contains(wanted.toLowerCase(Locale.ROOT)))
                                .toList();
        if (matches.size() != 1) {
            throw new IOException((matches.isEmpty() ? "no" : "more than one") + " output device matches '" + wanted
                    + "'; there are: " + sinks.stream().map(Device::name).collect(Collectors.joining(", ")));
        }
        return matches.get(0);
    }

    private static String positions(int channels, int mask) {
        if (channels <= 2) {
            return channels == 1 ? "mono" : "front-left,front-right";
        }
        List<String> speakers = IntStream.range(0, POSITIONS.size())
                .filter(bit -> (mask >> bit & 1) != 0)
                .mapToObj(POSITIONS::get)
                .toList();
        return IntStream.range(0, channels)
                .mapToObj(c -> speakers.size() == channels ? speakers.get(c) : "aux" + c)
                .collect(Collectors.joining(","));
    }
}
