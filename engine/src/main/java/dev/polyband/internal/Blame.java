package dev.polyband.internal;

import java.util.Arrays;
import java.util.Optional;

/** Finds the line of a user's plugin that is behind a failure. */
public final class Blame {
    /** The name of each class loader that holds a user's plugins. */
    public static final String USERS_CODE = "polyband-plugin";

    private Blame() {}

    /** Returns the innermost such line, as {@code Effect.java:12}. */
    public static Optional<String> line(StackTraceElement[] stack) {
        return Arrays.stream(stack)
                .filter(frame -> USERS_CODE.equals(frame.getClassLoaderName()) && frame.getLineNumber() > 0)
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .findFirst();
    }

    /** Describes an exception, with the line if there is one. */
    public static String describe(Throwable thrown) {
        return thrown
                + line(thrown.getStackTrace())
                        .filter(line -> !thrown.toString().contains(line))
                        .map(line -> " at " + line)
                        .orElse("");
    }

    /** Describes the exception that others only wrap. */
    public static String describeCause(Throwable thrown) {
        return thrown.getCause() == null ? describe(thrown) : describeCause(thrown.getCause());
    }
}
