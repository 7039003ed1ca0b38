package dev.polyband.panel;

/** Allows so many events a second on average, and a second's worth at once. */
final class RateLimit {
    private final double perSecond;
    private double allowance;
    private long lastNanos;

    RateLimit(double perSecond, long nowNanos) {
        this.perSecond = perSecond;
        allowance = perSecond;
        lastNanos = nowNanos;
    }

    synchronized boolean allows(long nowNanos) {
        allowance = Math.min(perSecond, allowance + perSecond * (nowNanos - lastNanos) / 1e9);
        lastNanos = nowNanos;
        if (allowance < 1) {
            return false;
        }
        allowance--;
        return true;
    }
}
