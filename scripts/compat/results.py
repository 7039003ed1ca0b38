"""What programs read and users have stored. Both builds run the same calls, and the old one's output is the standard."""
import array
import functools
import json
import math
import os
import pathlib
import shutil
import subprocess
import zipfile
from collections.abc import Callable, Iterator, Sequence

from . import builds
from .builds import Build, Json, Word

# Values that make a design quick, or that it cannot do without. The families and their variants come from the old build.
DESIGN_OPTIONS = {"cosine": "--bands 4", "oversampled": "--bands 4", "mdft": "--bands 8", "tree": "--levels 2",
                  "octave": "--levels 2", "wavelet": "--name db2", "nonuniform": "--decimations 4,4,2"}
VARIANT_OPTIONS = {"--type", "--method"}
# A call for each command that has --json, other than `inspect`, which runs on every bank.
JSON_CALLS = {"compare": "{audio} {audio}", "bench": "--duration 0.01 --block 64 --kernel scalar --bank two-channel",
              "live": "--duration 0.3 --kernel scalar --bank two-channel", "latency": "--kernel scalar --buffer 8192"}
NEED_A_CARD = {"live", "latency"}
NOT_STORED = {".md", ".java", ".tsv"}
IDENTITY = "family", "bands", "delay"
# 100 dB below full scale: well above the rounding of floats, which a faster kernel may change.
AUDIO_TOLERANCE = 1e-5
TAP_TOLERANCE = 1e-9

# A function, and the arguments that it takes after the two builds.
Check = tuple[Callable[..., list[str]], Sequence[Word]]


class Broken(Exception):
    """The new build failed a call that the old one took."""


def breaks(old: Build, new: Build) -> list[str]:
    found = []
    for check, subject in checks(old):
        try:
            found += check(old, new, *subject)
        except Broken as failure:
            found.append(str(failure))
    return list(dict.fromkeys(found))


@functools.cache
def checks(old: Build) -> list[Check]:
    """Has the old build write its files, and returns each check with its arguments."""
    testdata = old.tree / "testdata"
    audio = testdata / "chord.wav"
    commands = {" ".join(command["path"]): command["arguments"] for command in old.ask("commands")}
    stored = sorted(file for file in testdata.rglob("*") if file.is_file() and file.suffix not in NOT_STORED)
    todo: list[Check] = [(same_bytes, [file.relative_to(old.tree)]) for file in stored]
    todo += [(still_opens, [file]) for file in stored if file.suffix not in (".json", ".npz", ".pbc", ".txt")]
    todo += [(same_preset, [name]) for name in old.ask("presets")]

    for number, call in enumerate(bank_calls(commands, testdata)):
        name = f"bank{number}-{call[1]}.json"
        made = run(old, *call, "-o", name)
        if made["code"] == 0:
            todo.append((same_keys_in_file, [*call, "-o", name]))
            stored.append(old.work / name)
        elif not VARIANT_OPTIONS & set(call) and call[0] == "design":
            raise builds.CannotCheck(f"`{' '.join(call)}` needs an entry in DESIGN_OPTIONS: {made['err']}")
    banks = [file for file in stored if file.suffix == ".json"]
    todo += [(same_bank, [file]) for file in banks]

    for file in testdata.glob("*.json"):
        todo.append((same_arrays, ["export", file, "--as", "npz", "-o", f"{file.stem}-filters.npz"]))
        writers: list[list[Word]] = [["analyze", audio, f"{file.stem}.npz"], ["encode", "--bitrate", "96", audio, f"{file.stem}.pbc"]]
        for writer in writers:
            if old.ask("run", writer[0], "--bank", file, *writer[1:])["code"] == 0:
                stored.append(old.work / writer[-1])
    todo += [(same_audio, ["synthesize" if file.suffix == ".npz" else "decode", file])
             for file in stored if file.suffix in (".npz", ".pbc")]
    todo += [(same_audio, ["process", "--bank", file, "--kernel", "scalar", audio]) for file in testdata.glob("*.json")]
    todo += [(same_arrays, ["analyze", audio, "subbands.npz"]), (same_columns, [audio])]

    for name, arguments in commands.items():
        if name != "inspect" and any("--json" in argument["names"] for argument in arguments):
            if name not in JSON_CALLS:
                raise builds.CannotCheck(f"`{name} --json` needs an entry in JSON_CALLS")
            if name in NEED_A_CARD and not has_card():
                print(f"PulseAudio is not installed, so the keys of `{name} --json` go unchecked.")
                continue
            todo.append((same_keys, [name, *(word.format(audio=audio) for word in JSON_CALLS[name].split()), "--json"]))
    return todo + [(knows_backend, [word]) for word in choices(commands["devices"], {"--backend"})["--backend"]]


