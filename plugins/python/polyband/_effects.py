"""Effects on arrays and on streams."""
from __future__ import annotations

import functools
import pathlib
import threading
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from ._arrays import Floats, audio_of, floats_of, from_java, to_java
from ._bank import Bank, bank_of
from ._java import Name, enter, java, path_of, paths_of, translated, warn

_RENDER = "dev.polyband.io.internal.render."
_NO_SIDE = np.empty((0, 0), np.float32)


@functools.lru_cache(16)
def _load_plugins(files: tuple[pathlib.Path, ...], *_times: int) -> Any:
    """The times make it load a file again once that has changed."""
    plugins = java("dev.polyband.plugin.Plugins").installed()
    for file in files:
        plugins = plugins.withJar(path_of(file))
    return plugins


class _Chain:
    """What `process` and `Stream` are to run."""

    def __init__(self, effects: Sequence[str], bank: Bank | Name | None, plugins: Iterable[Name] | Name) -> None:
        if not all(isinstance(effect, str) for effect in effects):
            raise TypeError("each effect must be an argument of its own, and a string such as 'gain:db=-6'")
        files = tuple(paths_of(plugins))
        times = (one.stat().st_mtime_ns for file in files for one in [file, *file.rglob("*")])
        self.java = java("dev.polyband.plugin.EffectChain")(_load_plugins(files, *times))
        for effect in effects:
            self.java.add(effect)
        self._processors = java("java.util.List").of(*[self.java] if effects else [])
        self._bank = None if bank is None else bank_of(bank)._java
        aliases = effects and self._bank is not None and not self._bank.isOversampled()
        self.notes = ["this bank is critically sampled, so effects will alias where neighbouring bands differ in gain"] if aliases else []

    def rendering(self, rate: float, channels: int, side_channels: int, offline: bool) -> Any:
        settings = java("dev.polyband.StreamSettings").of(float(rate), channels).withSideChannels(side_channels)
        return java(_RENDER + "Rendering")(self._bank, settings, self._processors, offline)


def process(audio: npt.ArrayLike, rate: float, *effects: str, bank: Bank | Name | None = None, side: npt.ArrayLike | None = None,
            tail: float | None = None, loudness: float | None = None, plugins: Iterable[Name] | Name = ()) -> Floats:
    """Runs effects on audio, as in `process(audio, 48000, "eq:100=-6,8k=3", "compress:ratio=4")`.

    The effects are written as for `polyband process --fx`, and the result has no delay. Without a bank, it takes the preset that
    suits the rate and the effects. `side` is the side input that effects such as `vocode` need. The result has the audio's shape,
    unless an echo makes it longer; `tail` fixes the seconds that are added, so `tail=0` cuts the echo off. `loudness` brings the
    result to that many LUFS, under -1 dBTP. `plugins` are the files of more effects, as for `--plugin`.

    Axes before (channels, frames) are a batch of separate recordings. They share one side input, or have one each.
    """
    array = audio_of(audio, "the audio")
    sides = _NO_SIDE if side is None else np.atleast_2d(audio_of(side, "the side input"))
    batch = array.shape[:-2]
    if sides.shape[:-2] not in ((), batch):
        raise ValueError(f"the audio is a batch of the shape {batch}, but the side input one of {sides.shape[:-2]}")
    results = []
    notes: list[object] = []
    with translated():
        length = java(_RENDER + "TailLength$Open").OF_ECHOES if tail is None else java(_RENDER + "TailLength$Fixed")(float(tail))
        chain = _Chain(effects, bank, plugins)
        for index in np.ndindex(batch):
            channels = np.atleast_2d(array[index])
            with chain.rendering(rate, len(channels), sides.shape[-2], offline=True) as rendering:
                normalizer = None if loudness is None else java(_RENDER + "Normalizer")(
                    float(loudness), chain.java.ceilingDb(), float(rate), len(channels), 0)
                rendered = rendering.run(to_java(channels), to_java(sides[index] if sides.ndim > 2 else sides), length)
                notes += rendering.warnings()
            if normalizer is not None:
                notes += normalizer.apply(rendered)
            results.append(from_java(rendered))
    warn(dict.fromkeys(map(str, notes + chain.notes)))
    if not batch:
        return results[0].reshape(*array.shape[:-1], results[0].shape[1])
    whole = np.zeros((*array.shape[:-1], max(result.shape[1] for result in results)), np.float32)
    for index, result in zip(np.ndindex(batch), results):
        whole[index][:, :result.shape[1]] = result
    return whole


class Stream:
    """Runs effects on audio that comes in blocks of any lengths. It takes the arguments of `process`, and is `latency` frames late."""

    def __init__(self, rate: float, *effects: str, channels: int = 1, side_channels: int = 0, bank: Bank | Name | None = None,
                 plugins: Iterable[Name] | Name = ()) -> None:
        if not effects:
            raise ValueError("a stream needs an effect, such as 'gain:db=0'")
        self._channels, self._side_channels = channels, side_channels
        self._lock = threading.Lock()
        self._told = 0
        self._shape: tuple[int, ...] = (channels,)
        with translated():
            self._chain = _Chain(effects, bank, plugins)
            self._rendering = self._chain.rendering(rate, channels, side_channels, offline=False)
        warn(self._chain.notes + self._news())

    def _news(self) -> list[str]:
        lines = [str(line) for line in self._rendering.warnings()[self._told:]]
        self._told += len(lines)
        return lines

    @property
    def latency(self) -> int:
        enter()
        return int(self._rendering.engine().latencySamples())

    def process(self, block: npt.ArrayLike, side: npt.ArrayLike | None = None) -> Floats:
        """Returns as many frames as it takes. A side input that is left out is silent."""
        array = floats_of(block, "the block")
        frames = array.shape[-1]
        sides = np.zeros((self._side_channels, frames), np.float32) if side is None else floats_of(side, "the side input")
        for name, given, channels in [("the block", array, self._channels), ("the side input", sides, self._side_channels)]:
            if np.atleast_2d(given).shape != (channels, frames):
                raise ValueError(f"{name} has the shape {given.shape}, but the stream was made for ({channels}, frames)")
        with translated():
            audio = to_java(np.atleast_2d(array))
            with self._lock:
                self._rendering.process(audio, to_java(np.atleast_2d(sides)))
                news, self._shape = self._news(), array.shape[:-1]
        warn(news)
        return from_java(audio).reshape(array.shape)

    def flush(self) -> Floats:
        """Returns the `latency` frames that are still inside, by feeding silence. An echo takes more silence than that."""
        rest = self.process(np.zeros((*self._shape, self.latency), np.float32))
        engine = self._rendering.engine()
        with self._lock:
            warn(engine.findings())
            warn(["an effect overflowed or gave NaN; those values became silence"] if engine.faults().badBlocks() else [])
        return rest

    def set(self, effect: str) -> None:
        """Changes an effect's settings smoothly, as in `set("gain:db=-6")`."""
        enter()
        with translated():
            self._chain.java.set(effect)

    def reset(self) -> None:
        """Returns to the start of a stream."""
        enter()
        with self._lock:
            self._rendering.engine().reset()
