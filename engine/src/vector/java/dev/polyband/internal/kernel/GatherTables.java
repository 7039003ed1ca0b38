package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.BitReversal.reversed;
import static dev.polyband.internal.kernel.Lanes.LANES;

import dev.polyband.internal.kernel.DftPlan.Input;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** A {@link DftPlan}'s inputs in the order that {@link VectorGather} reads them, with their weights. */
final class GatherTables {
    private final DftPlan plan;
    private final boolean zipped;

    /** Each covers half of the range of {@code n}. They come in pairs, whose members have the two steps. */
    private final List<Input> runs;

    private final List<Input> lone = new ArrayList<>();

    GatherTables(DftPlan plan) {
        this.plan = plan;
        zipped = plan.outputs().get(0).zipped();
        int half = plan.size() / 2;
        List<Input> halves = new ArrayList<>();
        for (Input in : plan.inputs()) {
            for (int i = 0; i < in.count(); i += half) {
                (in.count() == 1 ? lone : halves)
                        .add(new Input(
                                in.first() + i, half, in.at() + in.step() * i, in.step(), in.gain(), in.phase()));
            }
        }
        halves.sort(Comparator.comparingInt(Input::step));
        runs = IntStream.range(0, halves.size())
                .mapToObj(i -> halves.get(i / 2 + i % 2 * halves.size() / 2))
                .toList();
    }

    VectorGather.Shape shape(int stride) {
        return new VectorGather.Shape(
                plan.size(),
                runs.stream().map(Input::at).toList(),
                runs.get(0).step(),
                runs.get(1).step(),
                lone.stream().map(Input::at).toList(),
                zipped,
                stride);
    }

    AlignedFloats table() {
        int cells = plan.size() / LANES;
        float[] weights = Floats.of(runs.size() * LANES / 2 * LANES, this::weight);
        float[] signs = Floats.of(2 * LANES, i -> (bin(i % LANES) < LANES / 2) == (i < LANES) ? 1 : -1);
        float[] turns = Lanes.cells(
                cells,
                (cell, lane) -> reversed(cell, cells) * (plan.slope() + 2 * Math.PI * bin(lane) / plan.size())
                        - upperTurn(lane),
                cell -> 1);
        float[] loneCells = Lanes.cells(
                lone.size(),
                (row, lane) -> plan.angle(lone.get(row), lone.get(row).first(), bin(lane)),
                row -> lone.get(row).gain());
        return AlignedFloats.copyOf(
                FloatBuffer.allocate(weights.length + signs.length + turns.length + loneCells.length)
                        .put(weights)
                        .put(signs)
                        .put(turns)
                        .put(loneCells)
                        .array());
    }

    private double weight(int index) {
        int entry = index / (2 * LANES);
        int lane = index % LANES;
        int n2 = entry / runs.size() * 2 + index / LANES % 2;
        Input in = runs.get(entry % runs.size());
        double angle = plan.angle(in, in.first() + n2 * (plan.size() / LANES), bin(lane) % (LANES / 2));
        return in.gain() * Math.cos(angle - upperTurn(lane));
    }

    /** Returns a lane's {@code k2}, in the order that {@link VectorCombine} needs. */
    private int bin(int lane) {
        return !zipped ? lane : lane % 2 == 0 ? lane / 2 : LANES - 1 - lane / 2;
    }

    /** Returns the angle by which the product leaves a lane's bin turned. */
    private double upperTurn(int lane) {
        return bin(lane) < LANES / 2 ? 0 : Math.PI / 2;
    }
}
