package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;

/** Maps a sequence to its free values: its first half if it is symmetric, otherwise all of it. */
public record Symmetry(int length, boolean symmetric) {

    /** Returns the number of free values. */
    public int free() {
        return symmetric ? (length + 1) / 2 : length;
    }

    /** Returns the free value that an index takes. */
    public int source(int index) {
        return symmetric ? Math.min(index, length - 1 - index) : index;
    }

    /** Returns the whole sequence from the start of {@code free}. */
    public double[] expand(double[] free) {
        return Vectors.of(length, n -> free[source(n)]);
    }

    /** Turns a gradient with respect to the sequence into one with respect to the free values. */
    public double[] gather(double[] gradient) {
        double[] free = new double[free()];
        for (int n = 0; n < length; n++) {
            free[source(n)] += gradient[n];
        }
        return free;
    }

    /** Returns entry {@code (a, b)} in free values of the matrix {@code toeplitz[|m − n|] + hankel[m + n]}. */
    double entry(double[] toeplitz, double[] hankel, int a, int b) {
        double sum = toeplitz[Math.abs(a - b)] + hankel[a + b];
        if (!symmetric) {
            return sum;
        }
        int last = length - 1;
        sum += toeplitz[Math.abs(a - b)] + hankel[2 * last - a - b];
        sum += 2 * toeplitz[last - a - b] + hankel[last + a - b] + hankel[last - a + b];
        // A middle value is its own mirror image, and was counted twice.
        return sum / (2 * a == last ? 2 : 1) / (2 * b == last ? 2 : 1);
    }
}
