package dev.polyband.panel;

import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A sound card that captures a steady tone. It never drops out, however busy the machine is. */
final class ToneCard implements Backend {
    static final int RATE = 48_000;
    static final double HZ = 3000;
    static final double AMPLITUDE = 0.25;
    static final int BLOCK = 480;

    @Override
    public String name() {
        return "tone";
    }

    @Override
    public List<Device> devices() {
        return List.of();
    }

    @Override
    public Duplex open(Request request) {
        ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
        float[][] audio = new float[request.channels()][BLOCK];
        return new Duplex() {
            @Override
            public int sampleRateHz() {
                return RATE;
            }

            @Override
            public int block() {
                return BLOCK;
            }

            @Override
            public void start(Callback callback, int delaySamples, Consumer<IOException> failure) {
                Runnable block = () -> {
                    for (float[] channel : audio) {
                        for (int n = 0; n < BLOCK; n++) {
                            channel[n] = (float) (AMPLITUDE * Math.sin(2 * Math.PI * HZ * n / RATE));
                        }
                    }
                    callback.process(audio, BLOCK);
                };
                Future<?> unused = clock.scheduleAtFixedRate(block, 0, 10, TimeUnit.MILLISECONDS);
            }

            @Override
            public void close() {
                clock.shutdown();
            }
        };
    }
}
