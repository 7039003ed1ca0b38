package dev.polyband.live;

/** Percentiles of the time that the audio thread spent on a block, by the wall clock, in microseconds. */
public record BlockTimes(double p50, double p99, double p999, double p9999, double max) {}
