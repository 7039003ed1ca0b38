package dev.polyband.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Kernel;
import dev.polyband.Signals;
import java.util.List;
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
    void aPlannedTransformEqualsItsDirectSumOnBothKernels(int half) {
        int size = 2 * half;
        float[] x = Signals.noise(1, 2 * size, size)[0];
        List<DftPlan.Input> inputs =
                List.of(new DftPlan.Input(0, size, 0, 2, 1, 0.3), new DftPlan.Input(0, size, 2 * size - 1, -2, -2, 1));
        for (Kernel kernel : List.of(Kernel.VECTOR, Kernel.SCALAR)) {
            for (boolean zipped : List.of(false, true)) {
                float[] fast = new float[size + 16];
                DftPlan plan = new DftPlan(
                        size, 0.01, inputs, List.of(new DftPlan.Output(0, size, zipped, i -> 1 + i % 3, i -> 0.2 * i)));
                kernels(kernel).dft(plan, new Strides(2 * size, size)).apply(x, 0, fast, 0, 1);
                for (int i = 0; i < size; i++) {
                    int bin = !zipped ? i : i % 2 == 0 ? i / 2 : size - 1 - i / 2;
                    double sum = 0;
                    for (int n = 0; n < size; n++) {
                        double angle = 0.01 * n + 2 * Math.PI * n * bin / size + 0.2 * i;
                        sum += x[2 * n] * Math.cos(angle + 0.3) - 2 * x[2 * size - 1 - 2 * n] * Math.cos(angle + 1);
                    }
                    assertThat((double) fast[i]).isCloseTo((1 + i % 3) * sum, within(5e-6 * Math.sqrt(size)));
                }
            }
        }
    }

    @Test
    void theVectorKernelsAreMadeOfVectorCode() {
        Kernels kernels = kernels(Kernel.VECTOR);
        assertThat(kernels.isVector()).isTrue();
        kernels.fold(Fold.of(16).ascendingFrom(0).minusDescendingFrom(31), new Strides(32, 16));
        assertThat(kernels.specializedClasses()).singleElement().asString().contains("VectorFold");
    }

    private static Kernels kernels(Kernel kernel) {
        return Signals.settings(1, kernel).kernel() == Kernel.VECTOR
                ? KernelLoader.onVector(kernels -> kernels)
                : KernelLoader.scalar();
    }
}
