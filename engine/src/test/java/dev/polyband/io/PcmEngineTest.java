package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Allocations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class PcmEngineTest {
    private static final int FRAMES = 1500;

    private static Engine engine(int channels, float gain) {
        StreamSettings settings =
                StreamSettings.of(48_000, channels).withMaxBlock(256).withKernel(Kernel.SCALAR);
        float[] gains = new float[64];
        Arrays.fill(gains, gain);
        return new Engine(Banks.preset("live"), settings, block -> block.scale(gains));
    }

    static Stream<Arguments> formats() {
        return Stream.of(Encoding.values())
                .flatMap(encoding -> Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
                        .flatMap(order -> Stream.of(1, 2, 3).map(channels -> Arguments.of(encoding, order, channels))));
    }

    /** Returns a sample's bits by the plain definition of each encoding. */
    private static long bits(Encoding encoding, float sample) {
        double full = Math.pow(2, encoding.bits() - 1);
        return switch (encoding) {
            case F32 -> Float.floatToIntBits(sample);
            case F64 -> Double.doubleToLongBits(sample);
            default ->
                (long) Math.max(-full, Math.min(full - 1, Math.rint(sample * full)))
                        + (encoding == Encoding.U8 ? 128 : 0);
        };
    }

    private static byte[] interleave(float[][] audio, Encoding encoding, ByteOrder order) {
        int size = encoding.bits() / 8;
        byte[] bytes = new byte[audio.length * audio[0].length * size];
        for (int i = 0; i < bytes.length; i++) {
            int sample = i / size;
            int rank = order == ByteOrder.LITTLE_ENDIAN ? i % size : size - 1 - i % size;
            bytes[i] = (byte) (bits(encoding, audio[sample % audio.length][sample / audio.length]) >> (8 * rank));
        }
        return bytes;
    }

    /** Noise that even eight bits hold exactly. */
    private static float[][] coarseNoise(int channels, int length) {
        float[][] audio = Signals.noise(channels, length, 1);
        for (float[] channel : audio) {
            for (int n = 0; n < length; n++) {
                channel[n] = n < FRAMES ? Math.round(128 * channel[n]) / 128f : 0;
            }
        }
        return audio;
    }

    @ParameterizedTest
    @MethodSource("formats")
    void theBytesAreThoseOfTheEnginesFloats(Encoding encoding, ByteOrder order, int channels) {
        Engine reference = engine(channels, 2.5f);
        float[][] audio = coarseNoise(channels, FRAMES + reference.latencySamples());
        byte[] input = interleave(audio, encoding, order);
        reference.process(audio);

        PcmEngine pcm = new PcmEngine(engine(channels, 2.5f), encoding, order);
        byte[] output = new byte[5 + input.length];
        System.arraycopy(input, 0, output, 5, FRAMES * pcm.frameBytes());
        pcm.process(output, 5, FRAMES * pcm.frameBytes());
        pcm.flush(output, 5 + FRAMES * pcm.frameBytes());

        assertThat(Arrays.copyOfRange(output, 5, output.length)).isEqualTo(interleave(audio, encoding, order));
        assertThat(pcm.clippedSamples() > 0).isEqualTo(!encoding.isFloat());
    }

    @Test
    void buffersMayBeCutInTheMiddleOfAFrame() {
        byte[] bytes = interleave(coarseNoise(2, FRAMES), Encoding.S24, ByteOrder.BIG_ENDIAN);
        PcmEngine pcm = new PcmEngine(engine(2, 1), Encoding.S24, ByteOrder.BIG_ENDIAN);
        ByteBuffer input = ByteBuffer.allocateDirect(4000).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer output = ByteBuffer.allocate(bytes.length + 3).position(3).slice();
        Random random = new Random(1);
        int frames = 0;
        for (int sent = 0; sent < bytes.length; ) {
            int count = Math.min(bytes.length - sent, random.nextInt(1 << random.nextInt(12)));
            frames += pcm.process(input.put(bytes, sent, count).flip(), output);
            input.compact();
            sent += count;
        }
        pcm.engine().reset();
        ByteBuffer inPlace = ByteBuffer.wrap(bytes);
        pcm.process(inPlace, inPlace);

        assertThat(frames).isEqualTo(FRAMES);
        assertThat(inPlace.hasRemaining()).isFalse();
        assertThat(output.flip()).isEqualTo(inPlace.flip());
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void allocatesNothingAfterWarmUp(Encoding encoding) {
        PcmEngine pcm = new PcmEngine(engine(2, 2.5f), encoding, ByteOrder.LITTLE_ENDIAN);
        byte[] input = interleave(coarseNoise(2, FRAMES), encoding, ByteOrder.LITTLE_ENDIAN);
        byte[] output = new byte[input.length];
        ByteBuffer from = ByteBuffer.wrap(input).asReadOnlyBuffer();
        ByteBuffer to = ByteBuffer.allocateDirect(input.length);
        pcm.warmUp();
        assertThat(pcm.clippedSamples()).isZero();
        int dirty = 0;
        for (int call = 0; call < 100; call++) {
            long before = Allocations.ofThisThread();
            System.arraycopy(input, 0, output, 0, input.length);
            pcm.process(output, 0, output.length);
            pcm.process(from.clear(), to.clear());
            dirty += Allocations.ofThisThread() == before ? 0 : 1;
        }
        assertThat(dirty).as("the JVM allocates when it first links a class").isLessThan(5);
    }

    @Test
    void badFloatsAreCounted() {
        PcmEngine pcm = new PcmEngine(engine(1, 1), Encoding.F32, ByteOrder.BIG_ENDIAN);
        byte[] bytes = ByteBuffer.allocate(4000).putFloat(8, Float.NaN).array();
        pcm.process(bytes, 0, bytes.length);

        assertThat(pcm.nonFiniteSamples()).isOne();
        assertThat(ByteBuffer.wrap(bytes).getFloat(8 + 4 * pcm.engine().latencySamples()))
                .isBetween(0f, 0f);
    }

    @Test
    void misuseIsNamed() {
        PcmEngine pcm = new PcmEngine(engine(2, 1), Encoding.S16, ByteOrder.LITTLE_ENDIAN);
        byte[] bytes = new byte[100];
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        assertThatThrownBy(() -> pcm.process(bytes, 0, 6)).hasMessageContaining("not a whole number of frames of 4");
        assertThatThrownBy(() -> pcm.process(buffer, buffer.asReadOnlyBuffer())).hasMessageContaining("read-only");
        assertThatThrownBy(() -> pcm.flush(bytes, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
