import json
import math
from dataclasses import replace

import pytest

from grader.base.errors import InputError
from grader.key.file import load_key, save_key


def test_the_key_comes_back_as_it_was_saved(key, exam):
    assert load_key(exam) == load_key(exam / "key.json") == key
    text = (exam / "key.json").read_text(encoding="utf-8")
    assert json.loads(text)["format"] == 1
    assert "tolerance" not in text


def test_a_key_saved_again_by_an_editor_still_loads(key, exam):
    (exam / "key.json").write_text((exam / "key.json").read_text(encoding="utf-8"), encoding="utf-16")
    assert load_key(exam) == key


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 7', "format 7.*Upgrade"),
        ("\n]}", "", "damaged"),
        ('"value":12.5', '"value":"x"', r"damaged \(students.0.problems.0.questions.0.value"),
        ('"file":"0012345"', '"file":"../x"', "not a plain file name"),
    ],
)
def test_a_damaged_or_newer_key_is_refused(exam, old, new, message):
    path = exam / "key.json"
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        load_key(exam)


def test_a_faulty_key_does_not_replace_a_sound_one(key, exam, sheet):
    with pytest.raises(InputError, match="not written"):
        save_key(replace(key, students=(sheet("1", "A", "C", math.nan),)), exam / "key.json")
    assert load_key(exam) == key


def test_a_large_key_is_read_whole_and_its_fault_is_placed(key, sheet, tmp_path):
    key = replace(key, students=tuple(sheet(str(n), f"Sample\u2028{n}", f"C{n}", 1.0 + n) for n in range(25)))
    save_key(key, path := tmp_path / "key.json")
    assert load_key(path) == key
    path.write_bytes(path.read_bytes().replace(b'"C23"', b"23"))
    with pytest.raises(InputError, match=r"students\.23\.code"):
        load_key(path)
