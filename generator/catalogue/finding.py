"""Finding templates: the catalogue's own and an instructor's, in the same way."""

import ast
import difflib
import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path

from generator.catalogue.topics import TOPICS
from generator.exercise.authoring.template import Summary, Template, summary, template_error
from grader.base.errors import InputError, did_you_mean
from grader.base.files import refuse_larger
from grader.base.text import Text
from grader.base.textfile import read_bytes, read_text

SUFFIXES = (".py", ".toml")
COPIES_FOLDER = "built-from"
"""In a built exam. The exercises in it serve that exam alone."""
ENTRY_POINTS = "loadcase.templates"
_NO_COPIES: Mapping[str, Path] = {}
_LARGEST_EXERCISE = 1_000_000  # bytes
_LARGEST_COMPANION = 20_000_000
_IS_EXERCISE = re.compile(rb"""(?m)^\s*\[?\s*givens\s*[\].=]|^\s*based_on\s*=|\bkind\s*=\s*["']choice["']""")
_FILE_NAME = re.compile(rb"""["']([^"'\n\0]{1,200}\.[A-Za-z]{2,4})["']""")


def folders() -> list[Path]:
    """The built-in catalogue, then installed packages, then the folders in LOADCASE_TEMPLATES."""
    own = [Path(folder) for folder in os.environ.get("LOADCASE_TEMPLATES", "").split(os.pathsep) if folder]
    return [*shipped_folders(), *own]


def shipped_folders() -> list[Path]:
    """Those that an upgrade may change: the built-in catalogue, and installed packages."""
    root = Path(__file__).resolve().parents[2]
    installed = root / "loadcase" / "catalogue"
    return [installed if installed.is_dir() else root / "templates", *_packages()]


def is_shipped(path: Path) -> bool:
    return any(path.resolve().is_relative_to(folder.resolve()) for folder in shipped_folders())


@cache
def _packages() -> list[Path]:
    found: list[Path] = []
    for entry in sorted(entry_points(group=ENTRY_POINTS), key=lambda entry: entry.name):
        try:
            spec = find_spec(entry.module)
        except ImportError:
            spec = None
        if not (spec and spec.submodule_search_locations):
            raise InputError(
                f"The entry point '{entry.name}' in {ENTRY_POINTS} names {entry.module}, which is not an installed "
                "package. Mend or uninstall the package that declares it."
            )
        found += map(Path, spec.submodule_search_locations)
    return found


def _files(folder: Path) -> Iterator[Path]:
    """Exam files, model files and built exams may lie between the exercises."""
    for path in sorted(folder.rglob("[!_.]*")):
        if COPIES_FOLDER in path.relative_to(folder).parts:
            continue
        if path.suffix.lower() == ".py" or (path.suffix.lower() == ".toml" and _is_exercise(path)):
            yield path


def _is_exercise(path: Path) -> bool:
    return bool(_IS_EXERCISE.search(read_bytes(path).replace(b"\0", b"")))  # the zeros of UTF-16


def _name(path: Path) -> str:
    return path.stem.replace("_", "-")


def template_paths(extra: Sequence[Path] = ()) -> dict[str, Path]:
    """By name, with those in ``extra`` folders. An instructor's template hides a built-in one of the same name."""
    return {_name(path): path for folder in (*folders(), *extra) for path in _files(folder)}


def catalogue(extra: Sequence[Path] = ()) -> list[Summary]:
    """All templates, in the order of the course."""
    order = {topic: place for place, topic in enumerate(TOPICS)}
    summaries = map(summary_of, template_paths(extra).values())
    return sorted(summaries, key=lambda s: (order.get(s.topic, len(order)), s.topic, s.levels, s.name))


def summary_of(path: Path) -> Summary:
    return _peek(path) or load_template(path).summary


def in_topic(topic: str, extra: Sequence[Path] = ()) -> list[Summary]:
    summaries = catalogue(extra)
    topics = dict.fromkeys(summary.topic for summary in summaries)
    if topic not in topics:
        raise InputError(f"There is no topic '{topic}'. Use one of: {', '.join(topics)}.")
    return [summary for summary in summaries if summary.topic == topic]


def find_template(name: str, folder: Path = Path(), extra: Sequence[Path] = ()) -> Template:
    """A template by its name, or by its path from ``folder``."""
    return load_template(template_path(name, folder, extra))


def is_path(name: str) -> bool:
    return Path(name).suffix.lower() in SUFFIXES or "/" in name or os.sep in name


def template_path(name: str, folder: Path = Path(), extra: Sequence[Path] = ()) -> Path:
    if is_path(name):
        if not (folder / name).is_file():
            raise InputError(f"{folder / name}: there is no such template file.")
        return folder / name
    paths = template_paths(extra)
    if name not in paths:
        close = difflib.get_close_matches(name, paths, n=1)
        hint = f"Did you mean '{close[0]}'?" if close else "`loadcase list` shows them all."
        raise InputError(f"There is no template '{name}'. {hint}")
    return paths[name]


