"""For bench/gesture: times how long after a move of the mouse the virtual card's loudspeaker changes its level.

    python3 -m panel.gesture ADDRESS

The session plays a steady tone at the equaliser's second point. The clock starts before the browser gets the move, and stops
when this program has the sound, so the figures err on the long side.
"""

import math
import random
import statistics
import subprocess
import sys
import threading
import time
from array import array
from typing import IO

from panel.page import browser

MOVES = 30
CHUNK_FRAMES = 96


def listen(sound: IO[bytes], levels: list[tuple[float, float]]) -> None:
    while chunk := sound.read(4 * CHUNK_FRAMES):
        power = sum(sample * sample for sample in array("f", chunk)) / CHUNK_FRAMES
        levels.append((time.monotonic(), 10 * math.log10(power + 1e-20)))


def delays_ms(levels: list[tuple[float, float]], start: float) -> tuple[float, float] | None:
    """Returns when the level was 1 dB from where it began, and when it was within 1 dB of its end, unless dropouts hide that."""
    before = [db for at, db in levels if at < start][-50:]
    since = [(at - start, db) for at, db in levels if at >= start]
    if len(before) < 50 or len(since) < 100:
        return None
    old, new = statistics.median(before), statistics.median(db for _, db in since[-50:])
    # A dropout is not the change, so look back from the first stretch at the new level.
    done = next((i for i in range(len(since)) if all(abs(db - new) < 1 for _, db in since[i:i + 5])), None)
    if done is None or not 6 < abs(new - old) < 20:
        return None
    begun = max((i + 1 for i in range(done) if abs(since[i][1] - old) < 1), default=0)
    return 1000 * since[begun][0], 1000 * since[done][0]


def main(address: str) -> None:
    levels: list[tuple[float, float]] = []
    results = []
    record = "parec -d speaker.monitor --format=float32le --rate=48000 --channels=1 --latency-msec=4"
    with browser() as page, subprocess.Popen(record.split(), stdout=subprocess.PIPE) as recorder:
        listener = threading.Thread(target=listen, args=(recorder.stdout, levels))
        listener.start()
        try:
            page.open(address)
            page.until("the points show", lambda: page.all(".point"))
            x, y = page.grab(".point:nth-child(2)")
            time.sleep(2)
            for move in range(MOVES):
                start = time.monotonic()
                page.mouse("Moved", x, y + 100 * (1 - move % 2))
                time.sleep(0.7 + 0.05 * random.random())
                results.append(delays_ms(levels[-2000:], start))
            print("latency of the run:", page.text("#latency"), "with", page.text("#dropouts"), "dropouts")
        finally:
            recorder.terminate()
            listener.join()
    clear = [result for result in results if result]
    print(f"{len(clear)} of {MOVES} moves could be timed")
    for name, delays in zip(("changed by 1 dB", "within 1 dB of its end"), zip(*clear)):
        print(f"{name}: first {delays[0]:.0f} ms, shortest {min(delays):.0f} ms, median {statistics.median(delays):.0f} ms,",
              f"90% {sorted(delays)[len(delays) * 9 // 10 - 1]:.0f} ms, longest {max(delays):.0f} ms")


if __name__ == "__main__":
    main(sys.argv[1])
