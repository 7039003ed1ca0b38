"""Sweeps. Java plans the rows and writes the tables, and each row is a job for an executor."""
from __future__ import annotations

import concurrent.futures
import contextlib
import functools
import json
import numbers
import os
import pathlib
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Union

import jpype
import numpy as np

from ._arrays import Floats, channels_of, from_java, to_java
from ._bank import Bank, load
from ._codec import ADAPTIVE, codec_on
from ._java import Name, call_private, enter, java, path_of, paths_of, translated, warn

_CODING = "dev.polyband.coding."
_OUTSIDE = _CODING + "internal.sweep.ExternalCodec"
_POLL_SECONDS = 0.2  # A wait without a limit misses a Ctrl-C that another thread has received.
_Function = Callable[[Floats, int, float], "tuple[Any, Any]"]
_Codec = Union[_Function, Bank, Name]


def sweep(corpus: Iterable[Name] | Name, codecs: Mapping[str, _Codec], bitrates: Iterable[float] | float = (64, 96, 128, 192), *,
          output: Name | None = None, keep: bool = False, baseline: str | None = None,
          executor: concurrent.futures.Executor | None = None) -> list[dict[str, Any]]:
    """Codes files and folders with each codec at each rate in kbit/s, as `polyband sweep` does, and returns the rows of `results.csv`.

    A codec is "adaptive", a bank for our codec, one of FFmpeg's under its own name such as "opus", or a function. That takes the audio
    as (channels, frames), the sample rate and the kbit/s, and returns the decoded audio and the code: its bytes, their number, or a
    float for an estimate of that. What it raises is the `failure` of one row. `output` gets the tables and the curves, and with `keep`
    the decodes.

    Without an executor, the rows run on all cores, but functions are called one at a time. An executor's workers need this package,
    and must see the corpus and `output` under the same paths.
    """
    if keep and output is None:
        raise ValueError("keep needs an output folder")
    if not isinstance(codecs, Mapping) or not codecs:
        raise ValueError('the codecs must be a dict by their names, such as {"mine": function, "opus": "opus"}')
    if not (executor is None or isinstance(executor, concurrent.futures.Executor)):
        raise TypeError(f"the executor must be one of concurrent.futures, such as client.get_executor(), not {type(executor).__name__}")
    with contextlib.ExitStack() as stack, translated():
        if executor is not None:
            executor.submit(enter).result()  # Fails early where no row could run, and lets a pool fork before this process has a VM.
        plan = java(_CODING + "Sweep")(java("java.util.ArrayList")([path_of(name) for name in paths_of(corpus)]))
        parts = {name: _add(plan, name, codec) for name, codec in codecs.items()}
        plan.bitrates(*map(float, bitrates if isinstance(bitrates, Iterable) else [bitrates]))
        if baseline is not None:
            plan.baseline(baseline)
        if keep:
            plan.keepDecodes()
        folder = path_of(stack.enter_context(tempfile.TemporaryDirectory()) if output is None else output)
        if executor is None:
            cores = int(java("java.lang.Runtime").getRuntime().availableProcessors())
            executor = stack.enter_context(concurrent.futures.ThreadPoolExecutor(cores))
            lock = threading.Lock()
            parts = {name: functools.partial(_in_turn, lock, codec) if callable(codec) else codec for name, codec in parts.items()}
        rows = _run(plan, folder, functools.partial(_outcomes, executor, parts))
        if all(row.failure() for row in rows):
            raise RuntimeError(f"no file could be coded: {'; '.join(map(str, list(plan.warnings(rows))[:3])) or 'the sweep has no rows'}")
        warn(plan.warnings(rows))
    figures = sorted({str(column) for row in rows for column in row.figures()}, key=str.swapcase)
    return [{"file": str(row.file()), "codec": str(row.codec()), "requestedKbps": float(row.requestedKbps()),
             **{column: float(row.get(column)) for column in figures},
             "size": "" if row.failure() else str(row.size()).lower(), "failure": str(row.failure())} for row in rows]


