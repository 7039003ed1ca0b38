"""Arrays between NumPy and Java."""
from __future__ import annotations

import types
from typing import Any

import jpype.nio
import numpy as np
import numpy.typing as npt

from ._java import java

Floats = npt.NDArray[np.float32]
_LARGEST = 2.0 ** 60


def require_sane(array: npt.NDArray[Any], name: str) -> None:
    if array.size and not -_LARGEST <= float(array.min()) <= float(array.max()) <= _LARGEST:
        raise ValueError(f"{name} holds values that are NaN, infinite or above 2**60")


def floats_of(audio: npt.ArrayLike, name: str) -> Floats:
    """Returns samples as contiguous floats of the same shape."""
    array = np.asarray(audio)
    if array.dtype.kind != "f":
        raise TypeError(f"{name} must hold real floats with full scale at 1, not {array.dtype}")
    if array.ndim == 0 or 0 in array.shape[:-1]:
        raise ValueError(f"{name} must have the shape (frames,) or (channels, frames), not {array.shape}")
    require_sane(array, name)
    return np.ascontiguousarray(array, np.float32)


def audio_of(audio: npt.ArrayLike, name: str) -> Floats:
    """Also refuses audio whose last axis seems to be the channels, which would give a wrong result silently."""
    array = floats_of(audio, name)
    if array.ndim > 1 and array.shape[-2] > max(8, array.shape[-1]):
        raise ValueError(f"{name} has the shape {array.shape}, which would be {array.shape[-2]} channels; it must be (channels, frames)")
    return array


def channels_of(audio: npt.ArrayLike, name: str) -> Floats:
    """Returns one recording as (channels, frames)."""
    array = audio_of(audio, name)
    if array.ndim > 2:
        raise ValueError(f"{name} must have the shape (frames,) or (channels, frames), not {array.shape}")
    return np.atleast_2d(array)


def shared(array: Floats) -> Any:
    """Lets Java read and write a contiguous array, which the caller must hold meanwhile.

    Java gets a view that does not own the memory, or else that would stay in use until Java next collected its garbage.
    """
    floats = java("dev.polyband.coding.internal.SharedFloats")
    form = {"data": (array.ctypes.data, False), "shape": (array.size,), "typestr": array.dtype.str, "version": 3}
    view = np.asarray(types.SimpleNamespace(__array_interface__=form))
    step = int(floats.WINDOW)
    return floats(*(jpype.nio.convertToDirectBuffer(view[start:start + step]) for start in range(0, array.size, step)))


def to_java(rows: Floats) -> Any:
    """Returns a copy of a contiguous array as a float[][]."""
    return shared(rows).rows(*rows.shape)


def from_java(rows: Any) -> Floats:
    """Returns a copy of a float[][] whose rows have one length."""
    result = np.empty((len(rows), len(rows[0])), np.float32)
    shared(result).fill(rows)
    return result
