"""PEAQ on arrays."""
from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from typing import Any

import numpy.typing as npt

from ._arrays import channels_of, to_java
from ._java import java, translated, warn

_SIGNALS = "dev.polyband.coding.internal.signal."
_SPOILING_GAIN_DB = 0.5
_TOLERATED_SECONDS = 24 / 48000


@dataclasses.dataclass(frozen=True)
class Grade:
    """The objective difference grade, from about 0 (not heard) to -4 (very annoying), the distortion index, and the model's variables."""

    odg: float
    di: float
    movs: dict[str, float]


def peaq(reference: npt.ArrayLike, test: npt.ArrayLike, rate: int, *, advanced: bool = False) -> Grade:
    """Grades a test against its reference by PEAQ (ITU-R BS.1387-1), in the basic or the advanced version. It is not certified.

    The two must have one shape. They are lined up, and judged at 48 kHz and 16 bits. A difference of level counts as a fault, with
    a warning. A fault outside PEAQ's range raises ValueError.
    """
    first, second = channels_of(reference, "the reference"), channels_of(test, "the test")
    if first.shape != second.shape:
        raise ValueError(f"the reference has the shape {first.shape}, but the test {second.shape}")
    if rate != int(rate):
        raise ValueError(f"the rate must be a whole number of Hz, not {rate}")
    meter = java("dev.polyband.coding.Peaq")
    pair = to_java(first), to_java(second)
    with translated():
        grade = (meter.advanced if advanced else meter.basic)(*pair, int(rate))
        warn(_doubts(pair, int(rate)))
    return Grade(float(grade.odg()), float(grade.di()), {str(name): float(value) for name, value in grade.movs().items()})


def _doubts(pair: tuple[Any, Any], rate: int) -> Iterator[str]:
    """Names what `polyband compare` would undo or warn of."""
    signal = java(_SIGNALS + "Signal")
    alignment = java(_SIGNALS + "Alignment")(signal.of(pair[0], rate), signal.of(pair[1], rate))
    mishaps = java(_SIGNALS + "Mishaps")(alignment)
    if not alignment.found:
        yield "the test is nowhere like the reference"
    if abs(alignment.lag) > _TOLERATED_SECONDS * rate:
        yield f"the test is {abs(alignment.lag)} samples {'late' if alignment.lag > 0 else 'early'}; the part that both have was graded"
    yield from mishaps.lines
    gain_db = 20 * math.log10(alignment.gain)
    if (abs(gain_db) >= _SPOILING_GAIN_DB or alignment.fixedGain != 1) and not mishaps.lines:
        yield f"the test's gain is {gain_db:+.2f} dB, which counts as an error"
