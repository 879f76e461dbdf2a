"""The bounds file: versioned JSON, one path a line."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..errors import FileError, quoted

FORMAT = "rdkit-bib2aug bounds"
VERSION = 1
# A missing key must not fall back on a default: the search would quietly answer another question.
_REQUIRED = ("topology", "max_bond_order", "unlisted", "cutoff", "atoms", "paths")
_OPTIONAL = ("hydrogens", "seeds")


def encode(fields: Mapping[str, Any]) -> str:
    lines = []
    for key, value in {"format": FORMAT, "version": VERSION, **fields}.items():
        text = json.dumps(value)
        if isinstance(value, dict) and value:
            rows = (f"    {json.dumps(name)}: {json.dumps(pair)}" for name, pair in value.items())
            text = "{\n" + ",\n".join(rows) + "\n  }"
        lines.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def decode(data: bytes | str) -> dict[str, Any]:
    """The arguments of Bounds. Bytes may be in any Unicode encoding, with or without a mark."""
    try:
        fields = json.loads(data, object_pairs_hook=_without_repeats, parse_float=_whole_if_it_is)
    except json.JSONDecodeError as error:
        raise FileError(f"not valid JSON at line {error.lineno}: {error.msg}") from error
    except FileError:
        raise
    except (ValueError, RecursionError) as error:
        raise FileError("not JSON text; save it as UTF-8") from error
    if not isinstance(fields, dict) or fields.pop("format", None) != FORMAT:
        raise FileError(f'not a bounds file: it lacks "format": "{FORMAT}"')
    version = fields.pop("version", None)
    if version != VERSION or isinstance(version, bool):
        raise FileError(
            f"its format version is {quoted(version)}, and this release reads version {VERSION}; "
            "upgrade rdkit-bib2aug if the file is newer"
        )
    for key in fields:
        if key not in _REQUIRED + _OPTIONAL:
            raise FileError(
                f"unknown key {quoted(key)}; keys are {', '.join(_REQUIRED + _OPTIONAL)}"
            )
    for key in _REQUIRED:
        if key not in fields:
            raise FileError(f'the key "{key}" is missing')
    return fields


def _whole_if_it_is(text: str) -> float:
    """Some tools write every number with a point."""
    number = float(text)
    return int(number) if number.is_integer() else number


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, times in Counter(key for key, _ in pairs).items():
        if times > 1:
            raise FileError(f"{quoted(key)} is given {times} times; keep one")
    return dict(pairs)
