"""Effects on arrays."""
from __future__ import annotations

import os

import numpy as np
import numpy.typing as npt

from ._arrays import Floats, channels_of, from_java, to_java
from ._bank import Bank, load
from ._java import java, translated, warn

_RENDER = "dev.polyband.io.internal.render."


def process(audio: npt.ArrayLike, rate: float, *effects: str, bank: Bank | str | os.PathLike[str] | None = None,
            side: npt.ArrayLike | None = None, tail: float | None = None, loudness: float | None = None) -> Floats:
    """Runs effects on audio, as in `process(audio, 48000, "eq:100=-6,8k=3", "compress:ratio=4")`.

    The effects are written as for `polyband process --fx`, and the result has no delay. Without a bank, it takes the preset that
    suits the rate and the effects. `side` is the side input that effects such as `vocode` need. The result has the audio's shape,
    unless an echo makes it longer; `tail` fixes the seconds that are added, so `tail=0` cuts the echo off. `loudness` brings the
    result to that many LUFS, under -1 dBTP.
    """
    channels = channels_of(audio, "the audio")
    sides = np.empty((0, 0), np.float32) if side is None else channels_of(side, "the side input")
    if not all(isinstance(effect, str) for effect in effects):
        raise TypeError("each effect must be an argument of its own, and a string such as 'gain:db=-6'")
    with translated():
        chain = java("dev.polyband.plugin.EffectChain").of()
        for effect in effects:
            chain.add(effect)
        used = None if bank is None else (bank if isinstance(bank, Bank) else load(bank))._java
        settings = java("dev.polyband.StreamSettings").of(float(rate), len(channels)).withSideChannels(len(sides))
        length = java(_RENDER + "TailLength$Open").OF_ECHOES if tail is None else java(_RENDER + "TailLength$Fixed")(float(tail))
        with java(_RENDER + "Rendering")(used, settings, java("java.util.List").of(*[chain] if effects else [])) as rendering:
            normalizer = None if loudness is None else java(_RENDER + "Normalizer")(
                float(loudness), chain.ceilingDb(), float(rate), len(channels), 0)
            rendered = rendering.run(to_java(channels), to_java(sides), length)
            notes = list(rendering.warnings())
        if normalizer is not None:
            notes += normalizer.apply(rendered)
        result = from_java(rendered)
    if effects and used is not None and not used.isOversampled():
        notes.append("this bank is critically sampled, so effects will alias where neighbouring bands differ in gain")
    warn(notes)
    return result if np.ndim(audio) == 2 else result.reshape(-1)
