"""Banks."""
from __future__ import annotations

import dataclasses
import functools
import json
import os
import pathlib
import tempfile
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from ._arrays import Floats, audio_of, to_java
from ._command import InFile, make_bank
from ._java import Name, enter, java, path_of, translated, warn
from ._subbands import Analyzer, Band, Layout, Subbands, Synthesizer

_LOUDEST = 64


@dataclasses.dataclass(frozen=True, eq=False)
class Filters:
    """A bank's filters, as (bands, taps) in float64 or complex128, with each band's decimation and shift in radians a sample.

    A band is `np.convolve(audio, analysis[k])[::decimations[k]]`, unless it is shifted. Its passband has a gain of about the
    decimation's square root in analysis, and again in synthesis.
    """

    analysis: npt.NDArray[Any]
    synthesis: npt.NDArray[Any]
    decimations: npt.NDArray[np.int32]
    shifts: npt.NDArray[np.float64]


class Bank:
    """A filter bank, which `load`, `design` and `from_taps` give. It is immutable, and can be pickled."""

    def __init__(self, bank: Any) -> None:
        self._held = bank  # Or the text of its file, until it is first used.

    @property
    def _java(self) -> Any:
        enter()
        if isinstance(self._held, str):
            self._held = Bank.from_json(self._held)._held
        return self._held

    @functools.cached_property
    def _layout(self) -> Layout:
        return Layout(self._java, self.bands(1))

    @staticmethod
    def from_json(text: str) -> Bank:
        """Returns the bank that the text of a bank file describes."""
        with translated():
            return Bank(java("dev.polyband.io.Banks").fromJson(text))

    @staticmethod
    def from_taps(prototype: npt.ArrayLike, family: str = "cosine", *, bands: int | None = None, delay: int | None = None,
                  oversampling: int | None = None, synthesis: npt.ArrayLike | None = None) -> Bank:
        """Makes a bank of a lowpass filter, as `polyband import` does: it scales the taps, and finds what is not given.

        The family is "cosine", "oversampled", "mdft" or "two-channel". A cosine bank may have another prototype for `synthesis`.
        """
        first, second = (None if taps is None else InFile("\n".join(map(repr, _taps_of(taps, 1)))) for taps in (prototype, synthesis))
        text, warnings = make_bank("import", [family, first], dict(bands=bands, delay=delay, oversampling=oversampling, synthesis=second))
        warn(warnings)
        return Bank.from_json(text)

    @staticmethod
    def from_filters(analysis: npt.ArrayLike, decimations: Sequence[int] | None = None) -> Bank:
        """Makes a bank of any real filters, as (bands, taps) from low to high, whose synthesis filters are their time reverse.

        They are not scaled, and need a passband gain of the decimation's square root. It warns if they do not return the input. The
        decimations are the number of bands, unless they are given.
        """
        rows = _taps_of(analysis, 2)
        steps = [len(rows)] * len(rows) if decimations is None else decimations
        if len(steps) != len(rows):
            raise ValueError(f"there are {len(rows)} filters, but {len(steps)} decimations")
        with translated():
            sections = [java("dev.polyband.nonuniform.Section").filter(step, taps) for step, taps in zip(steps, rows)]
            bank = java("dev.polyband.nonuniform.NonuniformBank").of(java("java.util.ArrayList")(sections))
            _require_ascending(np.array(rows), max(steps))
            warn(java("dev.polyband.design.Inspection").roundTripWarnings(bank))
        return Bank(bank)

    def to_json(self) -> str:
        return str(java("dev.polyband.io.Banks").toJson(self._java))

    def save(self, path: Name) -> None:
        with translated():
            java("dev.polyband.io.Banks").write(self._java, path_of(path))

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

    def filters(self) -> Filters:
        """Returns the FIR filters that the bands are equivalent to. An IIR filter ends where it has fallen below 1e-14."""
        with tempfile.TemporaryDirectory() as folder, translated():
            java("dev.polyband.design.Export").NPZ.write(self._java, path_of(f"{folder}/filters.npz"))
            with np.load(f"{folder}/filters.npz") as arrays:
                return Filters(*(arrays[field.name] for field in dataclasses.fields(Filters)))

    def inspect(self, rate: float = 48000) -> dict[str, Any]:
        """Measures the bank, and returns what `polyband inspect --json` prints."""
        with translated():
            return dict(json.loads(str(java("dev.polyband.design.Inspection").of(self._java).toJson(float(rate)))))

    def report(self, rate: float = 48000) -> str:
        """Returns the page of `polyband inspect --report`, with the bank's figures and plots. A notebook shows it by itself."""
        with tempfile.TemporaryDirectory() as folder, translated():
            page = pathlib.Path(folder, "report.html")
            java("dev.polyband.design.Inspection").of(self._java).writeReport(path_of(page), repr(self)[1:-1], float(rate))
            return page.read_text(encoding="utf-8")

    def analyze(self, audio: npt.ArrayLike) -> Subbands:
        """Splits audio of the shape (..., frames) into a list of its bands, each of the shape (..., samples)."""
        with self._layout.borrowed("analyzer") as analyzer:
            return self._layout.analyze(analyzer, audio_of(audio, "the audio"), 0, self.delay)

    def synthesize(self, subbands: Iterable[npt.ArrayLike], frames: int | None = None) -> Floats:
        """Joins bands into audio that is in line with the original.

        They are a list, or an array of the shape (bands, ..., samples). Bands that are no longer the list that `analyze` gave need
        `frames`, or the audio may get a few more samples at its end.
        """
        arrays, frames = self._layout.arrays_of(subbands, frames)
        with self._layout.borrowed("synthesizer") as synthesizer:
            return self._layout.synthesize(synthesizer, arrays, frames, 0, self.delay)

    def analyzer(self) -> Analyzer:
        """Starts a stream of analysis, for audio that comes in blocks."""
        return Analyzer(self._layout)

    def synthesizer(self) -> Synthesizer:
        """Starts a stream of synthesis."""
        return Synthesizer(self._layout)

    def thresholds(self, audio: npt.ArrayLike, rate: float, hop: int = 512, model: str = "standard") -> npt.NDArray[np.float64]:
        """Returns the noise that audio hides in each band, as its mean square in the audio, of the shape (bands, ..., steps).

        Step n is centred on the frame n * hop. The model is "standard" or "excitation".
        """
        if model not in ("standard", "excitation"):
            raise ValueError(f"the model must be 'standard' or 'excitation', not {model!r}")
        array = audio_of(audio, "the audio")
        if (peak := np.abs(array).max(initial=0)) > _LOUDEST:
            raise ValueError(f"the audio reaches {peak:.0f}, but the models take full scale to be 1; divide 16-bit values by 32768")
        with translated():
            masking, bands = getattr(java("dev.polyband.coding.MaskingModel"), model)(), self._java.bands(float(rate))
            rows = [np.array(masking.thresholds(bands, to_java(array[index][None])[0], hop), float)
                    for index in np.ndindex(array.shape[:-1])]
        return np.moveaxis(np.array(rows).reshape(*array.shape[:-1], -1, self.band_count), -1, 0)

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        # Unpickling must not need the VM: a pool whose worker fails there waits for ever.
        return Bank, (self._held if isinstance(self._held, str) else self.to_json(),)

    def __repr__(self) -> str:
        return f"<Bank: {self.family}, {self.band_count} bands, delay {self.delay}>"

    def _repr_html_(self) -> str:
        """A frame keeps the page's style and script apart from the notebook's."""
        page = self.report().replace("&", "&amp;").replace('"', "&quot;")
        return f'<iframe title="{repr(self)[1:-1]}" style="width: 100%; height: 60em; border: 0" srcdoc="{page}"></iframe>'


