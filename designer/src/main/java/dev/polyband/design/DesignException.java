package dev.polyband.design;

/** A request that could not be met. The message gives the closest figures and what to relax. */
public final class DesignException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public DesignException(String message) {
        super(message);
    }
}
