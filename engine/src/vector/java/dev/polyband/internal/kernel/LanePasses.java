package dev.polyband.internal.kernel;

import dev.polyband.internal.kernel.DftPlan.End;
import dev.polyband.internal.kernel.DftPlan.Order;
import dev.polyband.internal.kernel.VectorButterflies.Shape;
import dev.polyband.internal.kernel.VectorButterflies.Side;
import dev.polyband.internal.kernel.VectorButterflies.Walk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Plans a {@link DftPlan} as passes of {@link VectorButterflies}: a Stockham FFT whose butterflies lie across vectors.
 *
 * <p>The lanes start out with the lowest bits of {@code n}, and must end up with the lowest bits of {@code k}, which the first
 * passes make. A transposition would take many shuffles, and this takes one a vector. Turning a butterfly's inputs shifts its
 * outputs round, and conjugating them reverses the outputs, in each lane by itself. So a pass gives each lane's outputs an order
 * of their own, after which every vector holds each {@code k} once, and a shuffle sorts them. The later pass that sums over those
 * bits of {@code n} finds its inputs shifted or reversed, which only turns its outputs.
 *
 * <p>All those turns are part of the weights that each pass has anyway. The planner finds them by following what each lane holds.
 * Whatever a butterfly's inputs have in common is left for the last pass, so that one of them needs no weight, and the butterflies
 * can mostly share those of the others.
 */
final class LanePasses {
    /** One pass, with its weights. */
    @SuppressWarnings("ArrayRecordComponent") // Passes are never compared.
    record Pass(Shape shape, float[] table) {}

    /**
     * What one lane of a cell holds: the partial sum for the low bits of {@code n} that are left and those of {@code k} that are
     * made. That sum is {@code gain·exp(j·phase)·(re + j·sign·im)}.
     */
    private record Sum(int n, int k, double gain, double phase, int sign) {}

    /** The cells of a butterfly of four, in the order of their weights. */
    private static final int[] TURNS = {0, 2, 1, 3};

    private final DftPlan plan;
    private final Strides strides;
    private final int lanes;
    private final int cells;

    /** By cell and lane. */
    private Sum[][] sums;

    /** The values of {@code k} that the passes so far have made. */
    private int made = 1;

    private LanePasses(DftPlan plan, Strides strides, int lanes) {
        this.plan = plan;
        this.strides = strides;
        this.lanes = lanes;
        cells = plan.size() / lanes;
        sums = new Sum[cells][lanes];
        End end = plan.in();
        for (int cell = 0; cell < cells; cell++) {
            for (int lane = 0; lane < lanes; lane++) {
                int i = place(end, cell, lane);
                sums[cell][lane] = new Sum(
                        end.point(i, plan.size()),
                        0,
                        end.gain().applyAsDouble(i),
                        end.phase().applyAsDouble(i),
                        end.signAt(i));
            }
        }
    }

    /** Plans a size that is a power of two, and at least two vectors. */
    static List<Pass> of(DftPlan plan, Strides strides, int lanes) {
        LanePasses planner = new LanePasses(plan, strides, lanes);
        List<Pass> passes = new ArrayList<>();
        while (planner.made < plan.size()) {
            passes.add(planner.pass(Math.min(Math.min(4, planner.cells), plan.size() / planner.made)));
        }
        return passes;
    }

    /** Returns the place that a lane has at an end. The upper cells of a zipped end go back down its row, with their lanes reversed. */
    private int place(End end, int cell, int lane) {
        int place = cell * lanes + lane;
        if (end.order() == Order.PLAIN) {
            return place;
        }
        return cell < cells / 2 ? place + cell * lanes : 2 * plan.size() - 1 - place - cell * lanes;
    }

