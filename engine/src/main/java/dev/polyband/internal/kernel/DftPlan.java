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
    /**
     * Evenly spaced values of the input row, for {@code i < count}. Build one as in {@code
     * Input.of(count).readAt(at).turned(phase)}.
     */
    public record Input(int first, int count, int at, int step, double gain, double phase) {
        /** Returns the row's first values, unchanged, as the transform's first. */
        public static Input of(int count) {
            return new Input(0, count, 0, 1, 1, 0);
        }

        public Input readAt(int column) {
            return new Input(first, count, column, step, gain, phase);
        }

        public Input inStepsOf(int columns) {
            return new Input(first, count, at, columns, gain, phase);
        }

        /** Sets the {@code n} of the first value. */
        public Input startingAt(int n) {
            return new Input(n, count, at, step, gain, phase);
        }

        public Input scaled(double factor) {
            return new Input(first, count, at, step, factor, phase);
        }

        public Input turned(double radians) {
            return new Input(first, count, at, step, gain, radians);
        }
    }

    /** A run of the output row. Build one as in {@code Output.of(count).writtenAt(at).turned(phase)}. */
    public record Output(int at, int count, boolean zipped, IntToDoubleFunction gain, IntToDoubleFunction phase) {
        /** Returns the real parts of the first bins, at the start of the row. */
        public static Output of(int count) {
            return new Output(0, count, false, i -> 1, i -> 0);
        }

        /** Returns a run whose even values take the bins upward from 0, and whose odd ones take them downward from the last. */
        public static Output zippedOf(int count) {
            return new Output(0, count, true, i -> 1, i -> 0);
        }

        public Output writtenAt(int column) {
            return new Output(column, count, zipped, gain, phase);
        }

        public Output scaled(IntToDoubleFunction factor) {
            return new Output(at, count, zipped, factor, phase);
        }

        public Output turned(IntToDoubleFunction radians) {
            return new Output(at, count, zipped, gain, radians);
        }

        int bin(int i, int size) {
            return !zipped ? i : i % 2 == 0 ? i / 2 : size - 1 - i / 2;
        }

        /** Returns the weight of one part of a bin. */
        double weight(int i, Part part) {
            return i >= count ? 0 : gain.applyAsDouble(i) * Math.cos(phase.applyAsDouble(i) + part.angle());
        }
    }

    /** Returns the transform as a matrix, which suits small sizes. */
    public Weights asMatrix() {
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
        return new Weights(rows, columns, (row, column) -> matrix[row][column]);
    }

    double angle(Input input, int n, int bin) {
        return input.phase + slope * n + 2 * Math.PI * ((long) n * bin % size) / size;
    }
}
