"""Banks through the parsers of `polyband design` and `import`, so that every family and option of those is here too."""
from __future__ import annotations

import os
import pathlib
import tempfile
from collections.abc import Iterable, Iterator, Mapping

from ._java import call_private, java

_WARNING = "polyband: warning: "
_WRONG_CALL = 2


class InFile(str):
    """An argument's text, which the command takes in a file."""


def make_bank(command: str, arguments: Iterable[object], options: Mapping[str, object]) -> tuple[str, list[str]]:
    """Returns the text of the bank file that a command writes, and its warnings."""
    errors = java("java.io.StringWriter")()
    writer = java("java.io.PrintWriter")
    parser = call_private(java("dev.polyband.cli.Main"), "commandLine", command)
    parser.setOut(writer(java("java.io.StringWriter")())).setErr(writer(errors))
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        words = [_text(value, folder) for value in arguments]
        words += [word for key, value in options.items() for word in _words(key, value, folder)]
        status = int(parser.execute(command, *words, "-o", str(folder / "designed.json")))
        lines = str(errors.toString()).splitlines()
        if status != 0 or not (folder / "designed.json").exists():
            cause = lines[-1].removeprefix("polyband: ") if lines else "nothing was designed"
            raise (ValueError if status in (0, _WRONG_CALL) else RuntimeError)(cause)
        warnings = [line.removeprefix(_WARNING) for line in lines if line.startswith(_WARNING)]
        return (folder / "designed.json").read_text(encoding="utf-8"), warnings


def _words(key: str, value: object, folder: pathlib.Path) -> Iterator[str]:
    flag = "--" + key.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, bool):
        yield from [flag] if value else []
        return
    values = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    texts = [_text(one, folder) for one in values]
    yield from (f"{flag}={text}" for text in (texts if flag == "--from" else [",".join(texts)]))


def _text(value: object, folder: pathlib.Path) -> str:
    if hasattr(value, "to_json") or isinstance(value, InFile):
        path = folder / f"{id(value)}.json"
        path.write_text(value.to_json() if hasattr(value, "to_json") else str(value), encoding="utf-8")
        return str(path)
    if isinstance(value, os.PathLike) or (isinstance(value, str) and value.endswith(".json")):
        return str(os.path.abspath(value))
    return str(value)
