package dev.polyband.internal.kernel;

/** The distances between the rows that a {@link RowKernel} reads, which may overlap, and between those it writes. */
public record Strides(int in, int out) {}