def _add(plan: Any, name: str, codec: _Codec) -> _Function | Bank | str:
    """Adds a codec to Java's sweep, and returns what a worker needs of it."""
    if isinstance(codec, str) and codec in java(_OUTSIDE).names():
        if name != codec:
            raise ValueError(f"the codec {codec} must go by that name, not by {name}")
        plan.addOutside(name)
        return codec
    part = load(codec) if isinstance(codec, (str, os.PathLike)) and codec != ADAPTIVE else codec
    if not (callable(part) or isinstance(part, (str, Bank))):
        raise TypeError(f"the codec {name} must be a function, a bank or a name, not {type(part).__name__}")
    plan.add(name, _coder(part))
    return part


def _run(plan: Any, folder: Any, outcomes: Callable[[list[str]], list[str]]) -> Any:
    """An exception such as KeyboardInterrupt is carried past Java, which would wrap it."""
    raised: list[BaseException] = []

    def apply(jobs: Any) -> Any:
        try:
            return java("java.util.ArrayList")(outcomes([str(job) for job in jobs]))
        except BaseException as error:
            raised.append(error)
            raise java("java.lang.IllegalStateException")() from None

    try:
        return call_private(plan, "runOn", folder, jpype.JProxy("java.util.function.UnaryOperator", {"apply": apply}))
    finally:
        if raised:
            raise raised.pop() from None


def _outcomes(executor: concurrent.futures.Executor, codecs: Mapping[str, _Function | Bank | str], jobs: list[str]) -> list[str]:
    futures: list[concurrent.futures.Future[str]] = []
    try:
        for job in jobs:
            futures.append(executor.submit(_work, job, codecs[json.loads(job)["kept"]["codec"]]))
        for future in futures:
            while not concurrent.futures.wait([future], _POLL_SECONDS).done and not future.cancelled():
                pass
        return [_lost(job, error) if (error := future.exception()) else future.result() for job, future in zip(jobs, futures)]
    finally:
        for future in futures:
            future.cancel()


def _work(job: str, codec: _Function | Bank | str) -> str:
    fields = json.loads(job)
    if fields["keeps"] and not os.path.isdir(fields["folder"]):
        raise OSError(f"the worker does not see {fields['folder']}, so it cannot keep a decode there")
    with translated():
        return str(call_private(java(_CODING + "SweepJob"), "runText", job, _coder(codec)))


def _lost(job: str, error: BaseException) -> str:
    """Returns the outcome of a job that the executor could not run."""
    def fail(*_: object) -> tuple[Any, Any]:
        raise error

    return _work(job, fail)


def _in_turn(lock: threading.Lock, function: _Function, audio: Floats, rate: int, kbps: float) -> tuple[Any, Any]:
    with lock:
        return function(audio, rate, kbps)


def _coder(codec: _Function | Bank | str) -> Any:
    if callable(codec):
        return jpype.JProxy(java(_CODING + "Coder"), {"code": functools.partial(_code, codec)})
    return codec_on(codec) if isinstance(codec, Bank) or codec == ADAPTIVE else _outside(codec)


@functools.lru_cache(None)
def _outside(name: str) -> Any:
    return call_private(java(_CODING + "Coders"), "of", java(_OUTSIDE).find(name))


def _code(function: _Function, clip: Any, kbps: float) -> Any:
    audio = from_java(clip.samples())
    try:
        with translated():
            return _decode_of(function(audio, int(clip.info().sampleRateHz()), float(kbps)), clip)
    except BaseException as error:
        raise java("java.io.IOException")(" ".join(f"{type(error).__name__}: {error}".split())) from None


def _decode_of(result: object, clip: Any) -> Any:
    if not (isinstance(result, (tuple, list)) and len(result) == 2):
        raise TypeError(f"a codec must return the decoded audio and its code or size, not {type(result).__name__}")
    audio, code = to_java(channels_of(result[0], "the decode")), result[1]
    decode = java(_CODING + "Decode")
    if isinstance(code, (bytes, bytearray, memoryview)):
        coded = clip.scratchFile(".bin")
        size = pathlib.Path(str(coded)).write_bytes(code)
        return decode.of(decode.of(audio, float(size)).audio(clip), coded)
    if np.ndim(code) != 0 or code is None or isinstance(code, str):
        raise TypeError(f"a codec's code must be bytes or a number of bytes, not {type(code).__name__}")
    sized = decode.of(audio, float(code))
    return sized if isinstance(code, numbers.Integral) else sized.estimated()
