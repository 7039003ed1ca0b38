package dev.polyband.live.internal.javasound;

import dev.polyband.StreamSettings;
import dev.polyband.internal.Checks;
import dev.polyband.live.AudioDevice;
import dev.polyband.live.internal.Backend;
import dev.polyband.live.internal.Duplex;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFormat;

/** The backend on javax.sound. */
public final class JavaSound implements Backend {
    private static final int MAX_BUFFER = 1 << 18;

    private final Supplier<Mixers> mixers;

    public JavaSound(Supplier<Mixers> mixers) {
        this.mixers = mixers;
    }

    @Override
    public String name() {
        return "javasound";
    }

    @Override
    public List<AudioDevice> devices() {
        return mixers.get().devices();
    }

    @Override
    public Duplex open(Request request) throws IOException {
        int block = Objects.requireNonNullElse(request.block(), 128);
        Integer wanted = request.buffer();
        int buffer = wanted == null
                ? Math.max(2048, 4 * block)
                : Checks.inRange("the buffer, for blocks of " + block + ",", wanted, 2 * block, MAX_BUFFER);
        Mixers all = mixers.get();
        Port.Device input = request.captures()
                ? new Port.Device(all.find(Direction.INPUT, request.input()), Direction.INPUT)
                : null;
        Port.Device output = new Port.Device(all.find(Direction.OUTPUT, request.output()), Direction.OUTPUT);
        int[] rates = IntStream.of(request.sampleRateHz(), 48_000, 44_100, 96_000, 32_000, 16_000)
                .distinct()
                .limit(request.rateIsFixed() ? 1 : Long.MAX_VALUE)
                .toArray();
        boolean inputOpens = input == null;
        for (int rate : rates) {
            AudioFormat in = input == null
                    ? null
                    : input.negotiate(rate, request.channels(), buffer).orElse(null);
            if (input == null || in != null) {
                inputOpens = true;
                Optional<AudioFormat> out = output.negotiate(rate, request.channels(), buffer);
                if (out.isPresent()) {
                    return new LinePair(
                            input == null || in == null ? null : new LinePair.End(input, in),
                            new LinePair.End(output, out.get()),
                            StreamSettings.of(rate, request.channels()).withMaxBlock(block),
                            buffer);
                }
            }
        }
        throw (input == null || inputOpens ? output : input)
                .refusal((request.rateIsFixed() ? " at " + rates[0] + " Hz" : "")
                        + "; it is busy, or needs another rate");
    }
}
