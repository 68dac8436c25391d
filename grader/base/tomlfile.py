"""The one reader for users' TOML files. Every fault becomes a message with file, line, key and remedy."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from grader.base.errors import InputError, did_you_mean
from grader.base.files import refuse_larger
from grader.base.textfile import read_text
from grader.base.tomllines import KeyPath, key_lines

Model = TypeVar("Model", bound=BaseModel)

SMALL_FILE = 1_000_000  # bytes of a file that a person writes: a model, an exam, an exercise
LARGE_FILE = 20_000_000  # of one that grows with the class
MOST_LEVELS = 32  # of lists and tables inside each other

_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = re.compile(rf"(?m)(?:^|[\[{{,])[ \t]*+(?:{_PART}[ \t]*+\.[ \t]*+){{{MOST_LEVELS}}}")
_EXPECTED = {
    "string": "text in quotes",
    "int": "a whole number",
    "float": "a number",
    "bool": "true or false",
    "list": "a list in [ ]",
    "tuple": "a list in [ ]",
    "dict": "a table",
    "model": "a table",
    "dataclass": "a table",
    "date": "a date such as 2026-02-14",
    "datetime": "a date and time such as 2026-02-14T12:00:00",
}
_SYNTAX_REMEDIES = (
    (r"[\xa0\u202f\u200b]", "The line holds a no-break or invisible space. Type it again with plain spaces."),
    (r"[“”„‘’]", 'Use straight quotes (") instead of typographic ones.'),
    (r"=\s*-?\d+,\d", "Write numbers with a decimal point."),
    (r'=\s*"[^"]*\\', "A backslash needs single quotes around the text: 'C:\\exams'."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r"""=\s*([^\W\d]|-?[\d.]+\s*[^\W\d]|[\d.]+\s*%)""", 'Put text and quantities in quotes: key = "2 m".'),
    (r"^\s*[\w-]+\s*:", "Write key = value, with an equals sign."),
)


class FileModel(BaseModel):
    """Base for the tables of a user's file: frozen, and a misspelt key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def read_toml(path: Path, model: type[Model], limit: int = LARGE_FILE) -> Model:
    return validate_toml(path, parse_toml(path, limit), model)


def parse_toml(path: Path, limit: int = LARGE_FILE) -> dict[str, Any]:
    """The plain content, for callers that choose the model by what is in the file."""
    refuse_larger(path, limit, "Check that it is the right file.")
    text = read_text(path)
    try:
        data = None if _LONG_KEY.search(text) else tomllib.loads(text)  # tomllib's time grows with a key's square
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(path, text, str(error)) from None
    except (RecursionError, ValueError):
        data = None
    if data is None or _is_too_deep(data):
        raise InputError(
            f"{path}: a value is too long or nested too deeply; the limit is {MOST_LEVELS} levels. Simplify it."
        )
    return data


def _is_too_deep(data: dict[str, Any]) -> bool:
    level: list[Any] = [data]
    for _ in range(MOST_LEVELS + 1):
        inner = (item for each in level for item in (each.values() if isinstance(each, dict) else each))
        level = [item for item in inner if isinstance(item, dict | list)]
    return bool(level)


def validate_toml(path: Path, data: dict[str, Any], model: type[Model]) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise error_at(path, *_explain(error.errors(), data, model)) from None


def line_of(path: Path, key: Sequence[str | int]) -> int | None:
    """The line of a key such as ``("problems", 0, "points")``, or else of the nearest table around it."""
    try:
        parse_toml(path)
        lines = key_lines(read_text(path))
    except InputError:
        return None
    return next((lines[tuple(key[:n])] for n in range(len(key), 0, -1) if tuple(key[:n]) in lines), None)


def place(path: Path, key: Sequence[str | int]) -> str:
    """``exam.toml, line 7, problems[1].points``; list items count from 1, as on the sheet."""
    line = line_of(path, key)
    name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).removeprefix(".")
    return ", ".join(filter(None, [str(path), f"line {line}" if line else "", name]))


def error_at(path: Path, key: Sequence[str | int], message: str) -> InputError:
    """An error about one key, for faults that a caller finds after reading."""
    return InputError(f"{place(path, key)}: {message}")


