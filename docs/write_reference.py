"""Writes docs/reference/ from the docstrings of the public API: python docs/write_reference.py

Signatures and docstrings are read from the source, not from the objects. So types keep the short names that they are
written with, and the pages are the same under every version of Python.
"""

import ast
import dataclasses
import inspect
import pkgutil
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import loadcase

FOLDER = Path(__file__).parent / "reference"
INTERNAL = {"loadcase.catalogue", "loadcase.cli", "loadcase.practice", "loadcase.starters", "loadcase.web"}
INTERNAL |= {"loadcase.paper", "loadcase.record"}
WIDTH = 100
"""A longer signature gets a line for each parameter."""

INTRODUCTION = """\
# API reference

Every name that `loadcase` promises to keep, a page for each module. [Templates](../templates.md) shows how they work
together. `python docs/write_reference.py` writes these pages from the docstrings, so make changes there.

| In signatures | Stands for |
|---|---|
| `sp` | sympy |
| `Value`, `Size`, `Number` | a number or a sympy expression |
| `value: Value` in the functions for sections | a function that gives the float that an expression stands for |
| `Words` | a `Text`, or a string for all languages; in figures also an expression |
| `Point` | a pair: (y, z) in a section, and (x, y) or a `Node` in a figure |
| `Angle` | degrees, or a vector as a pair |
"""


class Definition(NamedTuple):
    """A function, a class or an assignment, with its own docstring. That of an assignment is the string below it."""

    node: ast.stmt
    doc: str


class Entry(NamedTuple):
    """A public name, or a member of a public class."""

    name: str
    signature: str
    doc: str
    members: Sequence["Entry"] = ()
    notes: Sequence[str] = ()
    """What its base classes and its fields say."""


def public_modules(package: ModuleType = loadcase) -> Iterator[ModuleType]:
    if hasattr(package, "__all__"):
        yield package
    for found in pkgutil.iter_modules(getattr(package, "__path__", [])):
        name = f"{package.__name__}.{found.name}"
        if not found.name.startswith("_") and name not in INTERNAL:
            yield from public_modules(import_module(name))


@cache
def _source(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(import_module(module)))


def _definitions(body: Sequence[ast.stmt]) -> dict[str, Definition]:
    """Of several with one name, as overloads are, the last."""
    found = {}
    for node, following in pairwise([*body, None]):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found[node.name] = Definition(node, ast.get_docstring(node) or "")
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            doc = ""
            if isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant):
                doc = inspect.cleandoc(str(following.value.value))
            found[ast.unparse(target)] = Definition(node, doc)
    return found


def _find(module: str, name: str) -> Definition | None:
    """Where a module's name is defined, following its imports."""
    if own := _definitions(_source(module).body).get(name):
        return own
    for node in ast.walk(_source(module)):
        if isinstance(node, ast.ImportFrom) and node.module:
            for alias in node.names:
                if name == (alias.asname or alias.name):
                    return _find(node.module, alias.name)
                if alias.name == "*" and (found := _find(node.module, name)):
                    return found
    return None


def _type(annotation: ast.expr) -> str:
    """Without the quotes of a forward reference."""
    if isinstance(annotation, ast.Constant) and isinstance(annotation.value, str):
        return annotation.value
    return ast.unparse(annotation)


def _parameter(argument: ast.arg, default: ast.expr | None = None) -> str:
    text = argument.arg if argument.annotation is None else f"{argument.arg}: {_type(argument.annotation)}"
    return text if default is None else f"{text} = {ast.unparse(default)}"


def _parameters(function: ast.FunctionDef) -> list[str]:
    args = function.args
    positional = [*args.posonlyargs, *args.args]
    defaults = [None] * (len(positional) - len(args.defaults)) + args.defaults
    listed = [_parameter(*pair) for pair in zip(positional, defaults, strict=True)]
    if args.posonlyargs:
        listed.insert(len(args.posonlyargs), "/")
    if args.vararg:
        listed.append("*" + _parameter(args.vararg))
    elif args.kwonlyargs:
        listed.append("*")
    listed += [_parameter(*pair) for pair in zip(args.kwonlyargs, args.kw_defaults, strict=True)]
    if args.kwarg:
        listed.append("**" + _parameter(args.kwarg))
    return [text for text in listed if text not in ("self", "cls")]


def _call(name: str, parameters: Sequence[str], returns: ast.expr | None = None) -> str:
    result = "" if returns is None else f" -> {_type(returns)}"
    line = f"{name}({', '.join(parameters)}){result}"
    if len(line) <= WIDTH:
        return line
    return "\n".join([f"{name}(", *(f"    {parameter}," for parameter in parameters), f"){result}"])


