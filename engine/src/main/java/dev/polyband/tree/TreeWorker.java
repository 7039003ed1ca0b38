package dev.polyband.tree;

import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Worker;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs a tree in one direction. */
final class TreeWorker implements Worker {
    private final Flow flow;
    private final Running[] roots;

    TreeWorker(Node.Split root, Flow flow, Layout layout) {
        this.flow = flow;
        roots = new Running[layout.channels()];
        Arrays.setAll(roots, channel -> new Running(root, flow, layout.maxBlock(), layout.kernels));
    }

    @Override
    public void run(Block block, float[][] audio, int offset, int first) {
        long position = block.audioPosition();
        for (int channel = first; channel < first + roots.length; channel++) {
            Running root = roots[channel - first];
            if (flow == Flow.TO_BANDS) {
                root.split(audio[channel], offset, position, block.audioLength(), block.groups(channel));
            } else {
                root.join(audio[channel], offset, position, block.audioLength(), block.groups(channel));
            }
        }
    }

    @Override
    public void reset() {
        for (Running root : roots) {
            root.reset();
        }
    }

    private static Step.Running start(Step step, Kernels kernels, int maxCount) {
        return step.entries().stream().allMatch(Rational::isFir)
                ? new FirStep(step, kernels, maxCount)
                : new IirStep(step, maxCount);
    }

    /** One split of one channel. Positions count samples at its own rate. */
    private static final class Running {
        private final Kernels kernels;
        private final Step.Running[] steps;
        private final @Nullable Running[] children = new Running[2];
        private final int[] leaves = new int[2];
        private final Compensator[] compensators = new Compensator[2];
        private final float[][] halves;

        /** The odd sample that one block leaves to the next. */
        private float carried;

        Running(Node.Split node, Flow flow, int maxLength, Kernels kernels) {
            boolean analyzes = flow == Flow.TO_BANDS;
            this.kernels = kernels;
            int maxCount = (maxLength + 1) / 2;
            Structure structure = node.structure();
            steps = structure.rounded().isEmpty()
                    ? (analyzes ? structure.analysis() : structure.synthesis())
                            .stream()
                                    .map(step -> start(step, kernels, maxCount))
                                    .toArray(Step.Running[]::new)
                    : new Step.Running[] {new RoundedSteps(structure.rounded(), flow)};
            halves = new float[2][maxCount + Block.OVERHANG];
            for (int side = 0; side < 2; side++) {
                if (node.children().get(side) instanceof Node.Split child) {
                    children[side] = new Running(child, flow, maxCount, kernels);
                } else {
                    leaves[side] = ((Node.Leaf) node.children().get(side)).band();
                }
                compensators[side] = new Compensator(analyzes ? Lag.NONE : node.compensation(side), maxCount);
            }
        }

        void split(float[] x, int offset, long position, int length, float[][] bands) {
            int lead = (int) (position & 1);
            int count = (length + 1 - lead) >> 1;
            float[] a = children[0] == null ? bands[leaves[0]] : halves[0];
            float[] b = children[1] == null ? bands[leaves[1]] : halves[1];
            if (count > 0) {
                a[0] = x[offset + lead];
                b[0] = lead == 0 ? carried : x[offset];
                kernels.unzip(x, offset + lead + 1, b, a, 1, count - 1);
                for (Step.Running step : steps) {
                    step.apply(a, b, count);
                }
                for (int side = 0; side < 2; side++) {
                    Running child = children[side];
                    if (child != null) {
                        child.split(halves[side], 0, (position + 1) >> 1, count, bands);
                    }
                }
            }
            if (length > 0) {
                carried = x[offset + length - 1];
            }
        }

        void join(float[] y, int offset, long position, int length, float[][] bands) {
            int lead = (int) (position & 1);
            int count = (length + 1 - lead) >> 1;
            if (lead == 1 && length > 0) {
                y[offset] = carried;
            }
            if (count == 0) {
                return;
            }
            for (int side = 0; side < 2; side++) {
                Running child = children[side];
                if (child != null) {
                    child.join(halves[side], 0, (position + 1) >> 1, count, bands);
                }
                compensators[side].apply(child == null ? bands[leaves[side]] : halves[side], halves[side], count);
            }
            for (Step.Running step : steps) {
                step.apply(halves[0], halves[1], count);
            }
            int pairs = (length - lead) >> 1;
            kernels.zip(halves[1], halves[0], y, offset + lead, pairs);
            if (pairs < count) {
                y[offset + length - 1] = halves[1][pairs];
            }
            carried = halves[0][count - 1];
        }

        void reset() {
            carried = 0;
            for (Step.Running step : steps) {
                step.reset();
            }
            for (int side = 0; side < 2; side++) {
                compensators[side].reset();
                Running child = children[side];
                if (child != null) {
                    child.reset();
                }
            }
        }
    }
}
