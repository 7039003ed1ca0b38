"""Designs, through the parser of `polyband design`, so that every family and option of the command is here too."""
from __future__ import annotations

import os
import pathlib
import tempfile
from collections.abc import Iterable, Iterator

from ._bank import Bank
from ._java import command_line, java, warn

_WARNING = "polyband: warning: "
_WRONG_CALL = 2


def design(family: str, **options: object) -> Bank:
    """Designs a bank, as in `design("cosine", bands=32, length=512, max_alias=1e-5)`.

    The families and the options are those of `polyband design`, with `_` for `-`, and `from_` for `--from`. An option without a
    value takes True, and one that lists values takes a list. A bank may be a Bank.

    Raises ValueError for a wrong request, and RuntimeError for one that cannot be met.
    """
    errors = java("java.io.StringWriter")()
    writer = java("java.io.PrintWriter")
    parser = command_line("design").setOut(writer(java("java.io.StringWriter")())).setErr(writer(errors))
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        words = [word for key, value in options.items() for word in _words(key, value, folder)]
        status = int(parser.execute("design", family, *words, "-o", str(folder / "designed.json")))
        lines = str(errors.toString()).splitlines()
        if status != 0 or not (folder / "designed.json").exists():
            cause = lines[-1].removeprefix("polyband: ") if lines else "nothing was designed"
            raise (ValueError if status in (0, _WRONG_CALL) else RuntimeError)(cause)
        warn(line.removeprefix(_WARNING) for line in lines if line.startswith(_WARNING))
        return Bank.from_json((folder / "designed.json").read_text(encoding="utf-8"))


def _words(key: str, value: object, folder: pathlib.Path) -> Iterator[str]:
    flag = "--" + key.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, bool):
        yield from [flag] if value else []
        return
    values = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    texts = [_text(one, folder) for one in values]
    yield from (f"{flag}={text}" for text in (texts if flag == "--from" else [",".join(texts)]))


def _text(value: object, folder: pathlib.Path) -> str:
    if isinstance(value, Bank):
        path = folder / f"{id(value)}.json"
        value.save(path)
        return str(path)
    if isinstance(value, os.PathLike) or (isinstance(value, str) and value.endswith(".json")):
        return str(os.path.abspath(value))
    return str(value)