    private Pass pass(int radix) {
        int count = cells / radix;
        boolean first = made == 1;
        boolean last = made * radix == plan.size();
        int done = Math.max(1, made / lanes);
        // Where the lanes have room for only one more bit of k, the other goes below the bit of n that they give up.
        boolean split = radix == 4 && made * 2 == lanes;
        int each = (last ? 2 : 1) * radix * 4 * lanes;
        float[] table = new float[count * each];
        Sum[][] next = new Sum[cells][lanes];
        List<List<Integer>> shuffles = new ArrayList<>(Collections.nCopies(8, List.of()));
        for (int b = 0; b < count; b++) {
            int to = (b & -done) * radix + b % done;
            Integer[][] sources = new Integer[radix][lanes];
            for (int lane = 0; lane < lanes; lane++) {
                Sum[] outputs = butterfly(radix, b, lane, table, b * each + lane);
                for (int q = 0; q < radix; q++) {
                    int target = made < lanes ? laneFor(outputs[q], Math.min(lanes, made * radix)) : lane;
                    next[to + (split ? TURNS[q] : q) * done][target] = outputs[q];
                    sources[q][target] = lane;
                }
            }
            for (int q = 0; made < lanes && q < radix; q++) {
                List<Integer> shuffle = isIdentity(sources[q]) ? List.of() : List.of(sources[q]);
                shuffles.set(2 * q * 4 / radix, shuffle);
                shuffles.set(2 * q * 4 / radix + 1, shuffle);
            }
        }
        sums = next;
        made *= radix;
        if (last) {
            finish(radix, table, shuffles);
        }
        int run = done * each;
        // Weights that are 0 differ in their rounding.
        boolean shared = IntStream.range(run, table.length).allMatch(i -> Math.abs(table[i] - table[i % run]) < 1e-12);
        int row = 2 * plan.size();
        Shape shape = new Shape(
                radix,
                count,
                done,
                last,
                shared,
                first ? plan.in().order() : Order.PLAIN,
                first ? side(plan.in()) : side(0, lanes, 2 * lanes, lanes * cells, lanes * cells / 2),
                last
                        ? side(plan.out())
                        : side(0, lanes, 2 * lanes, (split ? 2 : done * radix) * lanes, (split ? 4 : 2 * done) * lanes),
                List.copyOf(shuffles),
                new Strides(first ? strides.in() : row, last ? strides.out() : row));
        return new Pass(shape, shared ? Arrays.copyOf(table, run) : table);
    }

    /** Writes the weights of one lane of a butterfly, and returns what its outputs then are. */
    private Sum[] butterfly(int radix, int b, int lane, float[] table, int at) {
        int count = cells / radix;
        int left = plan.size() / made / radix;
        Sum top = sums[b][lane];
        int firstIn = top.n / left;
        int inStep = sums[b + count][lane].n / left - firstIn;
        int firstOut = output(top, 0, radix);
        int outStep = output(top, 1, radix) - firstOut;
        int sign = Math.floorMod(inStep * outStep, radix) == 1 ? 1 : -1;
        double common = top.phase + angle(firstIn * top.k, made * radix);
        for (int i = 0; i < radix; i++) {
            int j = TURNS[i] * radix / 4;
            Sum in = sums[b + j * count][lane];
            double turn = angle(in.n / left * in.k, made * radix) + angle(inStep * j * firstOut, radix);
            weigh(table, at + 4 * lanes * i, in, in.gain / top.gain, in.phase + turn - common, sign);
        }
        Sum[] outputs = new Sum[radix];
        for (int q = 0; q < radix; q++) {
            int digit = output(top, q, radix);
            outputs[q] =
                    new Sum(top.n % left, top.k + made * digit, top.gain, common + angle(firstIn * digit, radix), sign);
        }
        return outputs;
    }

    /** Writes one lane of the matrix that scales and turns a sum, and then multiplies its imaginary part by a sign. */
    private void weigh(float[] table, int at, Sum sum, double gain, double phase, int sign) {
        float cos = (float) (gain * Math.cos(phase));
        float sin = (float) (gain * Math.sin(phase));
        table[at] = cos;
        table[at + lanes] = (float) -sum.sign * sin;
        table[at + 2 * lanes] = (float) sign * sin;
        table[at + 3 * lanes] = (float) (sign * sum.sign) * cos;
    }

