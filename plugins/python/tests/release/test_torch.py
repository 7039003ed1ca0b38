"""The PyTorch modules. Only scripts/check-python runs this, since PyTorch is large."""
import os
import pickle
import subprocess
import sys
import unittest
import warnings
from typing import Any

import numpy as np
import torch

import polyband
from polyband.torch import PQMF, Analysis, Synthesis
from test_polyband import noise, snr_db

KAISER = 0.142 * np.sinc(0.142 * (np.arange(63) - 31)) * np.kaiser(63, 9)


def designed(family: str, **options: object) -> polyband.Bank:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return polyband.design(family, **options)


def vocoders_filters() -> tuple[Any, Any]:
    """The four-band Kaiser PQMF, from its formula."""
    band = np.arange(4)[:, None]
    angles, turn = (2 * band + 1) * np.pi / 8 * (np.arange(63) - 31), (-1) ** band * np.pi / 4
    return 2 * KAISER * np.cos(angles + turn), 2 * KAISER * np.cos(angles - turn)


def vocoders_layers(audio: Any, analysis: Any, synthesis: Any) -> tuple[Any, Any]:
    """They correlate with centred filters, and multiply by the number of bands as they upsample."""
    bands = np.array([np.correlate(audio, taps, "same")[::4] for taps in analysis])
    return bands, sum(np.correlate(np.kron(band, [4, 0, 0, 0]), taps, "same") for band, taps in zip(bands, synthesis))


class Modules(unittest.TestCase):
    def test_every_family_equals_the_engine(self) -> None:
        banks = [polyband.load(name) for name in ["cosine-32", "live", "mdct-256", "mdft-64", "two-channel", "octave", "tree", "bark-24"]]
        banks += [designed("cosine", bands=3, length=30, delay=14), designed("nonuniform", decimations=[3, 2, 6], length=49)]
        self.assertTrue(np.any(banks[-1].filters().shifts))
        for bank in banks:
            for audio in [np.clip(5 * noise(2, 1, 3001), -1, 1), noise(1)]:
                with self.subTest(bank=bank, shape=audio.shape):
                    wanted = bank.analyze(audio)
                    got = Analysis(bank)(torch.tensor(audio, dtype=torch.float32))
                    bands = got if isinstance(got, list) else got.unbind(-2)
                    for band, other in zip(bands, wanted, strict=True):
                        np.testing.assert_allclose(band, other, atol=1e-5, rtol=0)
                    # Without its neighbours' help, each band's own filter shows.
                    gains = np.random.default_rng(2).uniform(-1, 1, len(bands)).tolist()
                    back = Synthesis(bank)([gain * band for gain, band in zip(gains, bands)], audio.shape[-1])
                    changed = [gain * band for gain, band in zip(gains, wanted)]
                    np.testing.assert_allclose(back, bank.synthesize(changed, audio.shape[-1]), atol=1e-5, rtol=0)
                    np.testing.assert_allclose(Synthesis(bank)(got), bank.synthesize(list(wanted)), atol=1e-5, rtol=0)

    def test_gradients_are_those_of_finite_differences(self) -> None:
        audio = torch.tensor(noise(2, 1, 12), requires_grad=True)
        for bank in [polyband.load("oversampled-16"), designed("nonuniform", decimations=[3, 2, 6], length=49)]:
            both = torch.nn.Sequential(Analysis(bank), Synthesis(bank))
            self.assertTrue(torch.autograd.gradcheck(both, audio))
        pqmf = PQMF("cosine-32")
        self.assertTrue(torch.autograd.gradcheck(lambda x: pqmf.synthesis(pqmf(x.repeat(1, 1, 3))), audio))

    def test_the_pqmf_stands_in_for_the_vocoders(self) -> None:
        audio = noise(8000)
        tensor = torch.tensor(audio, dtype=torch.float32)[None, None]
        bands, back = vocoders_layers(audio, *vocoders_filters())
        same = PQMF(polyband.Bank.from_taps(KAISER, bands=4))
        self.assertGreater(snr_db(bands, same.analysis(tensor)[0].numpy()), 60)
        self.assertGreater(snr_db(back, same.synthesis(same.analysis(tensor)).numpy()), 55)
        self.assertLess(snr_db(audio[62:-62], back[62:-62]), 65)

        ours = PQMF(polyband.design("cosine", bands=4, length=63))
        self.assertGreater(snr_db(audio[62:-62], ours.synthesis(ours.analysis(tensor))[0, 0, 62:-62].numpy()), 98)
        _, back = vocoders_layers(audio, ours.analysis_filter[:, 0].numpy(), ours.synthesis_filter[0].numpy())
        self.assertGreater(snr_db(audio[62:-62], back[62:-62]), 98)

    def test_a_pqmf_of_any_length_and_delay_keeps_time(self) -> None:
        audio = torch.tensor(noise(2, 1, 1202))
        for options in [dict(bands=4, length=32), dict(bands=3, length=30, delay=11), dict(bands=6, length=24, delay=35)]:
            pqmf = PQMF(designed("cosine", perfect=True, **options))
            back = pqmf.synthesis(pqmf.analysis(audio))
            self.assertEqual(back.shape, (2, 1, 1200))
            self.assertGreater(snr_db(audio[..., 50:1150].numpy(), back[..., 50:1150].numpy()), 120)

    def test_half_precision_leaves_the_filters_alone(self) -> None:
        audio = torch.tensor(noise(999)).bfloat16()
        analysis = Analysis("cosine-32")
        wanted = analysis(audio.float())
        with torch.autocast("cpu"):
            self.assertTrue(torch.equal(analysis.bfloat16()(audio), wanted))

    def test_they_work_without_java_and_in_forked_loaders(self) -> None:
        bank, audio = polyband.load("octave"), torch.tensor(noise(4, 500), dtype=torch.float32)
        both = torch.nn.Sequential(Analysis(bank), Synthesis(bank))
        loader = torch.utils.data.DataLoader(audio, 2, num_workers=2, multiprocessing_context="fork", timeout=120,
                                             collate_fn=lambda rows: both(torch.stack(rows)))
        np.testing.assert_allclose(torch.cat(list(loader)), both(audio), atol=1e-6)
        program = "import pickle, sys; both, audio = pickle.load(sys.stdin.buffer); pickle.dump(both(audio), sys.stdout.buffer)"
        run = subprocess.run([sys.executable, "-c", program], input=pickle.dumps((both, audio)), stdout=subprocess.PIPE, check=True,
                             env={**os.environ, "POLYBAND_JAR": "absent.jar"})
        np.testing.assert_allclose(pickle.loads(run.stdout), both(audio), atol=1e-6)

    def test_mistakes_are_named(self) -> None:
        self.assertRaisesRegex(ValueError, "integers", Analysis, designed("wavelet", name="bior2.2", integer=True))
        self.assertRaisesRegex(ValueError, "cosine", PQMF, "live")
        self.assertRaisesRegex(TypeError, "int16", Analysis("cosine-32"), torch.zeros(9, dtype=torch.int16))
        self.assertRaisesRegex(ValueError, "32 bands, not 99", Synthesis("cosine-32"), torch.zeros(99, 32))
        self.assertRaisesRegex(ValueError, "not 9999", Synthesis("cosine-32"), torch.zeros(32, 99), 9999)
        self.assertRaisesRegex(ValueError, r"\(batch, 1, frames\)", PQMF("cosine-32"), torch.zeros(2, 99))
