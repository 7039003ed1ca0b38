"""Banks as differentiable PyTorch modules. They hold only tensors, so once built they need no Java, and can be pickled and forked.

    bank = polyband.load("cosine-32")
    subbands = Analysis(bank)(audio)  # (..., frames) to (..., bands, samples)
    audio = Synthesis(bank)(subbands, audio.shape[-1])

The filters are buffers that follow the module's device, and are no part of its `state_dict`. Half precision is computed in float32.
"""
from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt
import torch
from torch.nn import functional

from ._bank import Bank, Filters, bank_of
from ._java import Name

__all__ = ["PQMF", "Analysis", "Synthesis"]


def _filters_of(bank: Bank) -> Filters:
    if '"integer-lifting"' in bank.to_json():
        raise ValueError("a bank that rounds to integers has no gradient; design it without integer=True")
    return bank.filters()


def _real(tensor: torch.Tensor, name: str) -> torch.Tensor:
    if not tensor.is_floating_point():
        raise TypeError(f"{name} must hold real floats, not {tensor.dtype}")
    return tensor.to(torch.promote_types(tensor.dtype, torch.float32))


def _convolve(layer: Any, rows: torch.Tensor, weight: torch.Tensor, stride: int) -> torch.Tensor:
    """Automatic half precision would leave a round trip at about 45 dB."""
    kind = rows.device.type
    with torch.autocast(kind if kind in ("cuda", "xpu") else "cpu", enabled=False):
        return layer(rows, weight.to(rows.dtype), stride=stride)


class _Weights(torch.nn.Module):
    """Its buffers keep their precision when a model is halved."""

    def _keep(self, name: str, values: npt.NDArray[Any]) -> None:
        self.register_buffer(name, torch.tensor(values.copy(), dtype=torch.float32), persistent=False)

    def _apply(self, change: Any, *arguments: Any, **options: Any) -> Any:
        def move(tensor: torch.Tensor) -> torch.Tensor:
            changed = change(tensor)
            return changed if changed.element_size() >= 4 else tensor.to(changed.device)

        return super()._apply(move, *arguments, **options)


