"""A practice variant as it is issued: its key and its pages. Checking it needs neither sympy nor the template."""

import zlib
from dataclasses import dataclass

from pydantic import TypeAdapter

from generator.exam.issued import PageQuestion
from grader.key.model import Problem


@dataclass(frozen=True)
class Wording:
    """The variant in one language. Strings are HTML."""

    key: Problem
    statement: str
    questions: tuple[PageQuestion, ...]
    steps: tuple[str, ...]  # the last holds the results


@dataclass(frozen=True)
class Frozen:
    identity: str
    arrangement: dict[str, str]  # the choices that "new numbers" keeps
    languages: dict[str, Wording]


_ADAPTER = TypeAdapter(Frozen)


def pack(frozen: Frozen) -> bytes:
    return zlib.compress(_ADAPTER.dump_json(frozen))


def unpack(packed: bytes) -> Frozen:
    return _ADAPTER.validate_json(zlib.decompress(packed))
