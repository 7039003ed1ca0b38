"""The work of bench/voice, which passes the kit's folder, a folder for files, the parts to run, and a command that renders."""
import functools
import importlib
import json
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Optional

import numpy as np

KIT, FOLDER = Path(sys.argv[1]), Path(sys.argv[2])
DATA = KIT / "data" / "voice"
sys.path.insert(0, str(KIT / "tools"))
kit: Any = importlib.import_module("speech")
RATE: int = kit.RATE
# The constants were tuned on the other noises, and on the other two of the kit's four sets of rooms and talkers.
UNSEEN_NOISES = ("babble", "rain", "train")
UNSEEN_SETS = (0, 2)

Signal = Any
Figures = dict[str, float]
renderer = subprocess.Popen(sys.argv[4:], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def render(effect: str, heard: Signal, far: Optional[Signal], bank: str, rate: int) -> Signal:
    assert renderer.stdin and renderer.stdout
    files = [FOLDER / name for name in ("in.wav", "out.wav", "far.wav")]
    kit.save(files[0], heard, rate)
    if far is not None:
        kit.save(files[2], far, rate)
    print(files[0], files[1], effect, bank, "" if far is None else files[2], sep="\t", file=renderer.stdin, flush=True)
    if not renderer.stdout.readline():
        sys.exit(f"{effect} failed")
    return kit.wavfile.read(files[1])[1].astype(float)


def polyband(effect: str, heard: Signal, far: Optional[Signal] = None, bank: str = "", rate: int = RATE) -> Signal:
    """Takes and returns audio at the kit's rate, and renders it at any."""
    far = None if far is None else kit.resample(far, RATE, rate)
    return kit.resample(render(effect, kit.resample(heard, RATE, rate), far, bank, rate), rate, RATE)


def webrtc(heard: Signal, far: Optional[Signal] = None) -> Signal:
    """The output, which is a little late."""
    files = [FOLDER / name for name in ("in.raw", "out.raw", "far.raw")[:2 if far is None else 3]]
    for file, audio in zip(files[::2], (heard, far)):
        np.append(np.asarray(audio), np.zeros(RATE // 10)).astype(np.float32).tofile(file)
    subprocess.run([FOLDER / "webrtc", *files], check=True)
    return np.fromfile(files[1], np.float32).astype(float)


@functools.cache
def webrtc_lag(echo: bool) -> int:
    speech = sound("speech", "arctic-aew")
    return int(kit.lag(speech, webrtc(speech, 0 * speech if echo else None)))


def webrtc_in_time(heard: Signal, far: Optional[Signal] = None) -> Signal:
    return webrtc(heard, far)[webrtc_lag(far is not None):][:len(heard)]


def sound(part: str, name: str, db: float = -28) -> Signal:
    return kit.at_level(kit.load(DATA / part / f"{name}.wav"), db)


def hiss(length: int, db: float, seed: int) -> Signal:
    return kit.at_level(np.random.default_rng(seed).standard_normal(length), db)


def remembered(name: str, measure: Callable[[], list[Figures]]) -> list[Figures]:
    """A peer's figures are measured once. Delete the folder to measure them again."""
    file = FOLDER / f"{name}.json"
    if not file.exists():
        file.write_text(json.dumps(measure()))
    return list(json.loads(file.read_text()))


def table(head: list[str], rows: Iterable[list[str]]) -> None:
    print("| " + " | ".join(head) + " |\n" + "|---" * len(head) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
    print()


# ---- Noise ----

NOISE_CASES = {"0dB": "0 dB", "5dB": "5 dB", "10dB": "10 dB", "20dB": "20 dB", "start": "No lead-in", "step": "Noise steps up",
               "clean": "Clean speech"}


@functools.cache
def mixtures() -> list[Any]:
    return [m for m in kit.standard_mixtures(DATA) if m.case in NOISE_CASES]


def noise_figures(run: Callable[[Signal], Signal]) -> list[Figures]:
    outputs = ((m, run(m.noisy)) for m in mixtures())
    return [{"sdr": kit.si_sdr(m.clean, out), "stoi": 1 if m.case == "clean" else kit.stoi(m.clean, out)} for m, out in outputs]


def noise_row(name: str, figures: list[Figures], unseen: bool = False) -> list[str]:
    cells = [name]
    for case in NOISE_CASES:
        chosen = [f for m, f in zip(mixtures(), figures)
                  if m.case == case and (not unseen or case == "clean" or m.name.split("_")[1] in UNSEEN_NOISES)]
        sdr, stoi = (np.mean([f[key] for f in chosen]) for key in ("sdr", "stoi"))
        cells.append(("" if sdr > 150 else f"{sdr:.1f}") if case == "clean" else f"{sdr:.1f} / {stoi:.3f}")
    return cells


def denoise() -> None:
    systems = {"Untreated": remembered("untreated", lambda: noise_figures(lambda x: x)),
               "speexdsp": remembered("speex-noise", lambda: noise_figures(kit.speex_denoise))}
    if (FOLDER / "webrtc").exists():
        systems["WebRTC"] = remembered("webrtc-noise", lambda: noise_figures(webrtc_in_time))
    systems["`denoise`"] = noise_figures(lambda x: polyband("denoise", x))
    table(["All six noises", *NOISE_CASES.values()], (noise_row(name, figures) for name, figures in systems.items()))
    table(["Unseen noises", *NOISE_CASES.values()], (noise_row(name, figures, True) for name, figures in systems.items()))


def rnnoise(heard: Signal) -> Signal:
    padded = np.append(kit.resample(heard, RATE, 48000), np.zeros(4800)).astype(np.float32)
    out = np.frombuffer(subprocess.check_output(["node", FOLDER / "rnnoise.mjs"], input=padded.tobytes()), np.float32)
    return kit.resample(out[kit.lag(padded, out):].astype(float), 48000, RATE)[:len(heard)]


def clips() -> None:
    """Public mixtures, which start with little or no noise alone."""
    model = f"onnx:model={KIT / 'data' / 'models' / 'gtcrn.onnx'}"
    systems: dict[str, Callable[[Signal], Signal]] = {"Untreated": lambda x: x, "`denoise`": lambda x: polyband("denoise", x)}
    if (FOLDER / "node_modules").exists():
        systems["RNNoise"] = rnnoise
    for rate in 16000, 44100, 48000:
        systems[f"`onnx` with GTCRN, {rate / 1000:g} kHz"] = functools.partial(polyband, model, rate=rate)

    def cell(run: Callable[[Signal], Signal], corpus: str) -> str:
        figures = []
        for file in (DATA / "noisy").glob(f"{corpus}-*.clean.wav"):
            clean, out = kit.load(file), run(kit.load(file.with_name(file.name.replace("clean", "noisy"))))
            clean, out = clean[:len(out)], out[:len(clean)]
            figures.append((kit.si_sdr(clean, out), kit.stoi(clean, out)))
        return "{:.1f} / {:.3f}".format(*np.mean(figures, axis=0))

    table(["Clips", "VoiceBank", "DNS"], ([name, cell(run, "vb"), cell(run, "dns")] for name, run in systems.items()))


def loss(before: Signal, after: Signal, start: float, end: float) -> float:
    return float(kit.erle(before, after, slice(kit.samples(start), kit.samples(end))))


def harm_figures(bank: str, rate: int) -> Iterator[tuple[str, list[float]]]:
    def run(x: Signal, effect: str = "denoise") -> Signal:
        return polyband(effect, x, None, bank, rate)

    starts = [kit.from_onset(sound("speech", file.stem))[:2 * RATE] for file in sorted((DATA / "speech").glob("*.wav"))]
    yield "Loss in the first 0.25 s of speech", [loss(x, run(x + hiss(len(x), -48, 1)), 0, 0.25) for x in starts]

    time = np.arange(6 * RATE) / RATE
    random = np.random.default_rng(2)
    dither = (random.random(RATE // 4) - random.random(RATE // 4)) / 32768
    real = [kit.looped(sound("noise", name, -40), len(time)) for name in ("bike", "rain", "street", "train")]
    for kind, noises in ("hiss", [hiss(len(time), -40, seed) for seed in (3, 4, 5)]), ("steady real noise", real):
        late = [np.append(dither, x) for x in noises]
        yield f"Fall of {kind} in the 2 s after dither", [loss(x, run(x), 0.25, 2.25) for x in late]
        faded = [x * np.minimum(1, time / seconds) for x in noises for seconds in (0.25, 1)]
        yield f"Fall of {kind} in 2 s with a fade-in", [loss(x, run(x), 0, 2) for x in faded]

    losses = []
    for root, partials, start in (196, 1, 0), (196, 1, 1), (293.7, 6, 0), (293.7, 6, 1):
        notes = [np.sin(2 * np.pi * root * 2 ** (step / 12) * n * time) / n for step in (0, 4, 7) for n in range(1, partials + 1)]
        chord = kit.at_level(np.sum(notes, axis=0), -20) * (time >= start)
        out = run(chord + hiss(len(time), -63, 6))
        losses.append(max(loss(chord, out, t, t + 0.5) for t in np.arange(start, 6, 0.5)))
    yield "Loss of a held chord, in its worst 0.5 s", losses

    yield from music_figures(bank, rate)


def music_figures(bank: str, rate: int) -> Iterator[tuple[str, list[float]]]:
    """The kit's three pieces end at 8 kHz, so higher rates take its full-band clips."""
    def decoded(name: str) -> Signal:
        command = ["ffmpeg", "-v", "error", "-i", str(KIT / "data" / "clips" / f"{name}.flac"), "-ac", "1", "-ar", str(rate), "-f", "f32le"]
        return kit.at_level(np.frombuffer(subprocess.check_output([*command, "-"]), np.float32).astype(float), -28)

    def sdr(clean: Signal, heard: Signal, more: str = "") -> float:
        return float(kit.si_sdr(clean, render("denoise" + more, heard, None, bank, rate)))

    pieces = ([sound("music", file.stem) for file in sorted((DATA / "music").glob("*.wav"))] if rate == RATE
              else [decoded(name) for name in ("electronic", "guitar", "jazz", "pop", "strings", "tabla")])
    yield "SI-SDR of clean music", [sdr(x, x) for x in pieces]
    kit.save(FOLDER / "hiss.wav", hiss(2 * rate, -58, 7), rate)
    for name, more in ("with a sample", f":noise={FOLDER / 'hiss.wav'}"), ("without one", ""):
        yield f"Gain of music in hiss at 30 dB SNR, {name}", [sdr(x, x + hiss(len(x), -58, 8), more) - 30 for x in pieces]


def harm() -> None:
    columns = {"16 kHz": ("", RATE), "48 kHz": ("", 48000), "`live`, 48 kHz": ("live", 48000)}
    results = [dict(harm_figures(*setup)) for setup in columns.values()]
    table(["In dB: mean (least to most)", *columns],
          ([name, *(f"{np.mean(r[name]):.1f} ({min(r[name]):.1f} to {max(r[name]):.1f})" for r in results)] for name in results[0]))


# ---- Echo ----

ECHO_CASES = {"single": "One talker", "change": "Path changes", "delay": "120 ms of delay", "late": "400 ms of delay",
              "drift": "Clocks 50 ppm apart", "nonlinear": "Distorting speaker", "double": "Double talk, SI-SDR"}


@functools.cache
def scenarios() -> list[tuple[int, Any]]:
    """The kit's, and two more that are made from its plainest. Each comes with the number of its set."""
    made = []
    for number, names in enumerate(kit.ECHO_SETS):
        given = kit.standard_scenarios(DATA, [names])
        plain = next(s for s in given if s.case == "single")
        time = np.arange(len(plain.mic))
        late = np.append(hiss(kit.samples(0.39), -73, number), plain.mic)[:len(time)]
        slow = np.interp(32 * time * (1 - 50e-6), np.arange(32 * len(time)), kit.resample(plain.mic, 1, 32))
        given += [replace(plain, case="late", mic=late), replace(plain, case="drift", mic=slow)]
        made += [(number, s) for s in given if s.case in ECHO_CASES]
    return made


def echo_figures(run: Callable[[Signal, Signal], Signal], through: Callable[[Signal], Signal] = lambda x: x) -> list[Figures]:
    return [kit.echo_figures(s, run(s.mic, s.far), through) for _, s in scenarios()]


def echo_row(name: str, figures: list[Figures], unseen: bool = False) -> list[str]:
    cells = [name]
    for case in ECHO_CASES:
        chosen = [f for (number, s), f in zip(scenarios(), figures) if s.case == case and (not unseen or number in UNSEEN_SETS)]
        if case == "double":
            cells.append(f"{np.mean([f['sdr'] for f in chosen]):.1f}")
        else:
            seconds = f"{np.mean([f['t20'] for f in chosen]):.1f}".replace("inf", "never")
            cells.append(f"{np.mean([f['erle'] for f in chosen]):.1f} ({seconds})")
    return cells


def speex_figures(suppress: bool) -> list[Figures]:
    return remembered(f"speex-echo-{suppress}",
                      lambda: echo_figures(lambda mic, far: kit.speex_echo(far, mic, suppress), kit.speex_highpass))


def echo() -> None:
    systems = {"speexdsp": speex_figures(False),
               "`aec:suppress=off`": echo_figures(functools.partial(polyband, "aec:suppress=off")),
               "speexdsp with its suppressor": speex_figures(True)}
    if (FOLDER / "webrtc").exists():
        systems["WebRTC"] = remembered("webrtc-echo", lambda: echo_figures(webrtc_in_time))
    systems["`aec`"] = echo_figures(functools.partial(polyband, "aec"))
    table(["All four sets", *ECHO_CASES.values()], (echo_row(name, figures) for name, figures in systems.items()))
    table(["Unseen sets", *ECHO_CASES.values()], (echo_row(name, figures, True) for name, figures in systems.items()))
    near = sound("speech", "libri-198")
    print(f"With a silent far end, the microphone passes at {kit.erle(near, polyband('aec', near, 0 * near) - near):.0f} dB.\n")


def device_figures(run: Callable[[Signal, Signal], Signal]) -> list[str]:
    def clip(name: str) -> tuple[Signal, Signal]:
        mic, far = (kit.load(DATA / "devices" / f"{name}.{part}.wav") for part in ("mic", "far"))
        return mic[:len(far)], far[:len(mic)]

    def fall(name: str, start: float, end: float) -> float:
        return loss(clip(name)[0], run(*clip(name)), start, end)

    alone, far = clip("echo-only")
    talker = kit.load(DATA / "devices" / "talker-only.mic.wav")[:len(alone)]
    nears = [kit.at_level(talker, kit.level_db(alone) + db) for db in (0, 10, 20)]
    gains = [kit.si_sdr(near, run(near + alone, far)) - kit.si_sdr(near, near + alone) for near in nears]
    return [f"{db:.1f}" for db in (fall("echo-only", 0, 11), fall("double-1", 0.5, 4), fall("double-4", 0.55, 2.15), *gains)]


def devices() -> None:
    """Each span ends before the near end talks."""
    systems: dict[str, Callable[[Signal, Signal], Signal]] = {
        "speexdsp with its suppressor": lambda mic, far: kit.speex_echo(far, mic, True)}
    if (FOLDER / "webrtc").exists():
        systems["WebRTC"] = webrtc_in_time
    systems.update({f"`{effect}`": functools.partial(polyband, effect) for effect in ("aec:suppress=off", "aec")})
    table(["Real devices", "echo-only", "double-1", "double-4", "Talker at 0 dB", "10 dB", "20 dB"],
          ([name, *device_figures(run)] for name, run in systems.items()))


def banks() -> None:
    setups = {"`oversampled-128`, 16 kHz": ("oversampled-128", RATE), "`live`, 48 kHz": ("live", 48000)}
    table(["`denoise`", *NOISE_CASES.values()],
          (noise_row(name, noise_figures(lambda x: polyband("denoise", x, None, *setup))) for name, setup in setups.items()))
    table(["`aec:suppress=off`", *ECHO_CASES.values()],
          (echo_row(name, echo_figures(lambda mic, far: polyband("aec:suppress=off", mic, far, *setup))) for name, setup in setups.items()))


def hour() -> None:
    """Stretches of 20 s in one room, in random order. Each upset begins on a whole second, which is the hardest place."""
    plain, double = (next(s for _, s in scenarios() if s.case == case) for case in ("single", "double"))
    noise, silence = hiss(len(plain.mic), -73, 9), 0 * plain.mic
    stretches = [(plain.far, plain.mic), (double.far, double.mic), (silence, noise), (silence, silence), (silence, double.near + noise),
                 (plain.far, np.clip(plain.mic, -0.05, 0.05)), (np.clip(plain.far * 30, -1, 1), np.clip(plain.mic * 30, -1, 1)),
                 (plain.far, noise), (plain.far, double.near + noise), (plain.far, np.append(plain.mic[:7 * RATE], noise[7 * RATE:]))]
    order = [*np.random.default_rng(10).integers(len(stretches), size=179), 0]
    far, mic = (np.concatenate([stretches[i][part].astype(np.float32) for i in order]) for part in (0, 1))
    rows = []
    for effect in "aec:suppress=off", "aec":
        out = polyband(effect, mic, far)
        # The bank's own rounding, near -110 dB, is all that digital silence can be compared with.
        before, after = (np.mean(np.square(x.reshape(-1, RATE)), axis=1) + 1e-11 for x in (mic, out))
        excess = 10 * np.log10(after / before)
        jumps = np.abs(np.diff(10 * np.log10(before))) > 30
        beside = np.append(jumps, False) | np.append(False, jumps)
        rows.append([f"`{effect}`", f"{loss(mic, out, 3590, 3600):.1f}", f"{np.sum(excess > 1)}", f"{np.max(excess[beside]):.1f}",
                     f"{np.max(excess[~beside]):.1f}"])
    table(["An hour", "ERLE in the last 10 s", "Seconds over 1 dB louder than the microphone", "Largest excess beside a jump of 30 dB",
           "Largest excess elsewhere"], rows)


PARTS = {part.__name__: part for part in (denoise, clips, harm, echo, devices, banks, hour)}
wanted = sys.argv[3].split() or list(PARTS)
if not set(wanted) <= set(PARTS):
    sys.exit("usage: bench/voice " + " ".join(f"[{name}]" for name in PARTS))
for part in wanted:
    PARTS[part]()
renderer.communicate()
