package dev.polyband.live;

import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A freewheeling backend of 16 kHz, whose blocks the test itself turns. Channel c captures the constant (c + 1) / 10. */
final class Treadmill implements Backend, Duplex {
    static final int RATE = 16_000;

    final List<Integer> delays = new CopyOnWriteArrayList<>();
    private Request request;
    private Callback callback;

    @Override
    public String name() {
        return "treadmill";
    }

    @Override
    public List<Device> devices() {
        return List.of();
    }

    @Override
    public Duplex open(Request request) {
        this.request = request;
        return this;
    }

    @Override
    public int sampleRateHz() {
        return RATE;
    }

    @Override
    public int block() {
        return 160;
    }

    @Override
    public int sideChannels() {
        return request.side().isPresent() ? request.sideChannels().orElse(0) : 0;
    }

    @Override
    public void start(Callback callback, int delaySamples, Consumer<IOException> failure) {
        this.callback = callback;
        callback.setFreewheeling(true);
        delays.add(delaySamples);
    }

    @Override
    public void delayChanged(int delaySamples) {
        delays.add(delaySamples);
    }

    /** Runs blocks of these lengths, again and again, on a thread that is then gone, and returns the last block played. */
    float[][] turn(int times, int... lengths) throws InterruptedException {
        float[][] audio = new float[request.channels() + sideChannels()][block()];
        Thread thread =
                new Thread(() -> IntStream.range(0, times * lengths.length).forEach(i -> {
                    for (int channel = 0; channel < audio.length; channel++) {
                        Arrays.fill(audio[channel], (channel + 1) / 10f);
                    }
                    callback.process(audio, lengths[i % lengths.length]);
                }));
        thread.start();
        thread.join();
        return audio;
    }

    @Override
    public void close() {}
}
