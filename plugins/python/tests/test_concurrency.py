"""Threads and processes. Each case is a program of its own, since what matters is how its VM starts, and that it ends."""
import subprocess
import sys
import tempfile
import textwrap
import unittest

PATIENCE_SECONDS = 120


def output_of(program: str) -> list[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".py") as file:
        file.write("import concurrent.futures, multiprocessing, os, pickle, signal, sys, threading\nimport jpype, numpy as np, polyband\n")
        file.write(textwrap.dedent(program))
        file.flush()
        return subprocess.run([sys.executable, file.name], check=True, stdout=subprocess.PIPE, text=True,
                              timeout=PATIENCE_SECONDS).stdout.splitlines()


class Concurrency(unittest.TestCase):
    def test_threads_may_start_the_vm_and_leave_nothing_in_it(self) -> None:
        self.assertEqual(output_of("""
            def count(_=None):
                return polyband.load("cosine-32").band_count

            def attached():
                return jpype.JClass("java.lang.Thread").getAllStackTraces().size()

            with concurrent.futures.ThreadPoolExecutor(4) as pool:
                print(*pool.map(count, range(4)))
            before = attached()
            for _ in range(40):
                thread = threading.Thread(target=count)
                thread.start()
                thread.join()
            print(attached() - before < 10)
        """), ["32 32 32 32", "True"])

    def test_a_program_ends_while_daemon_threads_are_at_work(self) -> None:
        self.assertEqual(output_of("""
            working = threading.Event()

            def work():
                while True:
                    polyband.process(np.zeros(9000), 48000, "gain:db=-1")
                    working.set()

            for _ in range(3):
                threading.Thread(target=work, daemon=True).start()
            print(working.wait())
        """), ["True"])

    def test_a_pool_gives_a_result_or_an_error(self) -> None:
        self.assertEqual(output_of("""
            def split(bank):
                return bank, bank.analyze(np.ones(99)), bank.bands(64)[1]

            def count_of_inherited(_):
                return bank.band_count

            if __name__ == "__main__":
                forking = multiprocessing.get_context("fork")
                with forking.Pool(1) as early:
                    bank = early.apply(polyband.load, ["cosine-32"])
                    print(bank.band_count, early.apply(split, [bank])[1].frames)
                with forking.Pool(1) as late:
                    for work in [split, count_of_inherited]:
                        try:
                            late.map(work, [bank])
                        except RuntimeError as error:
                            print("spawn" in str(error), flush=True)
                if os.fork() == 0:
                    sys.exit()
                print(os.wait()[1])
                with multiprocessing.get_context("spawn").Pool(1) as spawned:
                    back, subbands, band = spawned.apply(split, [bank])
                print(len(back.synthesize(subbands)), band.low_hz)
        """), ["32 99", "True", "True", "0", "99 1.0"])

    def test_signals_stay_with_python(self) -> None:
        self.assertEqual(output_of("""
            signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background jobs ignore it.
            signal.signal(signal.SIGHUP, lambda *_: print("handled"))
            polyband.load("live")
            signal.raise_signal(signal.SIGHUP)
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                print("interrupted", flush=True)
            child = multiprocessing.get_context("fork").Process(target=threading.Event().wait, args=[60])
            child.start()
            child.terminate()
            child.join()
            print(child.exitcode == -signal.SIGTERM)
        """), ["handled", "interrupted", "True"])
