"""Banks, and the way from audio to subbands and back."""
from __future__ import annotations

import dataclasses
import json
import os
from collections.abc import Iterable
from typing import Any, List

import jpype
import numpy as np
import numpy.typing as npt

from ._arrays import Floats, channels_of, from_java, to_java
from ._java import enter, java, translated, warn


@dataclasses.dataclass(frozen=True)
class Band:
    """One band of a bank, at some sample rate."""

    low_hz: float
    center_hz: float
    high_hz: float
    decimation: int
    is_complex: bool


class Subbands(List[npt.NDArray[Any]]):
    """A list with an array for each band, of float32 or complex64, which also knows the length of its audio.

    A band has the audio's shape, with ceil((frames + delay) / decimation) samples in the place of the frames.
    """

    def __init__(self, bands: Iterable[npt.NDArray[Any]], frames: int) -> None:
        super().__init__(bands)
        self.frames = frames


class Bank:
    """A filter bank, which `load` and `design` give. It is immutable, and can be pickled."""

    def __init__(self, bank: Any) -> None:
        self._held = bank  # Or the text of its file, until it is first used.

    @property
    def _java(self) -> Any:
        enter()
        if isinstance(self._held, str):
            self._held = Bank.from_json(self._held)._held
        return self._held

    @staticmethod
    def from_json(text: str) -> Bank:
        """Returns the bank that the text of a bank file describes."""
        with translated():
            return Bank(java("dev.polyband.io.Banks").fromJson(text))

    def to_json(self) -> str:
        return str(java("dev.polyband.io.Banks").toJson(self._java))

    def save(self, path: str | os.PathLike[str]) -> None:
        with translated():
            java("dev.polyband.io.Banks").write(self._java, java("java.io.File")(os.path.abspath(path)).toPath())

    @property
    def family(self) -> str:
        return str(self._java.family())

    @property
    def band_count(self) -> int:
        return int(self._java.bandCount())

    @property
    def delay(self) -> int:
        """The samples by which the round trip is late. `synthesize` removes them."""
        return int(self._java.delaySamples())

    @property
    def is_oversampled(self) -> bool:
        return bool(self._java.isOversampled())

    def bands(self, rate: float) -> list[Band]:
        """Describes the bands at a sample rate in Hz, from low to high."""
        with translated():
            return [Band(float(band.lowHz()), float(band.centerHz()), float(band.highHz()), int(band.decimation()), bool(band.complex()))
                    for band in self._java.bands(float(rate))]

    def inspect(self, rate: float = 48000) -> dict[str, Any]:
        """Measures the bank, and returns what `polyband inspect --json` prints."""
        with translated():
            return dict(json.loads(str(java("dev.polyband.design.Inspection").of(self._java).toJson(float(rate)))))

    def analyze(self, audio: npt.ArrayLike) -> Subbands:
        """Splits audio into its bands."""
        channels = channels_of(audio, "the audio")
        with translated():
            values = java("dev.polyband.coding.internal.SubbandArrays").analyze(self._java, to_java(channels))
        bands = (from_java(own).view(np.complex64 if band.is_complex else np.float32) for own, band in zip(values, self.bands(1)))
        return Subbands((band[0] if np.ndim(audio) == 1 else band for band in bands), channels.shape[1])

    def synthesize(self, subbands: Iterable[npt.ArrayLike], frames: int | None = None) -> Floats:
        """Joins bands into audio that is in line with the original.

        Bands that are no longer the list that `analyze` gave need `frames`, or the audio may get a few more samples at its end.
        """
        arrays = [np.asarray(band) for band in subbands]
        bands = self.bands(1)
        if len(arrays) != len(bands):
            raise ValueError(f"the bank has {len(bands)} bands, not {len(arrays)}")
        for index, (array, band) in enumerate(zip(arrays, bands)):
            if array.dtype.kind not in ("fiuc" if band.is_complex else "fiu"):
                raise TypeError(f"band {index} is {'complex' if band.is_complex else 'real'}, and cannot hold {array.dtype}")
            if array.ndim not in (1, 2):
                raise ValueError(f"band {index} must have the shape (samples,) or (channels, samples), not {array.shape}")
        if frames is None:
            longest = min(array.shape[-1] * band.decimation for array, band in zip(arrays, bands)) - self.delay
            frames = subbands.frames if isinstance(subbands, Subbands) else max(0, longest)
        values = jpype.JArray(jpype.JFloat, 3)(len(bands))
        for index, (array, band) in enumerate(zip(arrays, bands)):
            rows = np.ascontiguousarray(np.atleast_2d(array), np.complex64 if band.is_complex else np.float32)
            values[index] = to_java(rows.view(np.float32))
        with translated():
            audio = from_java(java("dev.polyband.coding.internal.SubbandArrays").synthesize(self._java, values, int(frames)))
        return audio.reshape(-1) if arrays[0].ndim == 1 else audio

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        # Unpickling must not need the VM: a pool whose worker fails there waits for ever.
        return Bank, (self._held if isinstance(self._held, str) else self.to_json(),)

    def __repr__(self) -> str:
        return f"<Bank: {self.family}, {self.band_count} bands, delay {self.delay}>"


def presets() -> list[str]:
    """Returns the names of the banks that ship with Polyband."""
    return [str(name) for name in java("dev.polyband.io.Banks").presetNames()]


def load(preset_or_path: str | os.PathLike[str]) -> Bank:
    """Returns a preset by its name, or reads a bank file. It warns of a file whose bank does not return its input."""
    name = os.fspath(preset_or_path)
    banks = java("dev.polyband.io.Banks")
    with translated():
        if isinstance(preset_or_path, str) and (name in presets() or not (os.path.exists(name) or "." in name or os.sep in name)):
            return Bank(banks.preset(name))
        # Java keeps the working folder that it started in.
        bank = banks.load(os.path.abspath(name))
        warn(java("dev.polyband.design.Inspection").roundTripWarnings(bank))
        return Bank(bank)
