package dev.polyband.internal.groups;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.CellLoops;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The fixed poles with which one band can follow any curve on a grid, and the matrix from the curve to their weights. That is the
 * solution by least squares, in which errors count by the band's share.
 */
final class BandBasis {
    /** A pole's half width, as a share of the distance to the next. */
    private static final double DAMPING = 0.85;

    /** Keeps the filter tame where the band passes next to nothing. */
    private static final double LEAST_WEIGHT = 0.002;

    /** Poles are sparser where the band passes little, by this power of its share. */
    private static final double THINNING = 0.2;

    private static final int MANY_POLES = 16;

    private static final double RIDGE = 1e-6;

    /** A point of the grid, or a mirror image of it, where the curve is conjugate. */
    private record Image(int point, double hz, boolean mirrored) {}

    final int band;

    private final Complex[] poles;

    private final Grid grid;
    private final double centerHz;
    private final double rateHz;
    private final CellLoops loops;

    /** Of the points of the curve that the matrix reads. */
    private final int[] places;

    private final AlignedFloats matrix;

    BandBasis(Grid grid, int band, CellLoops loops) {
        this.grid = grid;
        this.band = band;
        this.loops = loops;
        centerHz = grid.groups.bands.get(band).centerHz();
        rateHz = grid.groups.layout.frameRateHz();
        poles = placePoles();
        List<Image> images = images();
        places = images.stream()
                .mapToInt(image -> loops.place(image.point))
                .distinct()
                .toArray();
        matrix = AlignedFloats.copyOf(fit(images));
    }

    private double weight(double hz) {
        return grid.groups.share(hz - centerHz) + LEAST_WEIGHT;
    }

    private double density(double hz) {
        return Math.pow(weight(hz), THINNING);
    }

    /** Returns the share of the grid's points that it reads. A band with few poles is cheap, and needs them all. */
    private double kept(double hz) {
        return poles.length < MANY_POLES ? 1 : Math.min(1, density(hz));
    }

    /** Deals the poles out round the circle, as densely as the grid asks. */
    private Complex[] placePoles() {
        List<double[]> walk = new ArrayList<>();
        double total = 0;
        for (double hz = centerHz - rateHz / 2; hz < centerHz + rateHz / 2; hz += grid.spacingHz(hz) / 8) {
            double density = density(hz);
            total += density / 8;
            walk.add(new double[] {total, hz, grid.spacingHz(hz) / density});
        }
        Complex[] placed = new Complex[(int) Math.ceil(total)];
        double apart = total / placed.length;
        int i = 0;
        for (double[] step : walk) {
            for (; i < placed.length && (i + 0.5) * apart <= step[0]; i++) {
                placed[i] = Complex.polar(
                        Math.exp(-2 * Math.PI * DAMPING * apart * step[2] / rateHz), 2 * Math.PI * step[1] / rateHz);
            }
        }
        return placed;
    }

    /** Leaves out points where the poles are sparse. */
    private List<Image> images() {
        List<Image> images = new ArrayList<>();
        double due = 0.5;
        for (int point = 0; point < grid.pointsHz.length; point++) {
            double hz = grid.pointsHz[point];
            due += Math.abs(hz - centerHz) <= rateHz / 2 ? kept(hz) : 0;
            if (due < 1) {
                continue;
            }
            due--;
            for (double image : new double[] {hz, -hz, 2 * grid.groups.topHz - hz}) {
                if (Math.abs(image - centerHz) <= rateHz / 2) {
                    images.add(new Image(point, image, image != hz));
                }
            }
        }
        return images;
    }

    /** Solves in real numbers: each weight and each point of the curve is two. */
    private float[] fit(List<Image> images) {
        int count = 2 * places.length;
        int size = 2 * (1 + poles.length);
        double[][] normal = new double[size][size];
        double[][] pulls = new double[count][size];
        for (Image image : images) {
            double[] real = new double[size];
            double[] imag = new double[size];
            Complex z = Complex.polar(1, 2 * Math.PI * image.hz / rateHz);
            for (int term = 0; term <= poles.length; term++) {
                Complex value = term == 0 ? Complex.ONE : z.over(z.minus(poles[term - 1]));
                real[2 * term] = value.re();
                real[2 * term + 1] = -value.im();
                imag[2 * term] = value.im();
                imag[2 * term + 1] = value.re();
            }
            double weight = Math.pow(weight(image.hz), 2) / kept(grid.pointsHz[image.point]);
            for (int i = 0; i < size; i++) {
                add(normal[i], weight * real[i], real);
                add(normal[i], weight * imag[i], imag);
            }
            int at = 2 * Arrays.binarySearch(places, loops.place(image.point));
            add(pulls[at], weight, real);
            add(pulls[at + 1], image.mirrored ? -weight : weight, imag);
        }
        for (int i = 2; i < size; i++) { // Not for the term without a pole, so that a level curve is met exactly.
            normal[i][i] *= 1 + RIDGE;
        }
        factorize(normal);
        int cell = loops.floats(1);
        float[] entries = new float[floats() * count];
        for (int input = 0; input < count; input++) {
            solve(normal, pulls[input]);
            for (int i = 0; i < size; i++) {
                int output = loops.place(i / 2) + i % 2 * loops.lanes();
                float entry = (float) pulls[input][i];
                entries[(output / cell * count + input) * cell + output % cell] = Math.abs(entry) < 1e-12 ? 0 : entry;
            }
        }
        return entries;
    }

    private static void add(double[] sum, double factor, double[] row) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * row[i];
        }
    }

    /** Gaussian elimination, which needs no pivots since the matrix is positive definite. Leaves the upper triangle. */
    private static void factorize(double[][] a) {
        for (int i = 0; i < a.length; i++) {
            for (int j = i + 1; j < a.length; j++) {
                add(a[j], -a[i][j] / a[i][i], a[i]);
            }
        }
    }

    private static void solve(double[][] upper, double[] x) {
        for (int i = 0; i < x.length; i++) {
            double factor = x[i] / upper[i][i];
            for (int j = i + 1; j < x.length; j++) {
                x[j] -= factor * upper[i][j];
            }
        }
        for (int i = x.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < x.length; j++) {
                x[i] -= upper[i][j] * x[j];
            }
            x[i] /= upper[i][i];
        }
    }

    /** Returns the floats that its terms take. The first has its pole at 0. */
    int floats() {
        return loops.floats(1 + poles.length);
    }

    void writePoles(float[] cells, int at) {
        for (int i = 0; i < poles.length; i++) {
            poles[i].store(cells, at + loops.place(1 + i), loops.lanes());
        }
    }

    void weigh(float[] curve, float[] weights, int at) {
        loops.multiply(matrix, curve, places, weights, at, at + floats());
    }
}
