package dev.polyband.cli;

import dev.polyband.Band;
import dev.polyband.Scale;
import dev.polyband.live.BandMeter;
import dev.polyband.live.LiveSession;
import dev.polyband.live.LiveStats;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The meters and counters of a live run, at the top of a terminal. */
final class Dashboard implements AutoCloseable {
    private static final int MOST_METER_ROWS = 8;
    private static final int OTHER_ROWS = 5;
    private static final double RANGE_DB = 72;
    private static final int LABEL_WIDTH = 5;
    private static final int DRAWS_A_MEASURE = 20;

    private final Terminal terminal;
    private final BandMeter meter;
    private final EffectChain chain;
    private int draws;

    Dashboard(Terminal terminal, BandMeter meter, EffectChain chain) {
        this.terminal = terminal;
        this.meter = meter;
        this.chain = chain;
        terminal.scrollAway();
    }

    void draw(LiveSession session) {
        if (++draws % DRAWS_A_MEASURE == 0) {
            terminal.measure();
        }
        int meterRows = Math.max(1, Math.min(MOST_METER_ROWS, terminal.rows() - OTHER_ROWS - 4));
        List<String> lines = meters(meter.bands(), meter.levelsDb(), meterRows, terminal.columns() - LABEL_WIDTH - 1);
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
    }

    /** One column a band, or where they do not fit, one for the loudest of each group of bands; then an axis. */
    static List<String> meters(List<Band> bands, double[] levelsDb, int rows, int width) {
        int[] edges = (bands.size() <= width ? Scale.BAND : Scale.ERB).groupEdges(bands);
        int groups = edges.length - 1;
        int thickness = Math.max(1, Math.min(4, width / groups));
        List<String> lines = new ArrayList<>();
        double rowDb = RANGE_DB / rows;
        for (int row = 0; row < rows; row++) {
            double floorDb = -(row + 1) * rowDb;
            StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%4d ", Math.round(floorDb + rowDb)));
            for (int g = 0; g < groups; g++) {
                double fill =
                        (Arrays.stream(levelsDb, edges[g], edges[g + 1]).max().orElseThrow() - floorDb) / rowDb;
                line.append((fill > 0.67 ? "#" : fill > 0.33 ? ":" : fill > 0 ? "." : " ").repeat(thickness));
            }
            lines.add(line.toString());
        }
        StringBuilder axis = new StringBuilder("  Hz ");
        for (int g = 0; g < groups; g += 8) {
            double hz = bands.get(edges[g]).lowHz();
            String label = hz < 1000 ? String.valueOf(Math.round(hz)) : String.format(Locale.ROOT, "%.1fk", hz / 1000);
            axis.append(String.format("%-" + 8 * thickness + "s", "|" + label));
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
