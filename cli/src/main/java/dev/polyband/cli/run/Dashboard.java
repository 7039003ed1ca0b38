package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Terminal;
import dev.polyband.live.LiveSession;
import dev.polyband.live.LiveStats;
import dev.polyband.live.SpectrumMeter;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** The meters and counters of a live run, at the top of a terminal. */
final class Dashboard implements AutoCloseable {
    private static final int MOST_METER_ROWS = 8;
    private static final int OTHER_ROWS = 5;
    private static final double RANGE_DB = 72;
    private static final int LABEL_WIDTH = 5;
    private static final int DRAWS_A_MEASURE = 20;
    private static final long SUSPENSION_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final List<Integer> MARKS_HZ = List.of(20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000);

    private final Terminal terminal;
    private final SpectrumMeter meter;
    private final EffectChain chain;
    private int draws;
    private long drawnAt = System.nanoTime();

    Dashboard(Terminal terminal, SpectrumMeter meter, EffectChain chain) {
        this.terminal = terminal;
        this.meter = meter;
        this.chain = chain;
        terminal.scrollAway();
    }

    void draw(LiveSession session) {
        if (!Terminal.isForeground()) {
            return;
        }
        if (System.nanoTime() - drawnAt > SUSPENSION_NANOS) {
            terminal.retakeKeys();
        }
        if (++draws % DRAWS_A_MEASURE == 0) {
            terminal.measure();
        }
        int meterRows = Math.max(1, Math.min(MOST_METER_ROWS, terminal.rows() - OTHER_ROWS - 4));
        double[] levelsDb = new double[Math.max(1, terminal.columns() - LABEL_WIDTH - 1)];
        meter.outputDb(levelsDb);
        List<String> lines = meters(levelsDb, meterRows);
        LiveStats stats = session.stats();
        double msAFrame = 1000.0 / session.sampleRateHz();
        lines.add(String.format(
                Locale.ROOT,
                "%.1f s   load %.1f%%   latency %.1f ms (target %.1f)   drift %+.0f ppm",
                stats.frames() * msAFrame / 1000,
                100 * stats.load(),
                stats.latencyFrames() * msAFrame,
                stats.targetLatencyFrames() * msAFrame,
                stats.driftPpm()));
        lines.add(counts(stats));
        lines.add(chain.toString());
        lines.add("-".repeat(terminal.columns()));
        terminal.drawTop(lines);
        drawnAt = System.nanoTime();
    }

    /** Draws one column a cell of a spectrum, and under them its logarithmic axis. */
    static List<String> meters(double[] levelsDb, int rows) {
        List<String> lines = new ArrayList<>();
        double rowDb = RANGE_DB / rows;
        for (int row = 0; row < rows; row++) {
            double floorDb = -(row + 1) * rowDb;
            StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%4d ", Math.round(floorDb + rowDb)));
            for (double levelDb : levelsDb) {
                double fill = (levelDb - floorDb) / rowDb;
                line.append(fill > 0.67 ? '#' : fill > 0.33 ? ':' : fill > 0 ? '.' : ' ');
            }
            lines.add(line.toString());
        }
        StringBuilder axis = new StringBuilder("  Hz ");
        for (int hz : MARKS_HZ) {
            double share = Math.log(hz / SpectrumMeter.LOW_HZ) / Math.log(SpectrumMeter.HIGH_HZ / SpectrumMeter.LOW_HZ);
            int gap = LABEL_WIDTH + (int) (share * levelsDb.length) - axis.length();
            if (gap >= 0) {
                axis.append(" ".repeat(gap)).append('|').append(hz < 1000 ? hz + " " : hz / 1000 + "k ");
            }
        }
        lines.add(axis.toString());
        return lines;
    }

    static String summary(LiveSession session) {
        LiveStats stats = session.stats();
        return String.format(
                Locale.ROOT,
                "%d frames, latency %d frames (%.1f ms), %s",
                stats.frames(),
                stats.latencyFrames(),
                1000.0 * stats.latencyFrames() / session.sampleRateHz(),
                counts(stats));
    }

    private static String counts(LiveStats stats) {
        return stats.underruns() + " underruns, " + stats.overruns() + " overruns, " + stats.resyncs() + " resyncs, "
                + stats.clippedSamples() + " samples clipped, " + stats.faults() + " faults";
    }

    @Override
    public void close() {
        terminal.release();
    }
}
