package dev.polyband.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Encoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PcmCodecTest {
    @ParameterizedTest
    @EnumSource(names = {"S16", "S24", "S32"})
    void integersAreRoundedToNearestAndSaturate(Encoding encoding) {
        double full = Math.scalb(1.0, encoding.bits() - 1);
        float[] edges = {
            1, -1, Math.nextDown(1f), 0, -0f, 383, -384, -768, 1e20f, -1e20f, Float.MIN_VALUE, -Float.MAX_VALUE
        };
        float[] samples = new float[4000];
        Random random = new Random(1);
        for (int n = 0; n < samples.length; n++) {
            double tie = (Math.floor(random.nextDouble(-full, full)) + 0.5) / full;
            samples[n] = n < edges.length ? edges[n] : (float) (n % 2 == 0 ? tie : random.nextDouble(-1.1, 1.1));
        }
        int size = encoding.bits() / 8;
        for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
            PcmCodec codec = new PcmCodec(encoding, 2);
            ByteBuffer bytes = ByteBuffer.allocate(3 + samples.length * 2 * size)
                    .position(3)
                    .slice()
                    .order(order);
            codec.encode(new float[][] {new float[samples.length], samples}, 0, samples.length, bytes);
            float[][] back = new float[2][samples.length];
            codec.decode(bytes, back, 0, samples.length);

            int clipped = 0;
            for (int n = 0; n < samples.length; n++) {
                double rounded = Math.rint(samples[n] * full);
                long expected = (long) Math.max(-full, Math.min(full - 1, rounded));
                clipped += (double) expected == rounded ? 0 : 1;
                for (int i = 0; i < size; i++) {
                    int place = order == ByteOrder.LITTLE_ENDIAN ? i : size - 1 - i;
                    assertThat(bytes.get((2 * n + 1) * size + place)).isEqualTo((byte) (expected >> (8 * i)));
                }
                assertThat(back[1][n]).isEqualTo((float) (expected / full));
            }
            assertThat(back[0]).containsOnly(0f);
            assertThat(codec.clipped()).isEqualTo(clipped).isPositive();
        }
    }

    /** One bad sample sends its own piece of the run to the slow path, and the pieces around it stay on the fast one. */
    @ParameterizedTest
    @ValueSource(floats = {0, 1, 32767.5f / 32768, -32768.6f / 32768, -384, -769, 1e20f, Float.NaN})
    void stereoHasEverySixteenBitValue(float odd) {
        int frames = 1 << 16;
        float[][] audio = new float[2][5 + frames];
        short[] expected = new short[2 * frames];
        for (int n = 0; n < frames; n++) {
            expected[2 * n] = (short) n;
            expected[2 * n + 1] = (short) (7 * n + 1);
            audio[0][5 + n] = (expected[2 * n] + 0.25f) / 32768;
            audio[1][5 + n] = (expected[2 * n + 1] - 0.25f) / 32768;
        }
        audio[1][5 + 3000] = odd;
        expected[6001] = (short) Math.max(-32768, Math.min(32767, Math.rint(odd * 32768.0)));

        PcmCodec codec = new PcmCodec(Encoding.S16, 2);
        ByteBuffer bytes =
                ByteBuffer.allocate(3 + 4 * frames).position(3).slice().order(ByteOrder.LITTLE_ENDIAN);
        codec.encode(audio, 5, frames, bytes);
        short[] written = new short[2 * frames];
        bytes.asShortBuffer().get(written);
        assertThat(written).isEqualTo(expected);
        assertThat(codec.clipped() + codec.nonFinite()).isEqualTo(odd == 0 ? 0 : 1);

        float[][] back = new float[2][2 + frames];
        float[][] exact = new float[2][2 + frames];
        codec.decode(bytes, back, 2, frames);
        for (int i = 0; i < expected.length; i++) {
            exact[i % 2][2 + i / 2] = expected[i] / 32768f;
        }
        assertThat(back).isDeepEqualTo(exact);
    }

    /** Big-endian bytes go one sample at a time, which the first test holds to the definition. */
    @ParameterizedTest
    @EnumSource(names = {"S16", "S24", "F32"})
    void stereoConvertsAsSingleSamplesDo(Encoding encoding) {
        Random random = new Random(2);
        int size = encoding.bits() / 8;
        float[] odd = {0, -0f, 1, -1, Math.nextDown(1f), 3, Float.MAX_VALUE, Float.NaN, Float.NEGATIVE_INFINITY};
        for (int round = 0; round < 4 * odd.length; round++) {
            int frames = round < 3 ? round + 1 : 1 + random.nextInt(3500);
            float[][] audio = new float[2][1 + frames];
            for (int i = 0; i < 2 * frames; i++) {
                float tie = (random.nextInt(-1 << 22, 1 << 22) + 0.5f) * 0x1p-23f;
                audio[i % 2][1 + i / 2] = i % 3 == 0 ? tie : random.nextFloat(-0.999f, 0.999f);
            }
            audio[round % 2][1 + random.nextInt(frames)] = odd[round % odd.length];
            PcmCodec fast = new PcmCodec(encoding, 2);
            PcmCodec slow = new PcmCodec(encoding, 2);
            ByteBuffer little = ByteBuffer.allocate(2 * size * frames).order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer big = ByteBuffer.allocate(2 * size * frames);
            fast.encode(audio, 1, frames, little);
            slow.encode(audio, 1, frames, big);
            byte[] turned = new byte[big.capacity()];
            for (int i = 0; i < turned.length; i++) {
                turned[i] = big.get(i / size * size + size - 1 - i % size);
            }
            assertThat(little.array()).isEqualTo(turned);

            if (encoding == Encoding.F32) {
                int at = size * random.nextInt(2 * frames);
                little.putFloat(at, odd[round % odd.length]);
                big.putFloat(at, odd[round % odd.length]);
            }
            float[][] back = new float[2][2 + frames];
            float[][] expected = new float[2][2 + frames];
            fast.decode(little, back, 1, frames);
            slow.decode(big, expected, 1, frames);
            assertThat(back).isDeepEqualTo(expected);
            assertThat(fast.clipped()).isEqualTo(slow.clipped());
            assertThat(fast.nonFinite()).isEqualTo(slow.nonFinite());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"S16", "S24", "S32"})
    void whatIsNotFiniteBecomesSilence(Encoding encoding) {
        PcmCodec codec = new PcmCodec(encoding, 1);
        ByteBuffer bytes = ByteBuffer.allocate(12);
        codec.encode(new float[][] {{Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY}}, 0, 3, bytes);
        assertThat(bytes.array()).containsOnly(0);
        assertThat(codec.nonFinite()).isEqualTo(3);
        assertThat(codec.clipped()).isZero();
    }
}
