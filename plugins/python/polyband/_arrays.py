"""Arrays between NumPy and Java."""
from __future__ import annotations

from typing import Any

import jpype
import numpy as np
import numpy.typing as npt

from ._java import java

Floats = npt.NDArray[np.float32]
_MOST_CHANNELS = 1024


def channels_of(audio: npt.ArrayLike, name: str) -> Floats:
    """Returns audio as (channels, frames), and refuses what would give a wrong result silently."""
    array = np.asarray(audio)
    if array.dtype.kind != "f":
        raise TypeError(f"{name} must hold real floats with full scale at 1, not {array.dtype}")
    if array.ndim not in (1, 2):
        raise ValueError(f"{name} must have the shape (frames,) or (channels, frames), not {array.shape}")
    array = np.atleast_2d(array)
    if not 1 <= len(array) <= _MOST_CHANNELS or len(array) > max(8, array.shape[1]):
        raise ValueError(f"{name} has the shape {array.shape}, which would be {len(array)} channels; it must be (channels, frames)")
    if not np.all(np.abs(array) <= np.float64(2.0 ** 60)) or not np.all(np.isfinite(array)):
        raise ValueError(f"{name} holds values that are NaN, infinite or above 2**60")
    return array.astype(np.float32, copy=False)


def to_java(rows: Floats) -> Any:
    """Returns a float[][]."""
    java("java.lang.Float")
    result = jpype.JArray(jpype.JFloat, 2)(len(rows))
    for index, row in enumerate(rows):
        result[index] = jpype.JArray(jpype.JFloat)(np.ascontiguousarray(row) if len(row) else 0)
    return result


def from_java(rows: Any) -> Floats:
    """Returns a copy of a float[][] whose rows have one length."""
    result = np.empty((len(rows), len(rows[0])), np.float32)
    for index in range(len(rows) if result.size else 0):
        result[index] = memoryview(rows[index])
    return result
