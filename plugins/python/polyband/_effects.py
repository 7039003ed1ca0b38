"""Effects on arrays."""
from __future__ import annotations

import os

import numpy as np
import numpy.typing as npt

from ._arrays import Floats, channels_of, from_java, to_java
from ._bank import Bank, load
from ._java import java, translated, warn

_AUDIBLE = 3e-4  # About -70 dB.


def process(audio: npt.ArrayLike, rate: float, *effects: str, bank: Bank | str | os.PathLike[str] | None = None,
            side: npt.ArrayLike | None = None) -> Floats:
    """Runs effects on audio, as in `process(audio, 48000, "eq:100=-6,8k=3", "compress:ratio=4")`.

    The effects are written as for `polyband process --fx`, and the result has the audio's shape and no delay. Without a bank, it
    takes the preset that suits the rate and the effects. `side` is the side input that effects such as `vocode` need.
    """
    channels = channels_of(audio, "the audio")
    sides = np.empty((0, 0), np.float32) if side is None else channels_of(side, "the side input")
    if not all(isinstance(effect, str) for effect in effects):
        raise TypeError("each effect must be an argument of its own, and a string such as 'gain:db=-6'")
    notes: list[object] = []
    with translated():
        chain = java("dev.polyband.plugin.EffectChain").of().onWarning(lambda line: notes.append(line))
        for effect in effects:
            chain.add(effect)
        if bank is None:
            bank = str(java("dev.polyband.io.Banks").presetNameFor(float(rate), chain.bandWidthHz()))
        used = bank if isinstance(bank, Bank) else load(bank)
        settings = java("dev.polyband.StreamSettings").of(float(rate), len(channels)).withSideChannels(len(sides)).withOffline(True)
        engine = java("dev.polyband.Engine")(used._java, settings, chain)
        start = int(engine.latencySamples())
        end = start + channels.shape[1]
        length = end + int(chain.echoSeconds() * rate)
        work = to_java(_padded(channels, length))
        engine.process(work, to_java(_padded(sides, length)), work, 0, length)
        if engine.faults().firstException() is not None:
            raise RuntimeError(f"an effect threw {engine.faults().firstException()}")
        notes.extend(chain.findings())
        result, echo = np.split(from_java(work)[:, start:], [end - start], axis=1)
    if np.any(np.abs(echo) > _AUDIBLE):
        notes.append("an echo is cut off at the end; pad the audio with silence to keep it")
    if effects and not used.is_oversampled:
        notes.append("this bank is critically sampled, so effects will alias where neighbouring bands differ in gain")
    warn(notes)
    return np.ascontiguousarray(result).reshape(np.shape(audio))


def _padded(rows: Floats, length: int) -> Floats:
    return np.pad(rows[:, :length], ((0, 0), (0, max(0, length - rows.shape[1]))))
