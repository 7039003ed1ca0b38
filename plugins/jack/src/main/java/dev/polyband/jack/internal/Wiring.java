package dev.polyband.jack.internal;

import dev.polyband.spi.Backend;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/** The ports {@code in_1}, {@code side_1}, {@code out_1} and so on, what they connect to, and the latency that they declare. */
final class Wiring {
    /** The ends of the names of PipeWire's ports, for each bit of a channel mask. The side and the back stand in for each other. */
    private static final List<String> POSITIONS =
            List.of("FL", "FR", "FC", "LFE", "RL SL", "RR SR", "FLC", "FRC", "RC", "SL RL", "SR RR");

    private static final int QUAD = 0x33;
    private static final int FIVE_ONE = 0x3F;

    final JackLibrary._jack_port[] inputs;
    final JackLibrary._jack_port[] sides;
    final JackLibrary._jack_port[] outputs;

    private final Client client;
    private final List<String> sources;
    private final List<String> sideSources;
    private final List<String> sinks;

    Wiring(Client client, Backend.Request request) throws IOException {
        this.client = client;
        String output = request.output().orElse("default");
        int played = request.outputChannels();
        int mask = played <= 2 ? 0 : request.outputMask();
        String input = request.captures() ? request.input().orElse("default") : "none";
        Optional<List<String>> placed =
                played == request.channels() ? bySpeaker(input, others(input, Client.SOURCE), mask) : Optional.empty();
        boolean numbered = request.captures() && placed.isEmpty();
        int speakers = others(output, Client.SINK).size();
        if (played > 2 && speakers > 0 && speakers < played) {
            String lack = "there are " + speakers + " ports for " + played + " channels, so ";
            if (mask == 0) {
                request.warn(lack + "the rest are not connected");
            } else {
                if (numbered) {
                    request.warn(lack + "they are mixed down as surround sound in a WAV file's order; the output"
                            + " `none` keeps a port for each");
                }
                played = speakers == 1 ? 1 : Math.min(6, speakers / 2 * 2);
                mask = played == 6 ? FIVE_ONE : played == 4 ? QUAD : 0;
                numbered = false;
            }
        }
        inputs = register("in_", request.captures() ? request.channels() : 0, Client.SINK);
        outputs = register("out_", played, Client.SOURCE);
        sources = placed.isPresent() ? placed.get() : client.pick(input, Client.SOURCE);
        List<String> picked = client.pick(output, Client.SINK);
        sinks = numbered ? picked : bySpeaker(output, picked, mask).orElse(picked);
        sideSources = client.pick(request.side().orElse("none"), Client.SOURCE);
        int usual = sideSources.isEmpty() ? request.channels() : sideSources.size();
        sides = register(
                "side_", request.side().isEmpty() ? 0 : request.sideChannels().orElse(usual), Client.SINK);
    }

    /** Returns the ports that a text picks before ours exist. If it matches none, it may yet name those. */
    private List<String> others(String text, int flags) {
        try {
            return client.pick(text, flags);
        } catch (IOException unmatched) {
            return List.of();
        }
    }

    private JackLibrary._jack_port[] register(String prefix, int count, int flags) throws IOException {
        JackLibrary._jack_port[] ports = new JackLibrary._jack_port[count];
        for (int i = 0; i < count; i++) {
            ports[i] = client.register(prefix + (i + 1), flags);
        }
        return ports;
    }

    /** Returns a port for each speaker of a mask, if the names tell which is which and the user gave no order. */
    private static Optional<List<String>> bySpeaker(String asked, List<String> ports, int mask) {
        if (mask == 0 || asked.contains(",")) {
            return Optional.empty();
        }
        List<String> found = new ArrayList<>();
        for (int bit = 0; bit < POSITIONS.size(); bit++) {
            if ((mask >> bit & 1) != 0) {
                Optional<String> port = Arrays.stream(POSITIONS.get(bit).split(" ", -1))
                        .flatMap(position -> ports.stream().filter(name -> name.endsWith("_" + position)))
                        .findFirst();
                port.ifPresent(found::add);
            }
        }
        return found.size() == Integer.bitCount(mask) ? Optional.of(found) : Optional.empty();
    }

    /** A lone source feeds every input, and a lone output feeds a pair of sinks. */
    void connect() throws IOException {
        for (int i = 0; i < inputs.length && !sources.isEmpty(); i++) {
            client.connect(sources.get(i % sources.size()), client.jack.jack_port_name(inputs[i]));
        }
        for (int i = 0; i < Math.max(sides.length, sideSources.size()) && !sideSources.isEmpty(); i++) {
            client.connect(
                    sideSources.get(i % sideSources.size()), client.jack.jack_port_name(sides[i % sides.length]));
        }
        for (int i = 0; i < Math.max(outputs.length, 2) && !sinks.isEmpty(); i++) {
            client.connect(client.jack.jack_port_name(outputs[i % outputs.length]), sinks.get(i % sinks.size()));
        }
    }

    /** Tells whether there are inputs, and no other program feeds them now. */
    boolean hearsOnlyHardware() {
        List<String> hardware = client.ports(Client.SOURCE | Client.PHYSICAL);
        return inputs.length > 0
                && Arrays.stream(inputs)
                        .flatMap(port -> client.connections(port).stream())
                        .allMatch(hardware::contains);
    }

    /** Passes on the latency that reaches one side, plus the engine's. */
    void declareLatency(int mode, int delaySamples) {
        boolean forward = mode == DirectCalls.CAPTURE_LATENCY;
        JackLibrary._jack_port[] from = forward ? inputs : outputs;
        int[] range = from.length == 0 ? new int[2] : range(from[0], mode);
        int[] later = {range[0] + delaySamples, range[1] + delaySamples};
        (forward ? Stream.of(outputs) : Stream.concat(Stream.of(inputs), Stream.of(sides)))
                .forEach(port -> DirectCalls.jack_port_set_latency_range(port, mode, later));
    }

    /** Returns what the hardware adds, at the input and the output together; other clients' delays are not JACK's buffers. */
    int hardwareLatency() {
        return hardwareLatency(sources, Client.SOURCE, DirectCalls.CAPTURE_LATENCY)
                + hardwareLatency(sinks, Client.SINK, DirectCalls.PLAYBACK_LATENCY);
    }

    private int hardwareLatency(List<String> ports, int flags, int mode) {
        if (ports.isEmpty() || !client.ports(flags | Client.PHYSICAL).contains(ports.get(0))) {
            return 0;
        }
        return range(client.jack.jack_port_by_name(client.handle, ports.get(0)), mode)[1];
    }

    private static int[] range(JackLibrary._jack_port port, int mode) {
        int[] range = new int[2];
        DirectCalls.jack_port_get_latency_range(port, mode, range);
        return range;
    }
}
