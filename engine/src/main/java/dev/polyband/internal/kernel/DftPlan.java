package dev.polyband.internal.kernel;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A transform between two rows of real values, by way of one IDFT:
 *
 * <pre>
 * Z[k] = Σ_inputs Σ_i gain·in[at + step·i]·exp(j(phase + slope·n + 2πnk/size)),   n = first + i
 * out[at + i] = gain(i)·Re(exp(j·phase(i))·Z[bin(i)])
 * </pre>
 *
 * <p>The DCT-IV and the transforms of the complex and MDFT banks all have this form.
 */
public record DftPlan(int size, double slope, List<Input> inputs, List<Output> outputs) {
    /** Evenly spaced values of the input row, for {@code i < count}. */
    public record Input(int first, int count, int at, int step, double gain, double phase) {}

    /**
     * A run of the output row.
     *
     * @param zipped whether even places take the bins upward from 0 and odd ones downward from the last, not each its own
     */
    public record Output(int at, int count, boolean zipped, IntToDoubleFunction gain, IntToDoubleFunction phase) {
        int bin(int i, int size) {
            return !zipped ? i : i % 2 == 0 ? i / 2 : size - 1 - i / 2;
        }

        /** Returns the weight of a bin's real part, or of its imaginary part. */
        double weight(int i, boolean imaginary) {
            return i >= count
                    ? 0
                    : gain.applyAsDouble(i) * Math.cos(phase.applyAsDouble(i) + (imaginary ? Math.PI / 2 : 0));
        }
    }

    /** Returns the transform as a matrix product, which suits small sizes. */
    public RowKernel onMatrix(Kernels kernels, Strides strides) {
        int rows = inputs.stream()
                .mapToInt(in -> Math.max(in.at, in.at + in.step * (in.count - 1)) + 1)
                .max()
                .orElseThrow();
        int columns = outputs.stream().mapToInt(out -> out.at + out.count).max().orElseThrow();
        double[][] matrix = new double[rows][columns];
        for (Input in : inputs) {
            for (Output out : outputs) {
                for (int n = in.first; n < in.first + in.count; n++) {
                    for (int i = 0; i < out.count; i++) {
                        double angle = angle(in, n, out.bin(i, size)) + out.phase.applyAsDouble(i);
                        matrix[in.at + in.step * (n - in.first)][out.at + i] +=
                                in.gain * out.gain.applyAsDouble(i) * Math.cos(angle);
                    }
                }
            }
        }
        return kernels.multiply(new Weights(rows, columns, (row, column) -> matrix[row][column]), strides);
    }

    double angle(Input input, int n, int bin) {
        return input.phase + slope * n + 2 * Math.PI * ((long) n * bin % size) / size;
    }
}
