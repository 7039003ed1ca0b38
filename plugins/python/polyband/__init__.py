"""Filter banks, subband effects, loudness and PEAQ for NumPy arrays.

Audio is an array of floats with full scale at 1, of the shape (frames,) or (channels, frames). The work is done by the Java library
that this package carries, in a Java VM that starts at the first call.

    bank = polyband.load("cosine-32")
    subbands = bank.analyze(audio)
    subbands[20][:] = 0
    print(polyband.peaq(audio, bank.synthesize(subbands), 48000).odg)
"""
from ._bank import Band, Bank, Subbands, load, presets
from ._design import design
from ._effects import process
from ._java import PolybandWarning
from ._loudness import Loudness, loudness
from ._peaq import Grade, peaq

__all__ = ["Band", "Bank", "Grade", "Loudness", "PolybandWarning", "Subbands", "design", "load", "loudness", "peaq", "presets", "process"]
