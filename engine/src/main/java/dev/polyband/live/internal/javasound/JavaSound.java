package dev.polyband.live.internal.javasound;

import dev.polyband.StreamSettings;
import dev.polyband.internal.Checks;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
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
    public List<Device> devices() {
        return mixers.get().devices();
    }

    @Override
    public Duplex open(Request request) throws IOException {
        int block = request.block().orElse(128);
        OptionalInt wanted = request.buffer();
        int buffer = wanted.isEmpty()
                ? Math.max(2048, 4 * block)
                : Checks.inRange("the buffer, for blocks of " + block + ",", wanted.getAsInt(), 2 * block, MAX_BUFFER);
        Mixers all = mixers.get();
        Port.Device input = request.captures()
                ? new Port.Device(all.find(Direction.INPUT, request.input().orElse(null)), Direction.INPUT)
                : null;
        Port.Device output =
                new Port.Device(all.find(Direction.OUTPUT, request.output().orElse(null)), Direction.OUTPUT);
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