    /** Returns the digit of {@code k} that a lane's output {@code q} is to have. */
    private int output(Sum in, int q, int radix) {
        int room = Math.max(1, lanes / made);
        int intoLanes = Math.min(radix, room);
        int digit = q ^ (in.n % room / (room / intoLanes));
        if (plan.out().order() == Order.PLAIN) {
            return digit;
        }
        // A zipped end has the upper half of the lanes' bins in the odd lanes, in descending order.
        if (room > radix) {
            return in.n % 2 == 1 ? digit ^ (radix - 1) : digit;
        }
        return (in.k + made * digit) % lanes >= lanes / 2 ? digit ^ (radix - intoLanes) : digit;
    }

    /** Returns the lane of a sum once so many values of {@code k} are in the lanes. It is where the next pass's output a can stay. */
    private int laneFor(Sum sum, int known) {
        int lane = sum.n % (lanes / known) * known + sum.k % known;
        if (plan.out().order() == Order.PLAIN) {
            return lane;
        }
        return lane < lanes / 2 ? 2 * lane : 2 * (lanes - lane) - 1;
    }

    /** Adds what the last pass needs to write the output: the weights of its runs, and the reversals. */
    private void finish(int radix, float[] table, List<List<Integer>> shuffles) {
        End end = plan.out();
        int count = cells / radix;
        List<Integer> reverse = new ArrayList<>();
        for (int lane = 0; lane < lanes; lane++) {
            reverse.add(lanes - 1 - lane);
            for (int i = 0; i < cells; i++) {
                int cell = i / radix + TURNS[i % radix] * radix / 4 * count;
                Sum sum = sums[cell][lane];
                int place = place(end, cell, lane);
                int t = (i + (i / radix + 1) * radix) * 4 * lanes + lane;
                double phase = sum.phase + end.phase().applyAsDouble(place);
                weigh(table, t, sum, sum.gain * end.gain().applyAsDouble(place), phase, -end.signAt(place));
            }
        }
        for (int j = 0; j < 4; j += 4 / radix) {
            boolean back = j >= 2 && end.order() != Order.PLAIN;
            shuffles.set(2 * j, back ? reverse : List.of());
            shuffles.set(2 * j + 1, back != (end.order() == Order.MIRRORED) ? reverse : List.of());
        }
    }

    /** Returns a side on which cell c lies {@code half} floats after cell a, and cell b {@code quarter}. */
    private static Side side(int real, int imag, int next, int half, int quarter) {
        return new Side(
                new Walk(real, next, quarter),
                new Walk(imag, next, quarter),
                new Walk(real + half, next, quarter),
                new Walk(imag + half, next, quarter));
    }

    private Side side(End end) {
        int first = end.first();
        int second = end.second();
        int size = plan.size();
        if (end.order() == Order.PLAIN) {
            return side(first, second, lanes, size / 2, size / 4);
        }
        boolean mirrored = end.order() == Order.MIRRORED;
        return new Side(
                up(first),
                mirrored ? down(second) : up(second),
                down(first + size - 1),
                mirrored ? up(second - size + 1) : down(second + size - 1));
    }

    /** Returns every other vector from a column up. */
    private Walk up(int column) {
        return new Walk(column, 2 * lanes, plan.size() / 2);
    }

    private Walk down(int column) {
        return new Walk(column - lanes + 1, -2 * lanes, -plan.size() / 2);
    }

    private static double angle(int steps, int circle) {
        return 2 * Math.PI * Math.floorMod(steps, circle) / circle;
    }

    private static boolean isIdentity(Integer[] sources) {
        for (int lane = 0; lane < sources.length; lane++) {
            if (sources[lane] != lane) {
                return false;
            }
        }
        return true;
    }
}
