package dev.polyband.effects.internal.voice;

/**
 * Tells what the filter's output holds: the room's noise, echo that is left, or a near talker. Echo that is left has the spectrum
 * of the echo, however badly the filter does, and before it has learnt, that of its doubt. A talker stands out in some bands.
 */
final class Residue extends Part<EchoGrid> {
    /** What explains a band's power: multiples of the echo, of its usual leak, of the doubt, and of the least noise. */
    private static final float ECHO_MARGIN = 0.3f;

    private static final float LEAK_MARGIN = 30;
    private static final float DOUBT_MARGIN = 4;
    private static final float NOISE_MARGIN = 10;
    /** The share of the echo that distortion may spread over all bands, and the least that a talker must leave unexplained. */
    private static final float SPREAD = 0.1f;

    private static final float LEAST_TALK = 0.002f;
    private static final float FIRST_LEAK = 0.003f;
    /** How much louder than its estimate an echo may be that has slipped. */
    private static final float SLIP_MARGIN = 4;
    /** The frames that a sound takes to reach the bands in full. */
    private static final int RISE_FRAMES = 12;

    /** The powers of the output, of the echo as it dies away in a room, of the doubt, and of the echo that should be left. */
    final float[] left = powers();

    final float[] echo = powers();
    final float[] doubt = powers();
    final float[] expected = powers();
    final RecentMinimum noise = new RecentMinimum(grid, 4);

    /** What the microphone has over the estimate. A talker adds to that, while an echo that has only slipped in time does not. */
    private final float[] surplus = powers();

    private final float[] leaks = row(grid.size, FIRST_LEAK);
    private final float[] slow = powers();
    private final float[] excess = powers();
    private final float leftShare = grid.share(0.008);
    private final float slowShare = grid.share(0.1);
    private final float leakStep = 1 + grid.share(0.16);
    private final int settlingFrames = RISE_FRAMES + grid.steps(0.1);
    private final int holdFrames = grid.steps(0.5);
    private float leak = FIRST_LEAK;
    private int framesHeard;
    private int framesOfTalk;

    Residue(EchoGrid grid) {
        super(grid);
    }

    /** Takes the powers of a frame: of the microphone, of the output, of the echo's estimate, and of the filter's doubt. */
    void add(float[] heardPower, float[] leftPower, float[] echoPower, float[] doubtPower) {
        Rows.follow(left, leftPower, leftShare);
        Rows.follow(surplus, heardPower, leftShare);
        Rows.add(surplus, echoPower, -SLIP_MARGIN * leftShare);
        Rows.scale(echo, echo, 1 - slowShare);
        Rows.raise(echo, echoPower, 1);
        Rows.copy(doubt, doubtPower);
        framesHeard = Rows.isSilent(leftPower) ? 0 : Math.min(framesHeard + 1, 1 << 20);
        if (framesHeard > RISE_FRAMES) {
            Rows.follow(slow, leftPower, Math.max(slowShare, 1f / (framesHeard - RISE_FRAMES)));
        }
        if (knowsNoise()) {
            noise.add(slow);
            listen(Rows.sum(echo), Rows.sum(noise.least));
        }
        Rows.multiply(expected, leaks, echo);
        Rows.add(expected, doubt, 1);
    }

    private void listen(float wholeEcho, float wholeNoise) {
        float spread = SPREAD * wholeEcho / grid.speechTo;
        for (int k = 0; k < excess.length; k++) {
            float ofEcho = Math.min(2, ECHO_MARGIN + LEAK_MARGIN * leaks[k]) * (echo[k] + spread);
            float added = Math.min(left[k], surplus[k]);
            excess[k] = Math.max(0, added - ofEcho - DOUBT_MARGIN * doubt[k] - NOISE_MARGIN * noise.least[k]);
        }
        boolean talks = Rows.sum(excess, grid.speechFrom, grid.size) > 2 * wholeNoise + LEAST_TALK * wholeEcho;
        // A click counts for a moment, and a word through the pause that follows it.
        framesOfTalk = talks ? Math.min(holdFrames, framesOfTalk + 10) : Math.max(0, framesOfTalk - 1);
        for (int k = 0; k < leaks.length; k++) {
            leaks[k] = learnt(leaks[k], left[k], echo[k], noise.least[k]);
        }
        leak = learnt(leak, Rows.sum(left), wholeEcho, wholeNoise);
    }

    /** Moves a leak a step towards what is left of an echo, if that stands clear of the noise. A talker cannot raise it. */
    private float learnt(float share, float leftPower, float echoPower, float noisePower) {
        float step = leftPower < share * echoPower ? 1 / leakStep : talks() ? 1 : leakStep;
        return echoPower < 30 * noisePower ? share : Math.min(1, Math.max(1e-5f, share * step));
    }

    /** Returns the median share of the echo that the filter leaves, as a distorting loudspeaker or a moving room makes it do. */
    float leak() {
        return leak;
    }

    boolean knowsNoise() {
        return framesHeard > settlingFrames;
    }

    /** Tells whether the near end talks, or has just done so. */
    boolean talks() {
        return framesOfTalk > 0;
    }

    void endTalk() {
        framesOfTalk = 0;
    }

    void copy(Residue other) {
        copyRows(other);
        noise.copy(other.noise);
        leak = other.leak;
        framesHeard = other.framesHeard;
        framesOfTalk = other.framesOfTalk;
    }

    void reset() {
        resetRows();
        noise.reset();
        leak = FIRST_LEAK;
        framesHeard = 0;
        framesOfTalk = 0;
    }
}
