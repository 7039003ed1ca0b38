package dev.polyband.effects.internal.voice;

/** Measures how well the rises and falls of the octaves' levels repeat twice over. Syllables may do so once, by chance. */
final class Beat extends Part<Grid> {
    static final double MEMORY_SECONDS = 8;

    private static final double SHORTEST_SECONDS = 0.2;
    private static final double LONGEST_SECONDS = 2.2;
    /** Blurs the levels of wide bands, as narrow ones do by themselves. No player is exact. */
    private static final double SMOOTH_SECONDS = 0.025;
    /** The most that a change counts, as a natural logarithm of power. */
    private static final float MOST_CHANGE = 1.5f;

    private final int[] edges = grid.edges(0, 190, 440, 880, 1750, 3500, 7500);
    /** By lag. */
    private final float[] products = row(2 * grid.steps(LONGEST_SECONDS), 0);
    /** By octave, the newest first: the last levels, and their changes. */
    private final float[][] levels = rows(3, edges.length - 1, 0);

    private final float[][] changes = rows(edges.length - 1, products.length, 0);
    private final int firstLag = grid.steps(SHORTEST_SECONDS);
    private final float smoothing = grid.narrow ? 1 : grid.share(SMOOTH_SECONDS);
    private final float keep = 1 - grid.share(MEMORY_SECONDS);
    /** The share of its memory that is filled. */
    private float filled;

    Beat(Grid grid) {
        super(grid);
    }

    /** Takes a step's powers. */
    void add(float[] power) {
        float[] now = Rows.rotate(levels);
        filled = 1 - keep * (1 - filled);
        Rows.scale(products, products, keep);
        for (int g = 0; g < now.length; g++) {
            float level = Logarithm.of(Rows.sum(power, edges[g], edges[g + 1]));
            now[g] = levels[1][g] == 0 ? level : levels[1][g] + smoothing * (level - levels[1][g]);
            float change = levels[2][g] == 0 ? 0 : now[g] - levels[2][g];
            System.arraycopy(changes[g], 0, changes[g], 1, products.length - 1);
            changes[g][0] = Math.max(-MOST_CHANGE, Math.min(MOST_CHANGE, change));
            Rows.add(products, changes[g], changes[g][0]);
        }
    }

    /** Returns the greatest autocorrelation, discounted while it has heard too little to rule out chance. */
    float likeness() {
        float most = 0;
        for (int lag = firstLag; 2 * lag < products.length; lag++) {
            float twice = products[lag] + products[2 * lag];
            most = twice > most ? twice : most;
        }
        return (float) Math.cbrt(filled) * most / 2 / (products[0] + 1);
    }

    void takeOver(Beat other) {
        Rows.copy(products, other.products);
        filled = other.filled;
    }

    void reset() {
        resetRows();
        filled = 0;
    }
}
