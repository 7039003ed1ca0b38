package dev.polyband.internal;

/** Arithmetic on periods. */
public final class Divisors {
    private Divisors() {}

    /** Returns the greatest common divisor. */
    public static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }
}
