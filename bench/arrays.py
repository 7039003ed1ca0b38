"""The Python package on 10 s of stereo: arrays.py analyze BANK, or process EFFECT. Prints nanoseconds a sample, one line a call.

ArrayCost does the same in Java.
"""
import sys
import time

import numpy as np

import polyband

job, name = sys.argv[1:]
noise = np.random.default_rng(1).uniform(-0.5, 0.5, (2, 480000)).astype(np.float32)
bank = polyband.load(name) if job == "analyze" else None
warm = time.perf_counter() + 3
timed = 0
while timed < 40:
    start = time.perf_counter()
    result = bank.analyze(noise) if bank else polyband.process(noise, 48000, name)
    if start > warm:
        print(1e9 * (time.perf_counter() - start) / noise.size)
        timed += 1