def has_card() -> bool:
    """In CI, a missing tool is a failure and never a reason to skip."""
    return bool(shutil.which("pulseaudio")) or "CI" in os.environ


def choices(arguments: Json, names: set[str]) -> dict[str, list[str]]:
    return {name: argument["choices"] for argument in arguments for name in argument["names"] if name in names}


def bank_calls(commands: dict[str, Json], testdata: pathlib.Path) -> Iterator[list[str]]:
    for name, arguments in commands.items():
        if name.startswith("design "):
            call = name.split() + DESIGN_OPTIONS.get(name.split()[1], "").split()
            variants = [[option, word] for option, words in choices(arguments, VARIANT_OPTIONS).items() for word in words]
            yield call
            yield from (call + variant for variant in variants if call[1] in ("cosine", "two-channel", "nonuniform"))
    for family in next(argument for argument in commands["import"] if not argument["names"])["choices"]:
        yield ["import", family, str(testdata / "prototype.txt")]


def shown(call: Sequence[Word]) -> str:
    return "`" + " ".join(os.path.basename(word) for word in map(str, call)) + "`"


@functools.cache
def run(build: Build, *call: Word) -> Json:
    """Runs a call in the build's own folder, once however often it is asked for."""
    return on_card(build, call) if call[0] in NEED_A_CARD else build.ask("run", *call)


def on_card(build: Build, call: Sequence[Word]) -> Json:
    """A busy machine can spoil a measurement, so there are three tries."""
    for _ in range(3):
        done = subprocess.run([builds.ROOT / "scripts/virtual-card", "--loopback", *builds.JAVA, "-jar", build.jar, *call],
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120)
        if done.returncode != 1:
            break
    return {"code": done.returncode, "out": done.stdout, "err": done.stderr}


def both(old: Build, new: Build, *call: Word) -> tuple[str, str]:
    """Returns both builds' standard output."""
    before = run(old, *call)
    if before["code"]:
        raise builds.CannotCheck(f"{old.name} failed {shown(call)}: {before['err']}")
    after = run(new, *call)
    if after["code"]:
        raise Broken(f"call: {shown(call)} fails: {after['err'].strip()}")
    return before["out"], after["out"]


def written(old: Build, new: Build, *call: Word) -> tuple[pathlib.Path, pathlib.Path]:
    """Returns both builds' copies of the file that the last word names."""
    both(old, new, *call)
    return old.work / call[-1], new.work / call[-1]


def keys(value: Json, path: str = "") -> set[tuple[str, str]]:
    """Returns the path and the type of everything in a JSON value. The items of a list count as one."""
    kind = {dict: "object", list: "list", str: "text", bool: "boolean", type(None): "null"}.get(type(value), "number")
    found = {(path, kind)}
    if kind == "object":
        found.update(*(keys(item, f"{path}.{key}") for key, item in value.items()))
    elif kind == "list":
        found.update(*(keys(item, f"{path}[]") for item in (value if value and isinstance(value[0], dict) else value[:1])))
    return found


def lost_keys(where: str, before: Json, after: Json) -> list[str]:
    """A figure that cannot be measured is null, so null goes with every type."""
    now = keys(after)
    paths = {path for path, _ in now}
    return [f"JSON: {where} has lost the {kind} {path}" for path, kind in sorted(keys(before) - now)
            if not (path in paths and (kind == "null" or (path, "null") in now))]


def close(before: Json, after: Json, tolerance: float) -> bool:
    """Tells whether JSON values agree in the keys that both have."""
    if isinstance(before, dict):
        return isinstance(after, dict) and all(close(before[key], after[key], tolerance) for key in before.keys() & after.keys())
    if isinstance(before, list):
        return isinstance(after, list) and len(before) == len(after) and (
            before == after or all(close(a, b, tolerance) for a, b in zip(before, after)))
    return isinstance(after, (int, float)) and math.isclose(before, after, rel_tol=0, abs_tol=tolerance)


