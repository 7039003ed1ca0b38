"""The package as a user has it. scripts/check-python runs this on the installed wheel."""
import html.parser
import json
import os
import pathlib
import pickle
import subprocess
import tempfile
import unittest
import wave
import weakref
from typing import Any

import numpy as np
import numpy.typing as npt

import polyband

RATE = 48000


def noise(*shape: int) -> npt.NDArray[np.float64]:
    return np.random.default_rng(1).normal(0, 0.1, shape)


def snr_db(wanted: npt.NDArray[Any], got: npt.NDArray[Any]) -> float:
    return float(10 * np.log10(np.sum(np.abs(wanted) ** 2) / (np.sum(np.abs(wanted - got) ** 2) + 1e-30)))


def command(*words: object) -> str:
    jar = os.environ.get("POLYBAND_JAR") or pathlib.Path(polyband.__file__).with_name("polyband.jar")
    return subprocess.run(["java", "-XX:TieredStopAtLevel=1", "-jar", str(jar), *map(str, words)],
                          check=True, capture_output=True, text=True).stdout


class Banks(unittest.TestCase):
    def test_bands_are_the_filters_outputs(self) -> None:
        audio = noise(2, 9001)
        for name in ["cosine-32", "live"]:
            bank = polyband.load(name)
            subbands = bank.analyze(audio)
            with tempfile.TemporaryDirectory() as folder:
                command("export", name, "--as", "filters", "-o", f"{folder}/filters.json")
                filters = json.loads(pathlib.Path(folder, "filters.json").read_text())["bands"]
            for index in [0, 7, bank.band_count - 1]:
                own = filters[index]
                taps = np.array(own["analysis"]) + 1j * np.array(own.get("analysisImag", 0))
                self.assertGreater(snr_db(np.convolve(audio[1], taps)[:9001 + bank.delay:own["decimation"]], subbands[index][1]), 90)

    def test_every_family_returns_its_input_in_its_shape(self) -> None:
        for name in ["mdct-256", "mdft-64", "octave", "bark-24", "default"]:
            bank = polyband.load(name)
            for audio in [noise(10007), noise(5000, 3).T, noise(2, 1)]:
                back = bank.synthesize(bank.analyze(audio))
                self.assertEqual(back.shape, audio.shape)
                self.assertGreater(snr_db(audio, back), 35, name)
            self.assertEqual(bank.synthesize(bank.analyze(np.zeros(0))).shape, (0,))

    def test_a_plain_list_of_changed_bands_comes_back(self) -> None:
        bank, audio = polyband.load("mdct-256"), noise(3000)
        halves = [band.astype(float) / 2 for band in bank.analyze(audio)]
        self.assertGreater(snr_db(audio / 2, bank.synthesize(halves, 3000)), 100)
        self.assertGreater(snr_db(audio / 2, bank.synthesize(halves)[:3000]), 100)

    def test_one_array_of_bands_comes_back_unless_its_axes_are_in_doubt(self) -> None:
        for name, audio in [("cosine-32", noise(2, 999)), ("cosine-32", noise(32, 1, 999)), ("two-channel", noise(2, 999))]:
            bank = polyband.load(name)
            np.testing.assert_array_equal(bank.synthesize(np.array(bank.analyze(audio)), 999), bank.synthesize(bank.analyze(audio)))
        bank = polyband.load("cosine-32")
        for audio in [noise(32, 1, 999), noise(32, 999), noise(8, 999)]:
            self.assertRaisesRegex(ValueError, "next to last", bank.synthesize, np.stack(bank.analyze(audio), -2), 999)

    def test_designs_take_the_commands_options_and_survive_saving(self) -> None:
        with self.assertWarnsRegex(polyband.PolybandWarning, "stopband"):
            bank = polyband.design("cosine", bands=4, length=32, perfect=True)
        self.assertEqual((bank.family, bank.band_count, bank.delay), ("cosine", 4, 31))
        self.assertEqual(bank.bands(RATE)[1], polyband.Band(6000, 9000, 12000, 4, False))
        self.assertEqual(bank.inspect()["family"], "cosine")
        self.assertEqual(pickle.loads(pickle.dumps(bank)).to_json(), bank.to_json())
        with tempfile.TemporaryDirectory() as folder:
            bank.save(pathlib.Path(folder, "a.json"))
            self.assertEqual(polyband.load(pathlib.Path(folder, "a.json")).to_json(), bank.to_json())
        tree = polyband.design("octave", levels=3, from_=polyband.design("wavelet", name="db4"))
        self.assertEqual([band.decimation for band in tree.bands(RATE)], [8, 8, 4, 2])

    def test_a_batch_is_its_recordings_one_by_one(self) -> None:
        audio = noise(3, 2, 2, 5001)
        for name in ["mdft-64", "octave"]:
            bank = polyband.load(name)
            subbands = bank.analyze(audio)
            for band, alone in zip(subbands, bank.analyze(audio[2, 0, 1])):
                np.testing.assert_array_equal(band[2, 0, 1], alone)
            np.testing.assert_array_equal(bank.synthesize(subbands)[1, 1], bank.synthesize(bank.analyze(audio[1, 1])))

    def test_streams_give_the_same_samples_however_they_are_cut(self) -> None:
        audio = noise(2, 9000)
        for name in ["live", "octave"]:
            bank = polyband.load(name)
            analyzer, synthesizer, guesser = bank.analyzer(), bank.synthesizer(), bank.synthesizer()
            blocks = [analyzer.analyze(block) for block in np.split(np.pad(audio, [(0, 0), (0, bank.delay)]), [5, 5, 6, 77, 8000], 1)]
            whole = bank.analyze(audio)
            for parts, band in zip(zip(*blocks), whole):
                np.testing.assert_array_equal(np.hstack(parts), band)
            joined = np.hstack([synthesizer.synthesize(block) for block in blocks])
            np.testing.assert_array_equal(joined[:, bank.delay:], bank.synthesize(whole))
            guessed = np.hstack([guesser.synthesize(list(block)) for block in blocks])
            np.testing.assert_array_equal(guessed[:, bank.delay:bank.delay + 9000], bank.synthesize(whole))
            self.assertRaisesRegex(ValueError, "began with", analyzer.analyze, audio[0])
            analyzer.reset()
            np.testing.assert_array_equal(analyzer.analyze(audio[0])[1][:9], whole[1][0, :9])

    def test_own_taps_make_a_bank_whose_filters_make_it_again(self) -> None:
        window = np.sin(np.pi * (np.arange(16) + 0.5) / 16)
        with self.assertWarnsRegex(polyband.PolybandWarning, "stopband"):
            bank = polyband.Bank.from_taps(7 * window, bands=8)
        filters = bank.filters()
        angles = np.pi * 2.5 * (np.arange(16) - 7.5) / 8
        np.testing.assert_allclose(filters.analysis[2], window * np.cos(angles + np.pi / 4) / 2, atol=1e-12)
        np.testing.assert_allclose(filters.synthesis[2], window * np.cos(angles - np.pi / 4) / 2, atol=1e-12)
        self.assertEqual(list(filters.decimations), [8] * 8)
        again, audio = polyband.Bank.from_filters(filters.analysis), noise(999)
        np.testing.assert_allclose(again.analyze(audio), bank.analyze(audio), atol=1e-6)
        self.assertGreater(snr_db(audio, again.synthesize(bank.analyze(audio))), 120)
        self.assertWarnsRegex(polyband.PolybandWarning, "a gain of 4.000", polyband.Bank.from_filters, 2 * filters.analysis)
        self.assertWarnsRegex(polyband.PolybandWarning, "a gain of 0.250", polyband.Bank.from_filters, filters.analysis / 2)
        for order in [range(7, -1, -1), [0, 1, 3, 2, 4, 5, 6, 7]]:
            self.assertRaisesRegex(ValueError, "low to high", polyband.Bank.from_filters, filters.analysis[list(order)])
        self.assertRaisesRegex(ValueError, "from_filters", polyband.Bank.from_taps, filters.analysis)
        self.assertRaisesRegex(ValueError, "finite", polyband.Bank.from_taps, window * np.nan)

    def test_a_tone_hides_noise_near_it_and_while_it_lasts(self) -> None:
        audio = np.zeros((2, RATE))
        audio[1, RATE // 2:] = 0.3 * np.sin(2 * np.pi * 4100 * np.arange(RATE // 2) / RATE)
        for model in ["standard", "excitation"]:
            hidden = polyband.load("cosine-32").thresholds(audio, RATE, hop=480, model=model)
            self.assertEqual(hidden.shape, (32, 2, 100))
            self.assertEqual(np.argmax(hidden[:16, 1, 75]), 5)
            self.assertTrue(1e3 * hidden[5, 0, 75] < hidden[5, 1, 75] < 0.3 ** 2 / 2)
            np.testing.assert_allclose(hidden[:, 1, :40], hidden[:, 0, :40])
        self.assertRaisesRegex(ValueError, "full scale", polyband.load("cosine-32").thresholds, 32768 * audio, RATE)

    def test_a_notebook_gets_the_plots(self) -> None:
        bank, frames = polyband.load("two-channel"), []
        parser: Any = html.parser.HTMLParser()
        parser.handle_starttag = lambda tag, attributes: frames.append(dict(attributes)["srcdoc"])
        parser.feed(bank._repr_html_())
        self.assertEqual(frames, [bank.report()])
        self.assertIn("<svg", frames[0])

    def test_arrays_are_freed_at_once(self) -> None:
        audio = noise(999).astype(np.float32)
        bands = polyband.load("cosine-32").analyze(audio)
        watched: list[Any] = [weakref.ref(audio), weakref.ref(bands[0].base)]
        del audio, bands
        self.assertEqual([one() is None for one in watched], [True, True])

    def test_mistakes_are_named(self) -> None:
        bank = polyband.load("cosine-32")
        bands = bank.analyze(noise(100))
        self.assertRaisesRegex(ValueError, "cosine-32", polyband.load, "cosine-33")
        self.assertRaisesRegex(OSError, "absent.json", polyband.load, "absent.json")
        self.assertRaisesRegex(ValueError, "--bends", polyband.design, "cosine", bands=4, bends=4)
        self.assertRaisesRegex(ValueError, r"\(channels, frames\)", bank.analyze, noise(500, 2))
        self.assertRaisesRegex(TypeError, "int16", bank.analyze, np.zeros(9, np.int16))
        self.assertRaisesRegex(ValueError, "NaN", bank.analyze, [0.0, np.nan])
        self.assertRaisesRegex(ValueError, "32 bands, not 31", bank.synthesize, bands[1:])
        self.assertRaisesRegex(TypeError, "band 0 is real", bank.synthesize, [band * 1j for band in bands])
        self.assertRaisesRegex(ValueError, "band 31 has", bank.synthesize, bands[:31] + [bands[31][1:]], 100)


class Effects(unittest.TestCase):
    def test_a_chain_gives_its_gain_without_delay(self) -> None:
        audio = noise(2, 20000)
        self.assertGreater(snr_db(audio / 10, polyband.process(audio, RATE, "gain:db=-12", "gain:db=-8")), 60)

    def test_an_echo_is_kept_unless_it_is_cut(self) -> None:
        self.assertGreater(len(polyband.process(noise(99), RATE, "delay")), RATE // 4)
        self.assertEqual(polyband.process(noise(2, 99), RATE, "delay", tail=0).shape, (2, 99))

    def test_a_batch_is_its_recordings_one_by_one(self) -> None:
        audio, sides = noise(2, 1, 3000) * [[[1]], [[1e-3]]], noise(2, 1, 3000)[::-1]
        for effect, side in [("compress", None), ("delay", None), ("vocode", sides)]:
            batch = polyband.process(audio, RATE, effect, side=side)
            for index in range(2):
                alone = polyband.process(audio[index], RATE, effect, side=None if side is None else side[index])
                np.testing.assert_array_equal(batch[index], np.pad(alone, [(0, 0), (0, batch.shape[2] - alone.shape[1])]))

    def test_a_stream_gives_the_same_samples_late_and_follows_a_change(self) -> None:
        audio, effects = noise(2, 9000), ["gain:db=-3", "compress"]
        stream = polyband.Stream(RATE, *effects, channels=2)
        late = np.hstack([*map(stream.process, np.split(audio, [1, 1, 700], 1)), stream.flush()])
        np.testing.assert_array_equal(late[:, stream.latency:], polyband.process(audio, RATE, *effects))
        self.assertRaisesRegex(ValueError, r"\(2, frames\)", stream.process, audio.T)
        self.assertRaisesRegex(ValueError, "32768", stream.process, audio * 32768)
        self.assertLess(polyband.Stream(RATE, "aec", side_channels=1).latency, RATE // 4)
        stream = polyband.Stream(RATE, "gain:db=0")
        stream.process(np.ones(99))
        stream.set("gain:db=-20")
        self.assertAlmostEqual(stream.process(np.ones(RATE // 2))[-1], 0.1, delta=1e-3)

    def test_a_plugin_runs_as_it_was_last_saved(self) -> None:
        source = """import dev.polyband.*; import dev.polyband.plugin.*;
            public class Scaled implements Plugin {
                public SubbandProcessor create(Settings settings, SubbandLayout layout, java.util.function.Consumer<String> warn) {
                    return block -> { for (int k = 0; k < block.bandCount(); k++) block.scale(k, %sf); };
                }
            }"""
        with tempfile.TemporaryDirectory() as folder:
            file = pathlib.Path(folder, "Scaled.java")
            for gain in [0.5, 0.25]:
                file.write_text(source % gain)
                self.assertGreater(snr_db(gain * noise(999), polyband.process(noise(999), RATE, "scaled", plugins=[file])), 60)
        self.assertRaisesRegex(OSError, "Scaled.java", polyband.process, noise(999), RATE, "scaled", plugins=file)

    def test_trouble_is_told(self) -> None:
        self.assertRaisesRegex(ValueError, "gian", polyband.process, noise(99), RATE, "gian")
        self.assertWarnsRegex(polyband.PolybandWarning, "alias", polyband.process, noise(99), RATE, "gain:db=1", bank="cosine-32")
        self.assertRaisesRegex(ValueError, "32768", polyband.process, noise(RATE) * 32768, RATE, "compress")
        self.assertWarnsRegex(polyband.PolybandWarning, "before learn", polyband.process, noise(RATE), RATE, "denoise:learn=5s")


class Loudness(unittest.TestCase):
    def test_a_sine_reads_as_the_standard_says(self) -> None:
        sine = 0.1 * np.sin(2 * np.pi * 997 * np.arange(4 * RATE + 7) / RATE)
        read = polyband.loudness(sine, RATE)
        np.testing.assert_allclose([read.integrated_lufs, read.momentary_lufs[3], read.short_term_lufs[-1]], -23.01, atol=0.01)
        self.assertAlmostEqual(read.true_peak_db, -20, delta=0.01)
        self.assertEqual(len(read.momentary_lufs), 40)
        self.assertAlmostEqual(polyband.loudness([sine, sine], RATE, channel_mask=0x9).integrated_lufs, -23.01, delta=0.01)

    def test_a_target_is_met_or_refused(self) -> None:
        audio = noise(2, 2 * RATE)
        read = polyband.loudness(polyband.process(audio, RATE, loudness=-6), RATE)
        self.assertAlmostEqual(read.integrated_lufs, -6, delta=0.1)
        self.assertLess(read.true_peak_db, -1)
        limited = polyband.process(audio, RATE, "limit:ceiling=-12", loudness=-17.5)
        self.assertLess(polyband.loudness(limited, RATE).true_peak_db, -12)
        with self.assertRaisesRegex(ValueError, "cannot reach"):
            polyband.process(audio[0], RATE, "gain:db=-3", loudness=0)
        with self.assertWarnsRegex(polyband.PolybandWarning, "shorter than 0.4 s"):
            polyband.process(audio[:, :1000], RATE, loudness=-14)


class Peaq(unittest.TestCase):
    def test_grades_are_those_of_the_command(self) -> None:
        reference = np.round(np.cumsum(noise(RATE)) % 1 * 8000 - 4000)
        signals = [reference, np.round(reference / 256) * 256]
        with tempfile.TemporaryDirectory() as folder:
            for index, signal in enumerate(signals):
                with wave.open(f"{folder}/{index}.wav", "wb") as file:
                    file.setparams((1, 2, RATE, 0, "NONE", ""))
                    file.writeframes(signal.astype("<i2").tobytes())
            printed = json.loads(command("compare", f"{folder}/0.wav", f"{folder}/1.wav", "--json"))
        grade = polyband.peaq(signals[0] / 32768, signals[1] / 32768, RATE)
        self.assertAlmostEqual(grade.odg, printed["odg"])
        self.assertEqual(list(grade.movs), list(printed["movs"]))
        self.assertAlmostEqual(polyband.peaq(signals[0] / 32768, signals[1] / 32768, RATE, advanced=True).di, printed["advanced"]["di"])

    def test_what_cannot_be_graded_is_refused(self) -> None:
        self.assertRaisesRegex(ValueError, "shape", polyband.peaq, noise(RATE), noise(RATE + 1), RATE)
        self.assertRaisesRegex(ValueError, "0.6 s", polyband.peaq, noise(999), noise(999), RATE)
        self.assertRaisesRegex(ValueError, "full scale as 1", polyband.peaq, 32768 * noise(RATE), 32768 * noise(RATE), RATE)

    def test_what_spoils_a_grade_is_told(self) -> None:
        audio = noise(2, 32000)
        for test, words in [(np.roll(audio, 1105, 1), "1105 samples late"), (audio / 2, "-6.02 dB"), (audio * 0.95, "-0.45 dB")]:
            with self.assertWarnsRegex(polyband.PolybandWarning, words):
                polyband.peaq(audio, test, RATE)
        self.assertRaisesRegex(ValueError, "silent", polyband.peaq, audio, audio * [[1], [0]], RATE)


if __name__ == "__main__":
    unittest.main()
