package dev.polyband.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.internal.stream.Streams;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TransformTest {
    static IntStream sizes() {
        return IntStream.concat(IntStream.rangeClosed(1, 64), IntStream.of(211, 1024));
    }

    @ParameterizedTest
    @MethodSource("sizes")
    void idftEqualsTheDirectSum(int size) {
        float[] x = Signals.noise(1, 2 * size, size)[0];
        float[] fast = x.clone();
        Idft.ofSize(size).transform(fast);
        for (int k = 0; k < size; k++) {
            double re = 0;
            double im = 0;
            for (int n = 0; n < size; n++) {
                double angle = 2 * Math.PI * n * k / size;
                re += x[2 * n] * Math.cos(angle) - x[2 * n + 1] * Math.sin(angle);
                im += x[2 * n] * Math.sin(angle) + x[2 * n + 1] * Math.cos(angle);
            }
            assertThat(Math.hypot(fast[2 * k] - re, fast[2 * k + 1] - im)).isLessThan(1e-6 * Math.sqrt(size));
        }
    }

    @ParameterizedTest
    @MethodSource("sizes")
    void dct4EqualsTheDirectSum(int half) {
        int size = 2 * half;
        float[] x = Signals.noise(1, size, size)[0];
        float[] fast = new float[size];
        new Dct4(size).transform(x, 0, fast, 0);
        for (int k = 0; k < size; k++) {
            double sum = 0;
            for (int n = 0; n < size; n++) {
                sum += x[n] * Math.cos(Math.PI * (k + 0.5) * (n + 0.5) / size);
            }
            assertThat((double) fast[k]).isCloseTo(sum, within(1e-6 * Math.sqrt(size)));
        }
    }

    @Test
    void theVectorKernelsAreMadeOfVectorCode() {
        Kernels kernels = Streams.kernels(Signals.settings(1, Kernel.VECTOR));
        assertThat(kernels.isVector()).isTrue();
        RowKernel fold = kernels.fold(new Fold(16, 0, 1, 31, -1), new Strides(32, 16));
        assertThat(fold.getClass().getName()).contains("VectorFold");
    }
}
