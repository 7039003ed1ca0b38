package dev.polyband.coding.internal.signal;

import java.io.IOException;

/** Looks for a lag that does not hold throughout, as after lost samples or between two clocks. */
final class Slip {
    private static final int STRETCHES = 12;
    private static final int SHORTEST = 1024;
    private static final int LONGEST = 8192;

    /** A stretch that leaves less than this share unexplained is in its place. */
    private static final double IN_PLACE = 0.1;

    /** Another place counts if it leaves only this share of what the overall lag leaves. */
    private static final double BETTER = 0.25;

    private Slip() {}

    /** The two are lined up, and of one length. It takes two stretches, since one that a codec has ruined may match a repeat. */
    static boolean between(Signal reference, Signal test) throws IOException {
        int length = (int) Math.min(LONGEST, reference.frames / STRETCHES);
        int reach = Math.min(test.rateHz / 2, 1 << 17);
        int moved = 0;
        for (int i = 0; i < STRETCHES && length >= SHORTEST && moved < 2; i++) {
            long start = (reference.frames - length) * i / (STRETCHES - 1);
            Signal stretch = reference.part(start, length);
            double here = unexplained(stretch, test.part(start, length));
            if (here > IN_PLACE) {
                Alignment own = new Alignment(stretch, test.part(start - reach, length + 2L * reach));
                moved += own.found && unexplained(stretch, test.part(start - reach + own.lag, length)) < BETTER * here
                        ? 1
                        : 0;
            }
        }
        return moved >= 2;
    }

    /** Returns the share of the first signal's energy that the second leaves at its best gain; 0 if the first is silent. */
    private static double unexplained(Signal first, Signal second) throws IOException {
        float[][] x = first.read(0, (int) first.frames);
        float[][] y = second.read(0, (int) first.frames);
        double ofFirst = Signal.dot(x, x);
        double ofSecond = Signal.dot(y, y);
        double shared = Signal.dot(x, y);
        return ofFirst == 0 ? 0 : ofSecond == 0 ? 1 : 1 - shared * shared / (ofFirst * ofSecond);
    }
}
