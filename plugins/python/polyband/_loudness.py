"""Loudness and true peak of arrays."""
from __future__ import annotations

import dataclasses
import math

import numpy.typing as npt

from ._arrays import channels_of, to_java
from ._java import java, translated

_STEPS_A_SECOND = 10


@dataclasses.dataclass(frozen=True)
class Loudness:
    """The readings of EBU R 128. The last two have a value for the end of each 100 ms. Silence reads as minus infinity."""

    integrated_lufs: float
    range_lu: float
    true_peak_db: float
    momentary_lufs: list[float] = dataclasses.field(repr=False)
    short_term_lufs: list[float] = dataclasses.field(repr=False)


def loudness(audio: npt.ArrayLike, rate: float, *, channel_mask: int = 0) -> Loudness:
    """Measures loudness and true peak by ITU-R BS.1770.

    `channel_mask` names the speakers as WAV does. Without it, up to eight channels are taken to be in FLAC's order, so six are 5.1.
    """
    channels = channels_of(audio, "the audio")
    frames = channels.shape[1]
    momentary: list[float] = []
    short_term: list[float] = []
    with translated():
        meter = java("dev.polyband.level.LoudnessMeter")(float(rate), len(channels), channel_mask)
        samples = to_java(channels)
        done = 0
        while (end := math.ceil((len(momentary) + 1) * rate / _STEPS_A_SECOND)) <= frames:
            meter.add(samples, done, end - done)
            momentary.append(float(meter.momentaryLufs()))
            short_term.append(float(meter.shortTermLufs()))
            done = end
        meter.add(samples, done, frames - done)
        return Loudness(float(meter.integratedLufs()), float(meter.rangeLu()), float(meter.truePeakDb()), momentary, short_term)
