"""A TOML file as a plain dictionary, and its values by dotted key such as `part.2.thickness`."""

import copy
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from typing import Any

from analytic.errors import InputError
from boltcone.files.text import AnyPath, read_text

Document = dict[str, Any]

FORMAT = 1
"""The version of joint and ball screw files that this release reads and writes."""

_ODD_SPACES = str.maketrans(dict.fromkeys("\u00a0\u2007\u2009\u202f", " ") | dict.fromkeys("\u200b\ufeff", ""))
_UNQUOTED = re.compile(r"\s*([\w\- ]+?)\s*=\s*([^\"'\[{#\s][^#]*?)\s*(#.*)?")


def read_document(path: AnyPath) -> Document:
    """The file's tables, or an error that shows the faulty line."""
    text = read_text(path).translate(_ODD_SPACES)
    try:
        return tomllib.loads(text)
    except (RecursionError, ValueError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip()[:120] if place else ""
        hint = f"\n  {line}" if line else ""
        if set(line) & set("“”„‘’"):
            hint += '\n  Use straight quotes (") in place of typographic ones.'
        elif (unquoted := _UNQUOTED.fullmatch(line)) and "overwrite" not in str(error):
            hint += f'\n  Words, units and decimal commas go in quotes: {unquoted[1]} = "{unquoted[2]}"'
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"{path}: not valid TOML: {cause}{hint}") from None


def folded(word: str) -> str:
    """A key or a choice without its letter case and spacing."""
    return re.sub(r"[\s_\-–]+", "", unicodedata.normalize("NFKC", word)).casefold()


def with_values(document: Mapping[str, Any], values: Mapping[str, object]) -> Document:
    """A copy with the values set, or removed where they are None.

    Lists count from 1. `part.thickness` or `part.*.thickness` means every part.
    """
    changed = copy.deepcopy(dict(document))
    for key, value in values.items():
        _assign(changed, key.split("."), value, key)
    return changed


def _assign(container: Any, steps: list[str], value: object, key: str) -> None:
    step, rest = steps[0].strip(), steps[1:]
    if isinstance(container, list) and not step.isdecimal():
        for index in range(len(container)):
            _assign(container, [str(index + 1), *(rest if step == "*" else steps)], value, key)
        return
    slot: int | str
    if isinstance(container, list):
        slot = int(step) - 1
        if not 0 <= slot < len(container):
            raise InputError(f"{key}: there is no entry {step}; they count from 1 to {len(container)}")
    elif isinstance(container, dict):
        slot = next((name for name in container if folded(name) == folded(step)), step)
        if slot not in container and value is None:
            return
        if rest:
            container.setdefault(slot, {})
    else:
        raise InputError(f"{key}: there is no '{step}' inside a single value")
    if rest:
        _assign(container[slot], rest, value, key)
    elif value is None:
        del container[slot]
    else:
        container[slot] = copy.deepcopy(value)