def companions(path: Path) -> list[Path]:
    """The files in or below its folder that an exercise names in quotes: images and data."""
    names = {name.decode(errors="replace").replace("\\", "/") for name in _FILE_NAME.findall(read_bytes(path))}
    inside = (name for name in sorted(names) if ".." not in name and not os.path.isabs(name) and name != path.name)
    found = [path.parent / name for name in inside if os.path.isfile(path.parent / name)]
    for file in found:
        refuse_larger(file, _LARGEST_COMPANION, f"{path.name} names it. Use a smaller file.")
    return found


def sources(path: Path) -> tuple[bytes, ...]:
    """The content of an exercise and of its companions. While it is the same, so is the exercise."""
    files = [path, *filter(None, [base_of(path)])]
    return tuple(read_bytes(each) for file in files for each in (file, *companions(file)))


def base_of(path: Path, copies: Mapping[str, Path] = _NO_COPIES) -> Path | None:
    """The catalogue exercise that a file is based on. An exam's ``copies`` stand in for today's."""
    if path.suffix.lower() != ".toml" or b"based_on" not in read_bytes(path).replace(b"\0", b""):
        return None
    from grader.base.tomlfile import SMALL_FILE, error_at, parse_toml

    if (name := parse_toml(path, SMALL_FILE).get("based_on")) is None:
        return None
    shipped = {_name(file): file for folder in shipped_folders() for file in _files(folder)} | dict(copies)
    if not isinstance(name, str) or name not in shipped:
        raise error_at(
            path, ["based_on"], f"the catalogue has no exercise '{name}'. {did_you_mean(str(name), shipped)}"
        )
    if name == _name(path):
        raise error_at(path, ["based_on"], "this file has the name of its base, and would hide it. Rename the file.")
    return shipped[name]


def load_template(path: Path, copies: Mapping[str, Path] = _NO_COPIES) -> Template:
    refuse_larger(path, _LARGEST_EXERCISE, "Check that it is the right file.")
    base = base_of(path, copies)
    return _loaded(path.resolve(), sources(path), base and load_template(base))


@lru_cache(maxsize=256)
def _loaded(path: Path, content: tuple[bytes, ...], base: Template | None) -> Template:
    """Keyed by the content, so an edited file is never stale."""
    if base:
        from generator.catalogue.files.based import read_based

        found = read_based(path, base)
    elif path.suffix.lower() == ".toml":
        from generator.catalogue.files.exercise import read_exercise

        found = read_exercise(path)
    else:
        found = _run(path, content[0])
    named = replace(found.summary, name=_name(path), path=path)
    return replace(found, summary=named, earlier_values=_earlier_values(path))


def _earlier_values(path: Path) -> dict[str, tuple[Fraction, ...]]:
    """For the catalogue's exercises and an exam's copies of them: the values that changed givens had when released."""
    if not (is_shipped(path) or COPIES_FOLDER in path.parts):
        return {}
    table = json.loads(Path(__file__).with_name("earlier_values.json").read_bytes(), parse_float=Fraction)
    return {name: tuple(map(Fraction, values)) for name, values in table.get(_name(path), {}).items()}


def _run(path: Path, source: bytes) -> Template:
    scope: dict[str, object] = {"__name__": "__template__", "__file__": str(path)}
    try:
        exec(compile(source, path, "exec"), scope)
    except Exception as error:
        raise template_error(path, error) from error
    found = [value for value in scope.values() if isinstance(value, Template)]
    if len(found) != 1:
        raise InputError(f"{path}: a template file needs exactly one function marked @exercise; it has {len(found)}.")
    return found[0]


def _peek(path: Path) -> Summary | None:
    """The summary without running the file, which would import sympy; None unless it is written as plain values."""
    if path.suffix.lower() == ".toml":
        return _peek_toml(path)

    def value(node: ast.expr) -> object:
        match node:
            case ast.Call(ast.Name("Text")):
                return called(Text, node)
        return ast.literal_eval(node)

    def called(function: object, call: ast.Call) -> object:
        keywords = {str(keyword.arg): value(keyword.value) for keyword in call.keywords}
        return function(*map(value, call.args), **keywords)  # type: ignore[operator]

    try:
        source = path.read_text(encoding="utf-8")
        start = source.index("\n@exercise(") + 2
        call = ast.parse(source[start : source.index("\ndef ", start)], mode="eval").body
        found = called(summary, call) if isinstance(call, ast.Call) else None
    except (OSError, SyntaxError, TypeError, ValueError):
        return None
    return replace(found, name=_name(path), path=path) if isinstance(found, Summary) else None


def _peek_toml(path: Path) -> Summary | None:
    refuse_larger(path, _LARGEST_EXERCISE, "Move it out of the folder of exercises.")
    try:
        data = tomllib.loads(read_text(path))
        if "based_on" in data:
            return None
        facts = {key: data[key] for key in ("topic", "level", "minutes", "symbolic") if key in data}
        title = data["title"] if isinstance(data["title"], str) else Text(**data["title"])
        found = summary(title, **facts)
    except (KeyError, RecursionError, TypeError, ValueError):
        return None
    is_plain = isinstance(found.topic, str) and isinstance(found.minutes, int) and isinstance(found.levels[0], int)
    return replace(found, name=_name(path), path=path) if is_plain else None
