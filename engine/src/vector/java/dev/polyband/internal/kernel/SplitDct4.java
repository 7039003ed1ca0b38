package dev.polyband.internal.kernel;

/**
 * The tables of a DCT-IV that takes half the products of its matrix.
 *
 * <p>With {@code θ = π(k + ½)/N}, neighbouring inputs share the angle {@code θ(2r + 1)}:
 *
 * <pre>
 * A = Σ_r (x[2r] + x[2r + 1])·cos θ(2r + 1)      X[k]         =  A·cos(θ/2) + B·sin(θ/2)
 * B = Σ_r (x[2r] − x[2r + 1])·sin θ(2r + 1)      X[N − 1 − k] = −A·sin(θ/2) + B·cos(θ/2)
 * </pre>
 *
 * <p>So two half-size products and a rotation give both halves of the output. The {@link BandSigns} cost nothing: on
 * the output they join the rotation, and on the input they swap sums with differences.
 */
final class SplitDct4 {
    /**
     * For each strip of {@code k}: for each {@code r}, the weights of the sum and of the difference; then the rotation,
     * as sums to the low output, differences to it, sums to the high output and differences to it.
     */
    final AlignedFloats weights;

    SplitDct4(int size, Flow flow, int lanes) {
        boolean signsOnOutput = flow == Flow.TO_BANDS;
        int strips = strips(size, lanes);
        float[] table = new float[(size + 4) * strips * lanes];
        int forA = signsOnOutput ? 0 : lanes;
        int forB = lanes - forA;
        for (int i = 0; i < strips * lanes; i++) {
            int lane = i % lanes;
            int k = start(i / lanes, size, lanes) + lane;
            double theta = Math.PI * (k + 0.5) / size;
            for (int r = 0; r < size / 2; r++) {
                int at = (i - lane) * (size + 4) + 2 * r * lanes + lane;
                float sign = signsOnOutput ? 1 : BandSigns.of(2 * r);
                table[at + forA] = sign * (float) Math.cos(theta * (2 * r + 1));
                table[at + forB] = sign * (float) Math.sin(theta * (2 * r + 1));
            }
            int low = (i - lane) * (size + 4) + size * lanes + lane;
            int high = low + 2 * lanes;
            float lowSign = signsOnOutput ? BandSigns.of(k) : 1;
            float highSign = signsOnOutput ? BandSigns.of(size - 1 - k) : 1;
            table[low + forA] = lowSign * (float) Math.cos(theta / 2);
            table[low + forB] = lowSign * (float) Math.sin(theta / 2);
            table[high + forA] = -highSign * (float) Math.sin(theta / 2);
            table[high + forB] = highSign * (float) Math.cos(theta / 2);
        }
        weights = AlignedFloats.copyOf(table);
    }

    static int strips(int size, int lanes) {
        return (size / 2 + lanes - 1) / lanes;
    }

    /** Returns a strip's first {@code k}. The last strip may overlap the one before. */
    static int start(int strip, int size, int lanes) {
        return Math.min(strip * lanes, size / 2 - lanes);
    }
}