def _function(name: str, node: ast.FunctionDef, doc: str) -> Entry:
    if node.returns and any(ast.unparse(decorator).endswith("property") for decorator in node.decorator_list):
        return Entry(name, f"{node.name}: {_type(node.returns)}", doc)
    return Entry(name, _call(node.name, _parameters(node), node.returns), doc)


def _constructor(cls: type, members: dict[str, Definition], fields: dict[str, str]) -> str:
    """The class's bare name if users cannot make one, as it takes private fields."""
    if "__init__" in members and isinstance(node := members["__init__"].node, ast.FunctionDef):
        return _call(f"class {cls.__name__}", _parameters(node))
    if not (dataclasses.is_dataclass(cls) or issubclass(cls, tuple)):
        return f"class {cls.__name__}"
    listed: list[str] = []
    for name, parameter in inspect.signature(cls).parameters.items():
        if name not in fields:
            return f"class {cls.__name__}"
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in listed:
            listed.append("*")
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        listed.append(f"{name}: {fields[name]}{default}")
    return _call(f"class {cls.__name__}", listed)


def _class(name: str, cls: type, doc: str) -> Entry:
    members: dict[str, Definition] = {}
    notes = []
    for base in reversed(cls.__mro__):
        if base.__module__.split(".")[0] in ("loadcase", "generator", "grader", cls.__module__):
            found = _find(base.__module__, base.__name__)
            if found and isinstance(found.node, ast.ClassDef):
                members |= _definitions(found.node.body)
                if base is not cls and found.doc:
                    notes.append(found.doc)
    fields, methods = {}, []
    for member, (node, text) in members.items():
        if member.startswith("_"):
            continue
        if isinstance(node, ast.FunctionDef):
            methods.append(_function(f"{name}.{member}", node, text))
        elif isinstance(node, ast.AnnAssign):
            fields[member] = _type(node.annotation)
    if fields:
        notes.append("Fields: " + ", ".join(f"`{field}: {kind}`" for field, kind in fields.items()) + ".")
        notes += [f"`{field}`: {members[field].doc}" for field in fields if members[field].doc]
    return Entry(name, _constructor(cls, members, fields), doc, methods, notes)


def entry(module: ModuleType, name: str) -> Entry:
    found, value = _find(module.__name__, name), getattr(module, name)
    if found is None:
        raise LookupError(f"{module.__name__}.{name} has no definition in the source. Define or import it by name.")
    node, doc = found
    if isinstance(node, ast.FunctionDef):
        return _function(name, node, doc)
    if isinstance(node, ast.ClassDef):
        return _class(name, value, doc)
    if isinstance(value, loadcase.Mistake):
        feedback = value.feedback if isinstance(value.feedback, str) else value.feedback("en")
        return Entry(name, f"{name}: Mistake", f"The mistake `{value.name}`: “{feedback}”")
    if isinstance(value, loadcase.Text):
        return Entry(name, f"{name}: Text", f"“{value('en')}”")
    if isinstance(value, dict):
        return Entry(name, f"{name}: dict", doc, notes=["Keys: " + ", ".join(f"`{key}`" for key in value) + "."])
    return Entry(name, ast.unparse(node), doc)


def _markdown(doc: str) -> str:
    """A paragraph that starts with a prompt is an example."""
    paragraphs = doc.split("\n\n")
    return "\n\n".join(f"```pycon\n{p}\n```" if p.startswith(">>>") else p.replace("``", "`") for p in paragraphs)


def _paragraphs(described: Entry, heading: str) -> Iterator[str]:
    yield f"{heading} `{described.name}`"
    yield f"```python\n{described.signature}\n```"
    yield from (_markdown(text) for text in (described.doc, *described.notes) if text)
    for member in described.members:
        yield from _paragraphs(member, heading + "#")


def pages() -> dict[str, str]:
    """The text of each page, by the name of its file."""
    written, rows = {}, []
    for module in public_modules():
        file, about = f"{module.__name__}.md", _markdown(ast.get_docstring(_source(module.__name__)) or "")
        paragraphs = [f"# `{module.__name__}`", about]
        for name in module.__all__:
            paragraphs += _paragraphs(entry(module, name), "##")
        written[file] = "\n\n".join(paragraphs) + "\n"
        summary = about.partition("\n")[0]
        rows.append(f"| [`{module.__name__}`]({file}) | {summary} |\n")
    return {"README.md": f"{INTRODUCTION}\n| Module | Holds |\n|---|---|\n{''.join(rows)}", **written}


def main() -> None:
    written = pages()
    FOLDER.mkdir(exist_ok=True)
    for old in FOLDER.glob("*.md"):
        old.unlink()
    for file, text in written.items():
        (FOLDER / file).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