def _syntax_error(path: Path, text: str, message: str) -> InputError:
    lines = text.rstrip("\n").split("\n")
    found = re.search(r"\(at line (\d+)", message)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    cause, line = message.rpartition(" (at ")[0] or message, lines[number - 1].strip(" \t")
    if "overwrite" in cause or "twice" in cause or "Duplicate" in cause:
        remedy = "Give each key once; a table that repeats needs double brackets: [[name]]."
    else:
        remedies = (remedy for pattern, remedy in _SYNTAX_REMEDIES if re.search(pattern, line))
        remedy = next(remedies, "Check the quotes, brackets and commas here and on the line before.")
    return InputError(f"{path}, line {number}: not valid TOML ({cause}) in `{line[:100]}`. {remedy}")


def _explain(errors: list[ErrorDetails], data: dict[str, Any], model: type[BaseModel]) -> tuple[KeyPath, str]:
    """The most telling fault: a misspelt key explains a missing one, and a union's deepest branch was meant."""
    located = [(_key_in(data, error), error) for error in errors]
    first = located[0][0]
    related = [(key, error) for key, error in located if key[: len(first)] == first]
    unknown = [pair for pair in located if pair[1]["type"] == "extra_forbidden"]
    key, error = unknown[0] if unknown else max(related, key=lambda pair: (len(pair[0]), not _expected(pair[1])))
    kind, context, value = error["type"], error.get("ctx", {}), error["input"]
    if kind == "extra_forbidden":
        return key, f"unknown key. {did_you_mean(str(key[-1]), _keys_at(model, key[:-1]))}"
    if kind == "missing":
        if isinstance(error["loc"][-1], int):
            return key, "the list is too short. Add the missing value."
        return key, f"'{error['loc'][-1]}' is missing. Add {error['loc'][-1]} = …"
    if kind == "union_tag_not_found":
        return key, f"{context['discriminator']} is missing. Add it."
    if kind == "union_tag_invalid":
        remedy = did_you_mean(context["tag"], re.findall(r"'([^']*)'", context["expected_tags"]))
        return (*key, context["discriminator"].strip("'")), f"'{context['tag']}' is not known. {remedy}"
    if kind == "literal_error" and (words := re.findall(r"'([^']*)'", context["expected"])):
        return key, f"{_shown(value)} is not allowed here. {did_you_mean(str(value), words)}"
    if "error" in context and kind in ("value_error", "assertion_error"):
        return key, str(context["error"])
    if _expected(error):
        wanted = dict.fromkeys(filter(None, (_expected(other) for at, other in located if at == key)))
        return key, f"{_shown(value)} does not fit here. Write {' or '.join(wanted)}."
    return key, f"{_shown(value)} does not fit here. {error['msg'].replace('Input should', 'It must')}."


def _expected(error: ErrorDetails) -> str | None:
    kind = error["type"]
    return _EXPECTED.get(kind.partition("_")[0]) if kind.endswith(("_type", "_parsing", "_from_float")) else None


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "this list"
    return f"'{value[:60]}'" if isinstance(value, str) else str(value).lower()


def _key_in(data: Any, error: ErrorDetails) -> KeyPath:
    """An error's location without the names of union branches, which are not in the file."""
    key: list[str | int] = []
    for position, part in enumerate(error["loc"], 1):
        if isinstance(data, dict) and part in data:
            is_branch = position < len(error["loc"]) and data.get("kind") == part and not isinstance(data[part], dict)
            if is_branch:
                continue
        elif not (isinstance(data, list) and isinstance(part, int) and part < len(data)):
            continue
        key.append(part)
        data = data[part]
    return tuple(key)


def _keys_at(annotation: Any, key: KeyPath) -> Iterator[str]:
    """The keys that the models at a place in the file accept."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        fields = {field.alias or name: field.annotation for name, field in annotation.model_fields.items()}
        yield from _keys_at(fields.get(str(key[0])), key[1:]) if key else fields
    elif origin in (list, tuple, dict):
        for argument in arguments if key else ():
            yield from _keys_at(argument, key[1:])
    else:
        for argument in arguments:
            yield from _keys_at(argument, key)
