"""The reference codec, on arrays."""
from __future__ import annotations

import pathlib
import tempfile
from typing import Any

import numpy.typing as npt

from ._arrays import Floats, channels_of, from_java, to_java
from ._bank import Bank, bank_of
from ._java import Name, java, path_of, translated, warn

ADAPTIVE = "adaptive"


def codec_on(bank: Bank | Name) -> Any:
    codec = java("dev.polyband.coding.Codec")
    return codec.adaptive() if bank == ADAPTIVE else codec.of(bank_of(bank)._java)


def encode(audio: npt.ArrayLike, rate: int, kbps: float, *, bank: Bank | Name = ADAPTIVE) -> bytes:
    """Returns the bytes of a `.pbc` file, at `kbps` for all channels together. A bank must be critically sampled."""
    channels = channels_of(audio, "the audio")
    if rate != int(rate):
        raise ValueError(f"the rate must be a whole number of Hz, not {rate}")
    with tempfile.TemporaryDirectory() as folder, translated():
        wav, pbc = pathlib.Path(folder, "audio.wav"), pathlib.Path(folder, "audio.pbc")
        info = java("dev.polyband.io.AudioInfo")(int(rate), len(channels), java("dev.polyband.Encoding").F32)
        with java("dev.polyband.io.AudioWriter").create(path_of(wav), info) as writer:
            writer.write(to_java(channels), 0, channels.shape[1])
            writer.commit()
        warn(codec_on(bank).encode(path_of(wav), path_of(pbc), float(kbps)).warnings())
        return pbc.read_bytes()


def decode(code: bytes) -> tuple[Floats, int]:
    """Returns the audio of a `.pbc` file's bytes, as (channels, frames) or for mono (frames,), and its rate. It warns of damage."""
    with tempfile.TemporaryDirectory() as folder:
        wav, pbc = pathlib.Path(folder, "audio.wav"), pathlib.Path(folder, "audio.pbc")
        pbc.write_bytes(code)
        try:
            with translated():
                decoded = java("dev.polyband.coding.Codec").decode(path_of(pbc), path_of(wav), java("dev.polyband.Encoding").F32)
                with java("dev.polyband.io.AudioReader").open(path_of(wav)) as reader:
                    audio, rate = from_java(reader.readAll()), int(reader.info().sampleRateHz())
        except OSError as error:
            raise OSError(str(error).replace(str(pbc), "the code")) from None
    warn(str(line).replace(str(pbc), "the code") for line in decoded.warnings())
    return audio[0] if len(audio) == 1 else audio, rate
