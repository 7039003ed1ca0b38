"""PEAQ on arrays."""
from __future__ import annotations

import dataclasses

import numpy.typing as npt

from ._arrays import channels_of, to_java
from ._java import java, translated


@dataclasses.dataclass(frozen=True)
class Grade:
    """The objective difference grade, from about 0 (not heard) to -4 (very annoying), the distortion index, and the model's variables."""

    odg: float
    di: float
    movs: dict[str, float]


def peaq(reference: npt.ArrayLike, test: npt.ArrayLike, rate: int, *, advanced: bool = False) -> Grade:
    """Grades a test against its reference by PEAQ (ITU-R BS.1387-1), in the basic or the advanced version. It is not certified.

    The two must have one shape, and be aligned and at the same level. They are judged at 48 kHz and 16 bits.
    """
    first, second = channels_of(reference, "the reference"), channels_of(test, "the test")
    if first.shape != second.shape:
        raise ValueError(f"the reference has the shape {first.shape}, but the test {second.shape}")
    if rate != int(rate):
        raise ValueError(f"the rate must be a whole number of Hz, not {rate}")
    meter = java("dev.polyband.coding.Peaq")
    with translated():
        grade = (meter.advanced if advanced else meter.basic)(to_java(first), to_java(second), int(rate))
    return Grade(float(grade.odg()), float(grade.di()), {str(name): float(value) for name, value in grade.movs().items()})
