"""The codec, and sweeps."""
import csv
import pathlib
import signal
import tempfile
import threading
import unittest
import warnings
import wave
from typing import Any

import numpy as np
import numpy.typing as npt

import polyband
from test_concurrency import PATIENCE_SECONDS, output_of
from test_polyband import RATE, command, noise, snr_db


def write_corpus(folder: pathlib.Path, count: int, frames: int = 9600) -> pathlib.Path:
    (folder / "corpus").mkdir()
    for index, samples in enumerate(noise(count, frames)):
        with wave.open(str(folder / "corpus" / f"{index}.wav"), "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes((32768 * samples).astype("<i2").tobytes())
    return folder / "corpus"


def rounded(audio: npt.NDArray[Any], rate: int, kbps: float) -> tuple[Any, bytes]:
    """Its code has the rate that was asked for, and its step is the reciprocal of that."""
    return np.round(audio * kbps) / kbps, bytes(round(125 * kbps * audio.shape[1] / rate))


def contents(folder: pathlib.Path) -> dict[pathlib.Path, bytes]:
    """Returns a sweep's tables and decodes. An Ogg file has a random serial number."""
    files = [*folder.glob("*.csv"), *folder.glob("decodes/*.json"), *folder.glob("decodes/*/[!.]*")]
    return {file.relative_to(folder): file.read_bytes() for file in files if file.suffix != ".opus"}


class Codec(unittest.TestCase):
    def test_audio_comes_back_in_line_and_at_its_rate(self) -> None:
        tones = 1.5 * np.sin(np.outer([0.05, 0.11], np.arange(22050)))
        for audio, bank in [(tones, "adaptive"), (tones[0], "cosine-32")]:
            code = polyband.encode(audio, 44100, 96, bank=bank)
            back, rate = polyband.decode(code)
            self.assertEqual((back.shape, rate), (audio.shape, 44100))
            self.assertLessEqual(len(code), 6000 * 1.02)
            self.assertGreater(snr_db(audio, back), 25)
        self.assertWarnsRegex(polyband.PolybandWarning, "the code is cut short", polyband.decode, code[:-9])
        self.assertRaisesRegex(OSError, "the code", polyband.decode, b"something else")
        self.assertRaisesRegex(ValueError, "critically", polyband.encode, tones, RATE, 96, bank="live")


class Sweeps(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)
        self.corpus = write_corpus(self.folder, 1)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", polyband.PolybandWarning)  # The clips are too short for PEAQ.

    def test_a_function_is_measured_and_what_it_raises_costs_one_row(self) -> None:
        def fussy(audio: npt.NDArray[Any], rate: int, kbps: float) -> tuple[Any, Any]:
            return rounded(audio, rate, kbps)[0][0], {64: 99.5}[int(kbps)]

        codecs: Any = {"rounded": rounded, "fussy": fussy, "sizeless": lambda audio, rate, kbps: audio}
        with self.assertWarnsRegex(polyband.PolybandWarning, "0.wav by fussy: KeyError: 128"):
            rows = polyband.sweep(self.corpus, codecs, [64, 128], output=self.folder / "out", keep=True)
        for row, kbps in zip(rows, [64, 128]):
            self.assertAlmostEqual(row["kbps"], kbps)
            self.assertAlmostEqual(row["snrDb"], 10 * np.log10(0.1 ** 2 * 12 * kbps ** 2), delta=0.2)
        self.assertEqual([row["size"] for row in rows], ["counted", "counted", "estimated", "", "", ""])
        self.assertRegex(rows[5]["failure"], "must return the decoded audio and its code")
        with open(self.folder / "out/results.csv", encoding="utf-8") as file:
            self.assertEqual([line["failure"] for line in csv.DictReader(file)], [row["failure"] for row in rows])
        self.assertEqual((self.folder / "out/decodes/0.wav/rounded-64.bin").read_bytes(), bytes(1600))
        self.assertRaisesRegex(RuntimeError, "KeyError: 32", polyband.sweep, self.corpus, {"fussy": fussy}, [32])
        self.assertRaisesRegex(TypeError, "get_executor", polyband.sweep, self.corpus, codecs, executor=object())

    def test_it_writes_what_the_command_writes(self) -> None:
        command("sweep", self.corpus, "--bank=cosine-32", "--codec=mp2", "--bitrate=128", "--keep", "-o", self.folder / "command")
        codecs = {"cosine-32": "cosine-32", "mp2": "mp2"}
        rows = polyband.sweep(self.corpus, codecs, [128], output=self.folder / "python", keep=True)
        self.assertEqual(set(contents(self.folder / "python")), set(contents(self.folder / "command")))
        with open(self.folder / "command/results.csv", encoding="utf-8") as file:
            lines = list(csv.DictReader(file))
        # The command runs on the scalar kernel here, which rounds differently.
        for column in ["kbps", "snrDb", "nmrDb"]:
            np.testing.assert_allclose([row[column] for row in rows], [float(line[column]) for line in lines], rtol=0.01, atol=0.05)

    def test_an_interrupt_ends_it_after_the_rows_at_work(self) -> None:
        calls = []
        interrupted = threading.Event()

        def interrupt(*_: object) -> None:
            interrupted.set()
            raise KeyboardInterrupt

        def codec(audio: npt.NDArray[Any], rate: int, kbps: float) -> tuple[Any, bytes]:
            calls.append(kbps)
            if len(calls) == 1:
                signal.raise_signal(signal.SIGINT)
            interrupted.wait(PATIENCE_SECONDS)
            interrupted.set()
            return rounded(audio, rate, kbps)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        self.assertRaises(KeyboardInterrupt, polyband.sweep, self.corpus, {"mine": codec}, range(64, 1064))
        self.assertLess(len(calls), 500)

    def test_a_pool_of_processes_gives_the_same_files(self) -> None:
        self.assertEqual(output_of(f"""
            sys.path.append({str(pathlib.Path(__file__).parent)!r})
            import warnings
            from test_coding import rounded
            warnings.simplefilter("ignore")
            with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
                codecs = dict(rounded=rounded, nameless=lambda *_: None)
                rows = polyband.sweep({str(self.corpus)!r}, codecs, [64], output={str(self.folder / "pool")!r}, keep=True, executor=pool)
            print(rows[0]["kbps"], "pickle" in rows[1]["failure"])
        """), ["64.0 True"])
        polyband.sweep(self.corpus, {"rounded": rounded}, [64], output=self.folder / "plain", keep=True)
        pooled, plain = (contents(self.folder / name) for name in ["pool", "plain"])
        for name in ["index.json", "0.wav/reference.wav", "0.wav/rounded-64.wav"]:
            self.assertEqual(pooled[pathlib.Path("decodes", name)], plain[pathlib.Path("decodes", name)])


if __name__ == "__main__":
    unittest.main()
