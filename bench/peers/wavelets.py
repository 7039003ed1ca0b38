"""PyWavelets' round trip of five levels of db4 in float32. Prints nanoseconds a sample, one line a slice."""

import time

import numpy
import pywt

noise = numpy.random.default_rng(1).uniform(-0.5, 0.5, 1 << 16).astype(numpy.float32)
for _ in range(40):
    start = time.perf_counter_ns()
    for _ in range(16):
        pywt.waverec(pywt.wavedec(noise, "db4", level=5), "db4")
    print((time.perf_counter_ns() - start) / (16 * noise.size))
