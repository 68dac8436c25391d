import re
from pathlib import Path
from typing import get_args

from grader.key.model import Kind
from grader.kinds import KINDS

ROOT = Path(__file__).parents[3]


def test_every_kind_that_a_key_can_name_has_a_module():
    assert set(KINDS) == set(get_args(Kind))


def test_nothing_else_tests_the_name_of_a_kind():
    test = re.compile(rf"\.kind (==|!=|in|not in) \(?[\"']({'|'.join(KINDS)})[\"']")
    assert test.search('if ask.kind not in ("formula", "choice"):')
    files = [path for room in ("grader", "generator", "loadcase") for path in (ROOT / room).rglob("*.py")]
    assert [path.name for path in files if test.search(path.read_text(encoding="utf-8"))] == []
