package dev.polyband.bench;

/** A peer: the least that a Java program can cost. */
public final class Nothing {
    private Nothing() {}

    public static void main(String[] args) {}
}
