package dev.polyband.live.internal;

import dev.polyband.spi.Backend;
import java.util.Optional;
import java.util.OptionalInt;

/** What a job asks of its backend. */
public record DeviceRequest(
        String name,
        Optional<String> input,
        Optional<String> output,
        boolean captures,
        int sampleRateHz,
        boolean rateIsFixed,
        Channels inputs,
        Channels outputs,
        Optional<String> side,
        OptionalInt sideChannels,
        boolean needsSteadyDelay,
        OptionalInt block,
        OptionalInt buffer,
        Warnings warnings)
        implements Backend.Request {
    @Override
    public int channels() {
        return inputs.count();
    }

    @Override
    public int outputChannels() {
        return outputs.count();
    }

    @Override
    public int outputMask() {
        return outputs.mask();
    }

    @Override
    public void warn(String warning) {
        warnings.accept(warning);
    }

    @Override
    public void withdraw(String warning) {
        warnings.withdraw(warning);
    }
}
