"""For bench/soak: drags the second point of the equaliser in circles, up to 30 times a second, until the run ends.

    python3 -m panel.wiggle ADDRESS
"""

import math
import sys
import time

from panel.page import browser


def main(address: str) -> None:
    with browser() as page:
        page.open(address)
        page.until("the points show", lambda: page.all(".point"))
        x, y = page.grab(".point:nth-child(2)")
        start, moves = time.monotonic(), 0
        while moves % 30 or page.text("#link") == "Live":
            now = time.monotonic()
            page.mouse("Moved", x + 60 * math.sin(now), y + 50 * math.cos(2 * now))
            moves += 1
            time.sleep(max(0, now + 1 / 30 - time.monotonic()))
        print(f"{moves / (time.monotonic() - start):.0f} moves a second")


if __name__ == "__main__":
    main(sys.argv[1])
