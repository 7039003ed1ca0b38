package dev.polyband.live.internal.javasound;

import dev.polyband.spi.Duplex;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run's lines, open with one size of buffer, and the pipeline between them. */
final class OpenLines implements AutoCloseable {
    /** A run's devices. */
    record Ends(Line.@Nullable Opener input, Line.@Nullable Opener side, Line.Opener output) {
        @Override
        public String toString() {
            return (input == null ? "" : input + " in, ") + (side == null ? "" : side + " side, ") + output + " out";
        }
    }

    /** One thread's share of the work. It tells whether there was any. */
    @FunctionalInterface
    interface Step {
        boolean run(OpenLines lines) throws IOException;
    }

    final int bufferFrames;

    private final Pipeline pipeline;
    private final Ends ends;
    private final List<Line> lines = new ArrayList<>();
    private final Line output;
    private final @Nullable PipelineCounts earlier;
    private volatile long clippedSamples;
    private volatile boolean closed;

    /** Opens and starts the lines. {@code earlier} has the counters of those that they replace. */
    OpenLines(
            Ends ends,
            PipelineFormat shape,
            int bufferFrames,
            Duplex.Callback callback,
            @Nullable PipelineCounts earlier)
            throws IOException {
        this.ends = ends;
        this.bufferFrames = bufferFrames;
        this.earlier = earlier;
        try {
            Line input = ends.input == null ? null : open(ends.input, shape);
            Line side = ends.side == null ? null : open(ends.side, shape);
            output = open(ends.output, shape);
            long origin = System.nanoTime();
            pipeline = new Pipeline(input, side, output, shape, callback, () -> System.nanoTime() - origin);
        } catch (IOException | RuntimeException e) {
            lines.forEach(Line::close);
            throw e;
        }
        if (earlier != null) {
            pipeline.resume(earlier);
        }
        lines.forEach(Line::start);
    }

    private Line open(Line.Opener end, PipelineFormat shape) throws IOException {
        Line line = end.open(shape.block(), bufferFrames);
        lines.add(line);
        return line;
    }

    /** Takes a step. One that fails because the lines were closed under it is no failure. */
    boolean unlessClosed(Step step) throws IOException {
        try {
            return !closed && step.run(this);
        } catch (IOException e) {
            if (closed) {
                return false;
            }
            throw e;
        }
    }

    boolean capture() throws IOException {
        return pipeline.capture();
    }

    boolean process() {
        return pipeline.process();
    }

    boolean play() throws IOException {
        clippedSamples = output.clippedSamples();
        return pipeline.playback.step();
    }

    /** Returns the run's underruns and overruns, without allocating. */
    long dropouts() {
        return pipeline.playback.underruns.get()
                + pipeline.playback.overruns()
                + (earlier == null ? 0 : earlier.underruns() + earlier.overruns());
    }

    PipelineCounts tally() {
        PipelineCounts own = pipeline.playback.tally(clippedSamples);
        return earlier == null ? own : own.after(earlier);
    }

    IOException stalled() {
        Line.Opener waitedFor = pipeline.lacksSide() ? ends.side : ends.input;
        return (waitedFor == null || pipeline.isBackedUp() ? ends.output : waitedFor).stopped();
    }

    @Override
    public void close() {
        closed = true;
        lines.forEach(Line::close);
    }
}
