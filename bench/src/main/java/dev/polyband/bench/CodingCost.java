package dev.polyband.bench;

import dev.polyband.coding.Codec;
import dev.polyband.coding.Peaq;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** A step of coding a file of 48 kHz at 128 kbit/s, on one thread and in nanoseconds a sample. */
record CodingCost(Path audio, Codec codec, Step step) implements Timed {
    enum Step {
        ENCODING,
        DECODING,
        BASIC_PEAQ,
        ADVANCED_PEAQ
    }

    private static final int RATE_HZ = 48_000;
    private static final int WARM_UPS = 3;

    @Override
    public Cost measure() throws IOException {
        Path pbc = audio.resolveSibling("coded.pbc");
        Path decoded = audio.resolveSibling("decoded.wav");
        codec.encode(audio, pbc, 128);
        Codec.decode(pbc, decoded, null);
        float[][] reference = read(audio);
        float[][] test = read(decoded);
        double[] costs = new double[5];
        for (int i = -WARM_UPS; i < costs.length; i++) {
            long start = System.nanoTime();
            switch (step) {
                case ENCODING -> codec.encode(audio, pbc, 128);
                case DECODING -> Codec.decode(pbc, decoded, null);
                case BASIC_PEAQ -> Peaq.basic(reference, test, RATE_HZ);
                case ADVANCED_PEAQ -> Peaq.advanced(reference, test, RATE_HZ);
            }
            costs[Math.max(0, i)] = (double) (System.nanoTime() - start) / reference.length / reference[0].length;
        }
        return Cost.of(Arrays.stream(costs));
    }

    private static float[][] read(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll();
        }
    }
}
