"""Filter banks, subband effects, codecs, loudness and PEAQ for NumPy arrays.

Audio is an array of floats with full scale at 1, of the shape (frames,) or (channels, frames). The work is done by the Java library
that this package carries, in a Java VM that starts at the first call. `polyband.torch` has the banks as PyTorch modules.

    bank = polyband.load("cosine-32")
    subbands = bank.analyze(audio)
    subbands[20][:] = 0
    print(polyband.peaq(audio, bank.synthesize(subbands), 48000).odg)
"""
from ._bank import Bank, Filters, design, load, presets
from ._codec import decode, encode
from ._effects import Stream, process
from ._java import PolybandWarning
from ._loudness import Loudness, loudness
from ._peaq import Grade, peaq
from ._subbands import Analyzer, Band, Subbands, Synthesizer
from ._sweep import sweep

__all__ = ["Analyzer", "Band", "Bank", "Filters", "Grade", "Loudness", "PolybandWarning", "Stream", "Subbands", "Synthesizer", "decode",
           "design", "encode", "load", "loudness", "peaq", "presets", "process", "sweep"]
