"""docs/reference/ is current, and every public name has something to say in it."""

import re
import sys
from importlib import import_module

import pytest

from docs.write_reference import FOLDER, entry, pages, public_modules


def undocumented(module):
    entries = [entry(module, name) for name in module.__all__]
    return [each.name for top in entries for each in (top, *top.members) if not each.doc]


def test_the_reference_is_current():
    checked_in = {path.name: path.read_text(encoding="utf-8") for path in FOLDER.glob("*.md")}
    assert checked_in == pages(), "Run: python docs/write_reference.py"


def test_the_reference_covers_the_public_modules_alone():
    names = {module.__name__ for module in public_modules()}
    assert {"loadcase", "loadcase.figures", "loadcase.working.beams"} <= names
    assert names.isdisjoint({"loadcase._api", "loadcase.cli"})


def test_the_reference_shows_no_internal_path():
    assert re.findall(r"\b(?:generator|grader)[./]\w+", "".join(pages().values())) == []


@pytest.mark.parametrize("module", list(public_modules()), ids=lambda module: module.__name__)
def test_every_public_name_has_its_own_docstring(module):
    assert undocumented(module) == []


SAMPLE = '''
from dataclasses import dataclass

__all__ = ["LIMIT", "Heir", "Plain", "bare", "told"]
LIMIT = 3

@dataclass
class Plain:
    x: int = 0

class Base:
    """Told."""
    def kept(self):
        """Told."""
    def changed(self):
        """Told."""
    @property
    def size(self) -> int: ...

class Heir(Base):
    def changed(self): ...
    def _own(self): ...

def bare(): ...

def told(a: int, /, b: "Plain" = None, *, c: str = "x") -> float:
    """Told."""
'''


def test_an_automatic_or_inherited_docstring_does_not_count(tmp_path, monkeypatch):
    (tmp_path / "sample_api.py").write_text(SAMPLE, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    module = import_module("sample_api")
    try:
        assert undocumented(module) == ["LIMIT", "Heir", "Heir.changed", "Heir.size", "Plain", "bare"]
        assert entry(module, "told").signature == "told(a: int, /, b: Plain = None, *, c: str = 'x') -> float"
        assert entry(module, "Plain").signature == "class Plain(x: int = 0)"
    finally:
        del sys.modules["sample_api"]
