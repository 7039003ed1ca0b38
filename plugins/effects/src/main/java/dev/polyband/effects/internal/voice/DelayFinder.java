package dev.polyband.effects.internal.voice;

/**
 * Finds the lag at which the microphone holds the far end. A lag's score is the coherence of their phases in the last moments,
 * summed over bands of the speech range, so levels and a slowly moving path do not matter. Voices of one pitch, hum and clicks
 * raise the scores of many lags alike, so only what a lag has over its surroundings is evidence. Evidence adds up until it suffices,
 * which takes a syllable for a plain echo, and seconds for one under a loud talker.
 */
final class DelayFinder extends Part<EchoGrid> {
    static final int NONE = Integer.MIN_VALUE;

    private static final double JUDGE_SECONDS = 0.032;
    /** In deviations of a score: what each judgement takes off the evidence, and what suffices. Chance seldom reaches 40. */
    private static final float DRIFT = 1.5f;

    private static final float ENOUGH = 70;

    private final int bandStep = (grid.speechTo - grid.speechFrom - 1) / EchoGrid.SEARCH_BANDS + 1;
    private final int count = (grid.speechTo - grid.speechFrom) / bandStep;
    private final int judgeFrames = grid.steps(JUDGE_SECONDS / grid.stride) * grid.stride;
    /** How many lags to each side an echo raises the scores of. */
    private final int width = Math.max(3, grid.steps(0.04));

    private final float keep = 1 - Rows.share(0.35, judgeFrames * grid.stepSeconds);
    private final float chanceScore = (float) count * judgeFrames / grid.stride / (1 - keep * keep);
    private final float[] scores = new float[grid.early + grid.latest + 1];
    private final float[] evidence = row(scores.length, 0);
    /** For each far channel, long rows by lag and band. */
    private final ComplexRow[] past = values(grid.farChannels, scores.length * count);

    private final ComplexRow[] products = values(grid.farChannels, scores.length * count);
    private final ComplexRow wide = new ComplexRow(scores.length * count);
    private final ComplexRow picked = new ComplexRow(count);
    private int lag = NONE;

    DelayFinder(EchoGrid grid) {
        super(grid);
    }

    /** Returns the frames by which the echo last came after the far end, or {@link #NONE}. */
    int lag() {
        return lag;
    }

    /**
     * Takes a frame of the far end, by its number, and the microphone's of {@link EchoGrid#early} frames before. Unless it is {@code
     * searching}, it only stores them. Returns whether it has just heard the echo.
     */
    boolean add(History far, long number, ComplexRow heard, boolean searching) {
        for (int channel = 0; channel < past.length; channel++) {
            pickPhases(far.frame(channel, number));
            past[channel].push(picked);
        }
        if (!searching || number % grid.stride != 0) {
            return false;
        }
        pickPhases(heard);
        wide.repeat(picked);
        for (int channel = 0; channel < past.length; channel++) {
            products[channel].addCorrelation(wide, past[channel]);
        }
        return number % judgeFrames == 0 && judge();
    }

    private void pickPhases(ComplexRow frame) {
        for (int i = 0; i < count; i++) {
            float real = frame.real[grid.speechFrom + i * bandStep];
            float imag = frame.imag[grid.speechFrom + i * bandStep];
            float size = (float) Math.sqrt(real * real + imag * imag + 100 * Rows.SILENCE);
            picked.real[i] = real / size;
            picked.imag[i] = imag / size;
        }
        picked.flush();
    }

    private boolean judge() {
        Rows.clear(wide.real);
        for (ComplexRow product : products) {
            product.addDot(wide.real, product);
            product.scale(product, keep);
            product.flush();
        }
        for (int i = 0; i < scores.length; i++) {
            scores[i] = Rows.sum(wide.real, i * count, (i + 1) * count);
        }
        int best = 0;
        float current = 0;
        for (int i = 0; i < scores.length; i++) {
            float around =
                    Math.max(chanceScore, Math.max(mean(i - 3 * width, i - width), mean(i + width, i + 3 * width)));
            float deviations = (scores[i] / around - 1) * count / 8;
            evidence[i] = Math.max(0, evidence[i] + deviations - DRIFT);
            best = evidence[i] > evidence[best] ? i : best;
            current = isNear(i - grid.early) ? Math.max(current, evidence[i]) : current;
        }
        // Offline there are many more lags for chance to pick from, and there is time to be sure.
        if (evidence[best] < (grid.early > 0 ? 2 * ENOUGH : ENOUGH)) {
            return false;
        }
        // A second loudspeaker or a strong reflection is no reason to leave an echo that is still there.
        if (current < evidence[best] / 3 || isNear(best - grid.early)) {
            lag = best - grid.early;
        }
        Rows.clear(evidence);
        ComplexRow.clear(products);
        return true;
    }

    /** Tells whether another lag belongs to the same echo as the last one. */
    boolean isNear(int other) {
        return Math.abs((long) other - lag) <= width;
    }

    private float mean(int from, int to) {
        return from < 0 || to > scores.length ? 0 : Rows.sum(scores, from, to) / (to - from);
    }

    /** Forgets all that it has heard, and starts from a lag. */
    void reset(int known) {
        lag = known;
        resetRows();
    }
}