class _Run(_Weights):
    """Neighbouring bands with one decimation and one shift, which are one strided convolution. Imaginary parts are further channels."""

    def __init__(self, taps: npt.NDArray[Any], decimation: int, shift: float) -> None:
        super().__init__()
        self.count, self.decimation, self.shift = len(taps), decimation, shift
        self.is_complex = bool(np.any(taps.imag))
        self._keep("weight", (np.concatenate([taps.real, taps.imag]) if self.is_complex else taps.real)[:, None])

    def _turns(self, like: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        angles = self.shift * self.decimation * torch.arange(like.shape[-1], dtype=torch.float64)
        return angles.cos().to(like), angles.sin().to(like)

    def analyze(self, rows: torch.Tensor) -> torch.Tensor:
        padded = functional.pad(rows, (self.weight.shape[-1] - 1, 0))
        bands = _convolve(functional.conv1d, padded, self.weight.flip(-1), self.decimation)
        if not self.is_complex:
            return bands
        real, imag = bands.chunk(2, 1)
        if not self.shift:
            return torch.complex(real, imag)
        cos, sin = self._turns(real)
        return real * cos - imag * sin

    def synthesize(self, bands: torch.Tensor) -> torch.Tensor:
        if self.is_complex and bands.is_complex() and not self.shift:
            bands = torch.cat([bands.real, -bands.imag], 1)
        else:
            bands = _real(bands, "a real band")
            if self.shift:
                bands = torch.cat([bands * turn for turn in self._turns(bands)], 1)
        return _convolve(functional.conv_transpose1d, bands, self.weight[:bands.shape[1]], self.decimation)


class _Half(torch.nn.Module):
    def __init__(self, bank: Bank | Name) -> None:
        super().__init__()
        bank = bank_of(bank)
        filters = _filters_of(bank)
        taps = filters.analysis if isinstance(self, Analysis) else filters.synthesis
        self.delay = bank.delay
        self.decimations: list[int] = filters.decimations.tolist()
        runs = itertools.groupby(range(len(taps)), lambda k: (self.decimations[k], float(filters.shifts[k])))
        self.runs = torch.nn.ModuleList(_Run(taps[list(bands)], *kind) for kind, bands in runs)


class Analysis(_Half):
    """Does what `Bank.analyze` does, to audio of the shape (..., frames).

    It gives a tensor of the shape (..., bands, samples), or where the decimations differ, a list with (..., samples) for each band.
    """

    def forward(self, audio: torch.Tensor) -> torch.Tensor | list[torch.Tensor]:
        shape = audio.shape[:-1]
        rows = functional.pad(_real(audio, "the audio"), (0, self.delay)).reshape(-1, 1, audio.shape[-1] + self.delay)
        runs = [run.analyze(rows) for run in self.runs]
        runs = [bands.reshape(*shape, *bands.shape[1:]) for bands in runs]
        return runs[0] if len(runs) == 1 else [band for bands in runs for band in bands.unbind(-2)]


class Synthesis(_Half):
    """Does what `Bank.synthesize` does, to what `Analysis` gives. Without `frames`, the audio may get a few more samples at its end."""

    def forward(self, subbands: torch.Tensor | Sequence[torch.Tensor], frames: int | None = None) -> torch.Tensor:
        count = (subbands.shape[-2] if subbands.ndim > 1 else 1) if isinstance(subbands, torch.Tensor) else len(subbands)
        if count != len(self.decimations):
            raise ValueError(f"the bank has {len(self.decimations)} bands, not {count}")
        if isinstance(subbands, torch.Tensor):
            runs = subbands.split([run.count for run in self.runs], -2)
        else:
            rest = iter(subbands)
            runs = [torch.stack(list(itertools.islice(rest, run.count)), -2) for run in self.runs]
        most = max(0, min(bands.shape[-1] * run.decimation for bands, run in zip(runs, self.runs)) - self.delay)
        frames = most if frames is None else frames
        if not 0 <= frames <= most:
            raise ValueError(f"these bands give from 0 to {most} frames, not {frames}")
        parts = [run.synthesize(bands.reshape(-1, *bands.shape[-2:])) for bands, run in zip(runs, self.runs)]
        audio: torch.Tensor = sum(functional.pad(part, (0, self.delay + frames - part.shape[-1]))[..., self.delay:] for part in parts)
        return audio.reshape(*runs[0].shape[:-2], frames)


class PQMF(_Weights):
    """Stands in for the PQMF of multi-band vocoders, with its shapes, levels, phases and timing. It takes a cosine bank.

    That layer correlates where the engine convolves, centres its filters, and has all the gain in synthesis. `analysis_filter` and
    `synthesis_filter` are scaled and shaped for it.
    """

    def __init__(self, bank: Bank | Name) -> None:
        super().__init__()
        bank = bank_of(bank)
        if bank.family != "cosine":
            raise ValueError(f"a PQMF is a cosine bank, not a bank of the family {bank.family}; Analysis and Synthesis take any")
        filters = bank.filters()
        self.subbands, self.delay = bank.band_count, bank.delay
        self._keep("analysis_filter", filters.analysis[:, None] / math.sqrt(self.subbands))
        self._keep("synthesis_filter", filters.synthesis[None] / math.sqrt(self.subbands))

    def analysis(self, audio: torch.Tensor) -> torch.Tensor:
        """Goes from (batch, 1, frames) to (batch, bands, frames // bands)."""
        if audio.ndim != 3 or audio.shape[1] != 1:
            raise ValueError(f"the audio must have the shape (batch, 1, frames), not {tuple(audio.shape)}")
        padded = functional.pad(_real(audio, "the audio"), (self.delay // 2, self.analysis_filter.shape[-1]))
        return _convolve(functional.conv1d, padded, self.analysis_filter, self.subbands)[..., :audio.shape[-1] // self.subbands]

    def synthesis(self, subbands: torch.Tensor) -> torch.Tensor:
        """Goes from (batch, bands, samples) to (batch, 1, samples * bands)."""
        if subbands.ndim != 3 or subbands.shape[1] != self.subbands:
            raise ValueError(f"the bands must have the shape (batch, {self.subbands}, samples), not {tuple(subbands.shape)}")
        weight = self.subbands * self.synthesis_filter.flip(-1).transpose(0, 1)
        audio = _convolve(functional.conv_transpose1d, _real(subbands, "a band"), weight, self.subbands)
        early = weight.shape[-1] - 1 - (self.delay - self.delay // 2)
        return functional.pad(audio, (-early, early + subbands.shape[-1] * self.subbands - audio.shape[-1]))

    forward = analysis
