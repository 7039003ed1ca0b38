"""A sweep on a local Dask cluster. Only scripts/check-python runs this."""
import os
import pathlib
import signal
import tempfile
import unittest
import warnings
from typing import Any

import distributed

import polyband
from test_coding import contents, rounded, write_corpus


class Dask(unittest.TestCase):
    def test_a_killed_worker_changes_no_result(self) -> None:
        folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        corpus = write_corpus(folder, 2, 48000)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")

        def fatal(audio: Any, rate: int, kbps: float) -> tuple[Any, bytes]:
            """Kills the first worker that asks it for 96 kbit/s."""
            try:
                if kbps == 96:
                    (folder / "killed").mkdir()
                    os.kill(os.getpid(), signal.SIGKILL)
            except FileExistsError:
                pass
            return rounded(audio, rate, kbps)

        codecs: Any = {"bank": polyband.load("cosine-32"), "mine": fatal, "opus": "opus"}
        with distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                                      local_directory=str(folder)) as cluster, distributed.Client(cluster) as client:
            spread = polyband.sweep(corpus, codecs, [64, 96], output=folder / "spread", keep=True, executor=client.get_executor())
        self.assertTrue((folder / "killed").exists())
        plain = polyband.sweep(corpus, codecs, [64, 96], output=folder / "plain", keep=True)
        self.assertEqual([row["failure"] for row in plain], [""] * 12)
        self.assertEqual(repr(spread), repr(plain))
        files = contents(folder / "spread")
        self.assertEqual([name for name, data in contents(folder / "plain").items() if files[name] != data], [])