def _taps_of(taps: npt.ArrayLike, axes: int) -> list[Any]:
    array = np.asarray(taps)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"taps must be real numbers, not {array.dtype}")
    if array.ndim != axes:
        raise ValueError(f"the taps have the shape {array.shape}; from_taps takes (taps,), and from_filters (bands, taps)")
    if not array.size or not np.all(np.isfinite(array)):
        raise ValueError("there must be taps, and they must be finite")
    return list(array.astype(float).tolist())


def _require_ascending(taps: npt.NDArray[Any], decimation: int) -> None:
    """The correlation of neighbouring taps is the mean cosine of a filter's frequencies. Half of the narrowest band is let pass."""
    with np.errstate(invalid="ignore"):
        centres = np.arccos(np.sum(taps[:, 1:] * taps[:, :-1], 1) / np.sum(taps ** 2, 1))
        falls = np.flatnonzero(centres < np.fmax.accumulate(centres) - np.pi / 2 / decimation)
    if falls.size:
        raise ValueError(f"the filters must go from low to high, but filter {falls[0]} lies below an earlier one")


def presets() -> list[str]:
    """Returns the names of the banks that ship with Polyband."""
    return [str(name) for name in java("dev.polyband.io.Banks").presetNames()]


def load(preset_or_path: Name) -> Bank:
    """Returns a preset by its name, or reads a bank file. It warns of a file whose bank does not return its input."""
    name = os.fspath(preset_or_path)
    banks = java("dev.polyband.io.Banks")
    with translated():
        if isinstance(preset_or_path, str) and (name in presets() or not (os.path.exists(name) or "." in name or os.sep in name)):
            return Bank(banks.preset(name))
        bank = banks.read(path_of(name))
        warn(java("dev.polyband.design.Inspection").roundTripWarnings(bank))
        return Bank(bank)


def bank_of(bank: Bank | Name) -> Bank:
    return bank if isinstance(bank, Bank) else load(bank)


def design(family: str, **options: object) -> Bank:
    """Designs a bank, as in `design("cosine", bands=32, length=512, max_alias=1e-5)`.

    The families and the options are those of `polyband design`, with `_` for `-`, and `from_` for `--from`. An option without a
    value takes True, and one that lists values takes a list. A bank may be a Bank.

    Raises ValueError for a wrong request, and RuntimeError for one that cannot be met.
    """
    text, warnings = make_bank("design", [family], options)
    warn(warnings)
    return Bank.from_json(text)
