package dev.polyband.internal.kernel;

import java.util.function.IntToDoubleFunction;

/**
 * A transform between two rows of real values, by way of one IDFT. Each end has two <em>runs</em> of {@code size} values, and
 * place {@code i} of both runs belongs to one <em>point</em> of the IDFT. With {@code w(i) = gain(i)·exp(j·phase(i))}:
 *
 * <pre>
 * z[point(i)] = w(i)·(first[i] + j·sign(i)·second[i])
 * Z[k] = Σ_n z[n]·exp(2πj·nk/size)
 * first[i] = Re(w(i)·Z[point(i)]),   second[i] = −sign(i)·Im(w(i)·Z[point(i)])
 * </pre>
 *
 * <p>The DCT-IV and the transforms of the complex and MDFT banks all have this form.
 */
public record DftPlan(int size, End in, End out) {
    /** How an end's places lie. */
    public enum Order {
        /** Each place is its own point. */
        PLAIN,
        /** The even places take the points upward from 0. The odd ones take them downward from the last, with the other sign. */
        ZIPPED,
        /** As {@link #ZIPPED}, and the second run goes down its row. */
        MIRRORED
    }

    /**
     * The row at one end, with the columns where its runs start. The second run is written before the first.
     *
     * @param sign 1, −1 or 0
     */
    public record End(
            Order order, int first, int second, int sign, IntToDoubleFunction gain, IntToDoubleFunction phase) {
        /** Returns an end with only one value for each point. */
        public static End real(Order order, IntToDoubleFunction gain, IntToDoubleFunction phase) {
            return new End(order, 0, 0, 0, gain, phase);
        }

        int point(int place, int size) {
            return order == Order.PLAIN ? place : place % 2 == 0 ? place / 2 : size - 1 - place / 2;
        }

        int signAt(int place) {
            return order == Order.PLAIN || place % 2 == 0 ? sign : -sign;
        }
    }

    /** Returns the transform whose matrix is this one's transpose, as a synthesis is of its analysis. */
    public DftPlan transposed() {
        return new DftPlan(size, out, in);
    }
}
