package dev.polyband.coding.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A binary range coder with adaptive probabilities. One method serves both directions, so that they cannot disagree. */
public abstract class RangeCoder {
    private static final int SYMBOL_PRECISION = 15;

    /** What the chances of a table's symbols sum to. */
    public static final int WHOLE = 1 << SYMBOL_PRECISION;

    private static final int PRECISION = 15;
    private static final int COUNT_BITS = 6;

    /** A context's first bits move it most. */
    private static final int[] SHIFTS = IntStream.range(0, 1 << COUNT_BITS)
            .map(n -> Math.min(6, 32 - Integer.numberOfLeadingZeros(n + 1)))
            .toArray();

    private static final long TOP = 1L << 24;

    long range = 0xffff_ffffL;

    /** Returns contexts that know nothing. Each holds the chance of a 0, and how many bits it has seen. */
    public static int[] contexts(int count) {
        int[] contexts = new int[count];
        Arrays.fill(contexts, 1 << (PRECISION - 1 + COUNT_BITS));
        return contexts;
    }

    /** Writes a bit, or ignores it and reads one. Returns the bit. */
    public final int bit(int[] contexts, int context, int bit) {
        int chance = contexts[context] >> COUNT_BITS;
        int seen = contexts[context] & SHIFTS.length - 1;
        int coded = split((range >>> PRECISION) * chance, bit);
        chance += ((coded == 0 ? (1 << PRECISION) - 32 : 64) - chance) >> SHIFTS[seen];
        contexts[context] = chance << COUNT_BITS | Math.min(seen + 1, SHIFTS.length - 1);
        normalize();
        return coded;
    }

    /**
     * The same for a symbol whose chances are fixed. From {@code first} on, the table has the sum of the chances of all earlier
     * symbols, and then {@link #WHOLE}. The search for a symbol starts at the first, so the likely ones come early.
     */
    public final int symbol(int[] sums, int first, int symbol) {
        range >>>= SYMBOL_PRECISION;
        int coded = pick(sums, first, symbol);
        range *= sums[first + coded + 1] - sums[first + coded];
        normalize();
        return coded;
    }

    /** The same for up to 30 bits that are all equally likely. */
    public final int raw(int value, int count) {
        int coded = 0;
        for (int left = count; left > 0; ) {
            int width = Math.min(8, left);
            left -= width;
            range >>>= width;
            coded = coded << width | slot(value >> left & (1 << width) - 1, 1 << width);
            normalize();
        }
        return coded;
    }

    /** The same for a number from 0 up: in unary with {@code unary} contexts, and past those by its bits. */
    public final int number(int[] contexts, int first, int unary, int value) {
        for (int i = 0; i < unary; i++) {
            if (bit(contexts, first + i, value > i ? 1 : 0) == 0) {
                return i;
            }
        }
        int rest = value - unary + 1;
        int width = Math.min(28, raw(31 - Integer.numberOfLeadingZeros(rest), 5));
        return (1 << width | raw(rest, width)) + unary - 1;
    }

    /** The same for a number of either sign, with {@code unary + 1} contexts. */
    public final int signed(int[] contexts, int first, int unary, int value) {
        int size = number(contexts, first + 1, unary, Math.abs(value));
        return size == 0 || bit(contexts, first, value > 0 ? 1 : 0) == 1 ? size : -size;
    }

    private void normalize() {
        while (range < TOP) {
            range <<= 8;
            shift();
        }
    }

    abstract int split(long bound, int bit);

    abstract int slot(int value, int count);

    abstract int pick(int[] sums, int first, int symbol);

    abstract void shift();

    /** Returns the bits that were written so far, with their fraction. Only differences mean anything. */
    public double position() {
        return 0;
    }

    /** Has what was written since a {@link #position} count as so many bits. */
    public void recount(double since, double bits) {}

    public static final class Writer extends RangeCoder {
        private byte[] bytes = new byte[1 << 12];
        private int size;
        private long low;
        private double extraBits;

        @Override
        public double position() {
            return 8.0 * size - Math.log((double) range) / Math.log(2);
        }

        @Override
        public void recount(double since, double bits) {
            extraBits += bits - (position() - since);
        }

        @Override
        int split(long bound, int bit) {
            low += bit * bound;
            range = bit == 0 ? bound : range - bound;
            return bit;
        }

        @Override
        int slot(int value, int count) {
            low += value * range;
            return value;
        }

        @Override
        int pick(int[] sums, int first, int symbol) {
            low += sums[first + symbol] * range;
            return symbol;
        }

        @Override
        void shift() {
            for (int i = size - 1, carry = (int) (low >>> 32); carry != 0; i--) {
                int sum = (bytes[i] & 0xff) + carry;
                bytes[i] = (byte) sum;
                carry = sum >> 8;
            }
            if (size == bytes.length) {
                bytes = Arrays.copyOf(bytes, 2 * size);
            }
            bytes[size++] = (byte) (low >>> 24);
            low = (low & 0xff_ffff) << 8;
        }

        public Payload finish() {
            for (int i = 0; i < 4; i++) {
                shift();
            }
            return new Payload(Arrays.copyOf(bytes, size), (int) Math.ceil(size + extraBits / 8));
        }
    }

    public static final class Reader extends RangeCoder {
        private final byte[] bytes;
        private int at;
        private long code;

        public Reader(byte[] bytes) {
            this.bytes = bytes;
            for (int i = 0; i < 4; i++) {
                shift();
            }
        }

        @Override
        int split(long bound, int ignored) {
            int bit = code >= bound ? 1 : 0;
            code -= bit * bound;
            range = bit == 0 ? bound : range - bound;
            return bit;
        }

        @Override
        int slot(int ignored, int count) {
            int value = (int) Math.min(count - 1, code / range);
            code -= value * range;
            return value;
        }

        @Override
        int pick(int[] sums, int first, int ignored) {
            long place = Math.min(WHOLE - 1, code / range);
            int symbol = 0;
            while (sums[first + symbol + 1] <= place) {
                symbol++;
            }
            code -= sums[first + symbol] * range;
            return symbol;
        }

        @Override
        void shift() {
            code = (code << 8 | (at < bytes.length ? bytes[at++] & 0xff : 0)) & 0xffff_ffffL;
        }
    }
}
