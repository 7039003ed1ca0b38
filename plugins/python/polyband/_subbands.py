"""The way from audio to subbands and back, for whole recordings and for streams."""
from __future__ import annotations

import contextlib
import dataclasses
import itertools
import math
import operator
import threading
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, List

import numpy as np
import numpy.typing as npt

from ._arrays import Floats, audio_of, floats_of, require_sane, shared
from ._java import enter, java, translated

_ARRAYS = "dev.polyband.coding.internal.SubbandArrays"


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

    A band has the audio's shape, with its samples in the place of the frames. A whole recording gives ceil((frames + delay) / decimation).
    """

    def __init__(self, bands: Iterable[npt.NDArray[Any]], frames: int) -> None:
        super().__init__(bands)
        self.frames = frames


class Layout:
    """Where a bank's bands lie in the one array that Java sees. Like bands are handled together, since there may be thousands."""

    def __init__(self, bank: Any, bands: Sequence[Band]) -> None:
        self.bank = bank
        self.bands = bands
        kinds = itertools.groupby((band.decimation, 2 if band.is_complex else 1) for band in bands)
        self._runs = [(len(list(run)), *kind) for kind, run in kinds]
        self._idle: dict[str, Any] = {}

    def start(self, kind: str, channels: int) -> Any:
        """Returns Java's analyzer or synthesizer."""
        with translated():
            return getattr(self.bank, kind)(java(_ARRAYS).settings(self.bank, channels))

    @contextlib.contextmanager
    def borrowed(self, kind: str) -> Iterator[Any]:
        """Lends a stream of one channel, since starting one can cost as much as seconds of audio."""
        enter()
        stream = self._idle.pop(kind, None) or self.start(kind, 1)
        yield stream
        stream.reset()
        self._idle[kind] = stream

    def _room(self, shape: tuple[int, ...], start: int, end: int) -> tuple[Floats, list[npt.NDArray[Any]], npt.NDArray[np.int32]]:
        """Returns the array for a stretch of a stream, its view for each band, and the values that each band has in a row."""
        runs = [(count, -start // decimation - -end // decimation, parts) for count, decimation, parts in self._runs]
        values = np.empty(math.prod(shape) * sum(map(math.prod, runs)), np.float32)
        views: list[npt.NDArray[Any]] = []
        sizes: list[int] = []
        rest = values
        for count, samples, parts in runs:
            size = math.prod((count, *shape, samples, parts))
            views.extend(rest[:size].view(np.complex64 if parts == 2 else np.float32).reshape(count, *shape, samples))
            sizes += [samples * parts] * count
            rest = rest[size:]
        return values, views, np.array(sizes, np.int32)

    def analyze(self, analyzer: Any, audio: Floats, start: int, padding: int) -> Subbands:
        shape, frames = audio.shape[:-1], audio.shape[-1]
        values, views, sizes = self._room(shape, start, start + frames + padding)
        with translated():
            java(_ARRAYS).analyze(analyzer, shared(audio), math.prod(shape), frames, padding, shared(values), sizes)
        return Subbands(views, frames)

    def arrays_of(self, subbands: Iterable[npt.ArrayLike], frames: int | None) -> tuple[list[npt.NDArray[Any]], int | None]:
        """Returns the bands as arrays, and their audio's frames if those are known."""
        shape = tuple(getattr(subbands, "shape", ()))
        stacked_stereo = shape[:-1] == (2, 2) and isinstance(subbands, np.ndarray)
        if len(shape) > 2 and shape[-2] == len(self.bands) and not stacked_stereo:
            raise ValueError(f"an array of the shape {shape} may have its bands next to last, as polyband.torch has; "
                             "give list(np.moveaxis(array, -2, 0)) if so, and list(array) if they come first")
        arrays = [np.asarray(band) for band in subbands]
        if len(arrays) != len(self.bands):
            raise ValueError(f"the bank has {len(self.bands)} bands, not {len(arrays)}")
        for index, (array, band) in enumerate(zip(arrays, self.bands)):
            if array.dtype.kind not in ("fiuc" if band.is_complex else "fiu"):
                raise TypeError(f"band {index} is {'complex' if band.is_complex else 'real'}, and cannot hold {array.dtype}")
            if array.ndim == 0:
                raise ValueError(f"band {index} must have the shape (..., samples), not ()")
        return arrays, subbands.frames if frames is None and isinstance(subbands, Subbands) else frames

    def synthesize(self, synthesizer: Any, arrays: Sequence[npt.NDArray[Any]], frames: int | None, start: int, dropped: int) -> Floats:
        if frames is None:
            end = min((array.shape[-1] - -start // band.decimation) * band.decimation for array, band in zip(arrays, self.bands))
            frames = max(0, end - start - dropped)
        if operator.index(frames) < 0:
            raise ValueError(f"the audio cannot have {frames} frames")
        shape = arrays[0].shape[:-1]
        values, views, sizes = self._room(shape, start, start + dropped + frames)
        for index, (view, array) in enumerate(zip(views, arrays)):
            if array.shape != view.shape:
                raise ValueError(f"band {index} has the shape {array.shape}, but {frames} frames need {view.shape}")
            view[...] = array
        require_sane(values, "a band")
        audio = np.empty((*shape, frames), np.float32)
        with translated():
            java(_ARRAYS).synthesize(synthesizer, shared(audio), math.prod(shape), frames, dropped, shared(values), sizes)
        return audio


class _Stream:
    _KIND: str

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._lock = threading.Lock()
        self.reset()

    def reset(self) -> None:
        """Returns to the start of a stream."""
        with self._lock:
            self._java: Any = None
            self._position = 0

    def _for_shape(self, shape: tuple[int, ...]) -> Any:
        if self._java is None:
            self._java, self._shape = self._layout.start(self._KIND, math.prod(shape)), shape
        if shape != self._shape:
            raise ValueError(f"the stream began with the leading axes {self._shape}, but this block has {shape}")
        return self._java


class Analyzer(_Stream):
    """Splits a stream into bands. Its blocks may have any lengths, and together give the samples of `Bank.analyze`."""

    _KIND = "analyzer"

    def analyze(self, block: npt.ArrayLike) -> Subbands:
        """Returns the bands' samples that this block completes."""
        with self._lock:
            audio = (audio_of if self._java is None else floats_of)(block, "the block")
            subbands = self._layout.analyze(self._for_shape(audio.shape[:-1]), audio, self._position, 0)
            self._position += subbands.frames
        return subbands


class Synthesizer(_Stream):
    """Joins bands into a stream of audio, which is late by the bank's delay."""

    _KIND = "synthesizer"

    def synthesize(self, subbands: Iterable[npt.ArrayLike], frames: int | None = None) -> Floats:
        """Returns the next block. Bands that are no longer an analyzer's list give all the frames they can, unless `frames` says."""
        arrays, frames = self._layout.arrays_of(subbands, frames)
        with self._lock:
            audio = self._layout.synthesize(self._for_shape(arrays[0].shape[:-1]), arrays, frames, self._position, 0)
            self._position += audio.shape[-1]
        return audio
