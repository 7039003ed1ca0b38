package dev.polyband.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.internal.kernel.DftPlan.End;
import dev.polyband.internal.kernel.DftPlan.Order;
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

    static IntStream plannedSizes() {
        return IntStream.concat(sizes(), IntStream.of(128, 256, 512, 2048));
    }

    @ParameterizedTest
    @MethodSource("plannedSizes")
    void aPlannedTransformEqualsItsDirectSumOnBothKernels(int size) {
        float[] x = Signals.noise(1, 2 * size, size)[0];
        for (Order from : Order.values()) {
            for (Order to : Order.values()) {
                DftPlan plan = new DftPlan(size, end(from, size, 0.01), end(to, size, 0.2));
                double[] direct = directSum(plan, x);
                for (Kernel kernel : List.of(Kernel.VECTOR, Kernel.SCALAR)) {
                    float[] fast = new float[2 * size];
                    kernels(kernel).dft(plan, new Strides(2 * size, 2 * size)).apply(x, 0, fast, 0, 1);
                    assertThat(IntStream.range(0, 2 * size)
                                    .mapToDouble(i -> Math.abs(fast[i] - direct[i]))
                                    .max()
                                    .orElseThrow())
                            .as("%s to %s on %s", from, to, kernel)
                            .isLessThan(5e-6 * Math.sqrt(size));
                }
            }
        }
    }

    private static End end(Order order, int size, double slope) {
        return new End(
                order,
                0,
                order == Order.MIRRORED ? 2 * size - 1 : size,
                slope < 0.1 ? 1 : -1,
                i -> 1 + i % 3 / 4.0,
                i -> slope * i + 0.3);
    }

    private static double[] directSum(DftPlan plan, float[] x) {
        int size = plan.size();
        double[] re = new double[size];
        double[] im = new double[size];
        double[] cos = IntStream.range(0, size)
                .mapToDouble(i -> Math.cos(2 * Math.PI * i / size))
                .toArray();
        double[] sin = IntStream.range(0, size)
                .mapToDouble(i -> Math.sin(2 * Math.PI * i / size))
                .toArray();
        for (int column = 0; column < 2 * size; column++) {
            Place in = Place.of(plan.in(), column, size);
            double real = x[column] * in.gain * Math.cos(in.phase);
            double imag = x[column] * in.gain * Math.sin(in.phase);
            for (int k = 0; k < size; k++) {
                int turn = in.point * k % size;
                re[k] += real * cos[turn] - imag * sin[turn];
                im[k] += real * sin[turn] + imag * cos[turn];
            }
        }
        return IntStream.range(0, 2 * size)
                .mapToObj(column -> Place.of(plan.out(), column, size))
                .mapToDouble(
                        out -> out.gain * (re[out.point] * Math.cos(out.phase) - im[out.point] * Math.sin(out.phase)))
                .toArray();
    }

    private record Place(int point, double gain, double phase) {
        static Place of(End end, int column, int size) {
            int i = Math.abs(column - (column < size ? end.first() : end.second()));
            boolean descends = end.order() != Order.PLAIN && i % 2 == 1;
            int point = end.order() == Order.PLAIN ? i : descends ? size - 1 - i / 2 : i / 2;
            double turn = column < size ? 0 : (descends ? -end.sign() : end.sign()) * Math.PI / 2;
            return new Place(point, end.gain().applyAsDouble(i), end.phase().applyAsDouble(i) + turn);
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