def same_bytes(old: Build, new: Build, name: pathlib.Path) -> list[str]:
    file = new.tree / name
    return [] if file.exists() and file.read_bytes() == (old.tree / name).read_bytes() else [f"stored: {name} is changed or gone"]


def still_opens(old: Build, new: Build, file: pathlib.Path) -> list[str]:
    """Decoders may be corrected, so an audio file need only open, and only if the old build had no doubts about it."""
    call = "process", "--bank", "two-channel", "--kernel", "scalar", file, f"{file.name}.wav"
    before = run(old, *call)
    if before["code"] == 0 and "warning" not in before["err"] and " 0 frames" not in before["err"]:
        both(old, new, *call)
    return []


def same_preset(old: Build, new: Build, name: str) -> list[str]:
    before, after = map(json.loads, both(old, new, "inspect", name, "--json"))
    return lost_keys("`inspect`", before, after) + [
        f"preset: {name} had the {key} {before[key]}, and has {after[key]}"
        for key in IDENTITY if before[key] != after.get(key, before[key])]


def same_bank(old: Build, new: Build, file: pathlib.Path) -> list[str]:
    found = lost_keys("`inspect`", *map(json.loads, both(old, new, "inspect", file, "--json")))
    before, after = (json.loads(copy.read_text())
                     for copy in written(old, new, "export", file, "--as", "filters", "-o", f"{file.stem}-filters.json"))
    found += lost_keys("`export --as filters`", before, after)
    return found + ([] if close(before, after, TAP_TOLERANCE) else [f"stored: {file.name} gives other filters"])


def same_keys(old: Build, new: Build, *call: Word) -> list[str]:
    return lost_keys(f"`{call[0]}`", *map(json.loads, both(old, new, *call)))


def same_keys_in_file(old: Build, new: Build, *call: Word) -> list[str]:
    return lost_keys(f"the bank file of {shown(call[:2])}", *(json.loads(file.read_text()) for file in written(old, new, *call)))


def same_arrays(old: Build, new: Build, *call: Word) -> list[str]:
    def names(file: pathlib.Path) -> set[str]:
        with zipfile.ZipFile(file) as arrays:
            return {name[:-4] for name in arrays.namelist()}

    before, after = map(names, written(old, new, *call))
    return [f"archive: `{call[0]}` no longer writes the array {name}" for name in sorted(before - after)]


def same_columns(old: Build, new: Build, audio: pathlib.Path) -> list[str]:
    before, after = ((folder / "results.csv").read_text().splitlines()[0].split(",")
                     for folder in written(old, new, "sweep", audio, "--bitrate", "64", "-o", "sweep"))
    return [f"table: `sweep` no longer writes the column {name}" for name in before if name not in after]


def same_audio(old: Build, new: Build, *call: Word) -> list[str]:
    name = "-".join(word.name for word in call if not isinstance(word, str))
    whole = call[0], "--encoding", "f32", *call[1:], f"{call[0]}-{name}.wav"
    if run(old, *whole)["code"] and "testdata" in pathlib.Path(call[-1]).parts and call[0] != "process":
        return []  # A sample of a damaged file, or an export.
    (layout, before), (new_layout, after) = map(samples, written(old, new, *whole))
    same = layout == new_layout and len(before) == len(after) and all(abs(a - b) <= AUDIO_TOLERANCE for a, b in zip(before, after))
    return [] if same else [f"stored: {shown(call)} gives other audio"]


def samples(wav: pathlib.Path) -> tuple[bytes, Sequence[float]]:
    """Returns the channels and rate, as bytes, and the samples of a float WAV file."""
    data, chunks, at = wav.read_bytes(), {}, 12
    while at < len(data):
        size = int.from_bytes(data[at + 4:at + 8], "little")
        chunks[data[at:at + 4]] = data[at + 8:at + 8 + size]
        at += 8 + size + size % 2
    return chunks[b"fmt "][2:8], array.array("f", chunks[b"data"])


def knows_backend(_: Build, new: Build, word: str) -> list[str]:
    """The parser takes any word here. A backend that is known but has no server exits with 1, and any other with 2."""
    return [f"command line: the backend {word} is gone"] if run(new, "devices", "--backend", word)["code"] == 2 else []
