"""What users type. The old build says which calls it takes, and the new one must understand each in the same way."""
from collections.abc import Iterator, Sequence

from .builds import Build, Json


def breaks(old: Build, new: Build) -> list[str]:
    found = [f"command line: {line}" for line in command_breaks(old, new)]
    found += [f"preset: {name} is gone" for name in old.ask("presets") if name not in new.ask("presets")]
    return found + [f"effect: {line}" for line in effect_breaks(old, new)]


def command_breaks(old: Build, new: Build) -> Iterator[str]:
    commands = {tuple(command["path"]) for command in new.ask("commands")}
    for command in old.ask("commands"):
        if tuple(command["path"]) not in commands:
            yield f"`{' '.join(command['path'])}` is gone"
            continue
        for call in variations(old, command):
            meant = old.ask("parse", *call)
            if isinstance(meant, list) and meant != (now := new.ask("parse", *call)):
                yield f"`{' '.join(call)}` " + (f"is refused: {now}" if isinstance(now, str) else f"meant {meant}, and now {now}")
                if call == next(variations(old, command)):
                    break  # Every other call fails for the same reason.


def variations(old: Build, command: Json) -> Iterator[list[str]]:
    """Yields the shortest call, and then that with each value of each argument, under each name, once and twice."""
    options = [argument for argument in command["arguments"] if argument["names"]]
    positionals = [argument for argument in command["arguments"] if not argument["names"]]

    def call(varied: Json = None, words: Sequence[str] = ()) -> list[str]:
        given = [] if varied in positionals else list(words)
        for option in options:
            if option["least"] and option is not varied:
                given += [option["names"][0], option["values"][0]]
        for positional in positionals:
            given += words if positional is varied else positional["values"][:1] * positional["least"]
        return [*command["path"], *given]

    if not (command["hasSubcommands"] or isinstance(old.ask("parse", *call()), list)):
        raise RuntimeError(f"no valid call of {command['path']} was found")
    yield call()
    for positional in positionals:
        yield from (call(positional, [value] * max(1, positional["least"])) for value in positional["values"])
        yield call(positional, positional["values"][:1] * (positional["least"] + 2))
    for option in options:
        for name in option["names"]:
            yield call(option, [name])
            yield from (call(option, [name, value]) for value in option["values"])
            yield call(option, [name, *option["values"][:1]] * 2)


def effect_breaks(old: Build, new: Build) -> Iterator[str]:
    effects = new.ask("effects")
    for name, effect in old.ask("effects").items():
        if name not in effects:
            yield f"{name} is gone"
            continue
        for key, parameter in effect["parameters"].items():
            now = effects[name]["parameters"].get(key)
            if not now:
                yield f"{name} has lost {key}"
                continue
            for fact in "unit", "default":
                if parameter[fact] != now[fact]:
                    yield f"the {fact} of {name}:{key} was {parameter[fact]}, and is {now[fact]}"
            for value in parameter["values"]:
                setting = f"{name}:{'1k' if parameter['unit'] == 'CURVE' else key}={value}"
                for lines in [setting], [effect["example"], setting]:
                    if not old.ask("effect", *lines) and (refusal := new.ask("effect", *lines)):
                        yield f"{setting} is refused: {refusal}"
                        break
