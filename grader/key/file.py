"""key.json: writing the key, and reading it back in any format that was ever written."""

import json
import math
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from grader.base.bulk import collector_paused
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_bytes, read_text
from grader.base.units import unit
from grader.key.model import FORMAT, Key, Student

KEY_FILE = "key.json"
_PORTION = 10


@cache
def _adapter() -> TypeAdapter[Key]:
    return TypeAdapter(Key)


@collector_paused()
def save_key(key: Key, path: Path) -> None:
    """Write a line per student, without defaults. The same key always gives the same bytes."""
    head = _adapter().dump_python(replace(key, students=()), mode="json", exclude_defaults=True, exclude={"students"})
    opening = json.dumps({"format": FORMAT, **head}, ensure_ascii=False).removesuffix("}").encode()
    student = TypeAdapter(Student)
    lines = b",\n".join(student.dump_json(each, exclude_defaults=True) for each in key.students)
    content = opening + b', "students": [\n' + lines + b"\n]}\n"
    try:
        _parse(content)  # a key that cannot be read again must never replace one that can
    except ValueError as error:
        raise InputError(f"{path}: not written, as the key is faulty ({_cause(error)}). Run `check`.") from error
    write_file(path, content, durable=True)


def load_key(place: Path) -> Key:
    """Read the key of a built exam, given its folder or the file itself."""
    path = place if place.is_file() or place.suffix == ".json" else place / KEY_FILE
    if not path.is_file():
        raise InputError(f"{path}: there is no key here. Name the folder that `loadcase build --out` wrote.")
    try:
        return _parse(read_bytes(path))
    except ValueError:
        pass  # the slow way copes with other encodings and formats, and finds the cause
    try:
        return _parse(json.dumps(_upgraded(json.loads(read_text(path)), path)).encode())
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{path}: the key is damaged ({_cause(error)}). Restore it from a backup, "
            "or build the unchanged exam file and roster into a new folder."
        ) from error


def _upgraded(data: object, path: Path) -> object:
    """Bring a key to today's format. Each new format adds its step from the one before here."""
    written = data.get("format", FORMAT) if isinstance(data, dict) else FORMAT
    if isinstance(written, int) and written > FORMAT:
        raise InputError(
            f"{path}: the key has format {written}, and this loadcase reads up to format {FORMAT}. Upgrade loadcase."
        )
    return data


def _parse(content: bytes) -> Key:
    with collector_paused():
        key = _in_portions(content) or _adapter().validate_json(content)
    if key.format != FORMAT:
        raise ValueError(f"there is no format {key.format}")
    for id_, count in Counter(student.id for student in key.students).items():
        if count > 1:
            raise ValueError(f"student {id_} is in it {count} times")
    for student in key.students:
        _check(student)
    return key


def _in_portions(content: bytes) -> Key | None:
    """A key as `save_key` wrote it. A few students at a time take half as long, and far less memory."""
    head, *lines = content.splitlines() or [b""]
    if not head.endswith(b'"students": [') or lines[-1:] != [b"]}"] or len(lines) <= _PORTION:
        return None
    del lines[-1]
    portions = (b"".join(lines[at : at + _PORTION]) for at in range(0, len(lines), _PORTION))
    try:
        keys = [_adapter().validate_json(head + portion.removesuffix(b",") + b"]}") for portion in portions]
    except ValidationError:
        return None  # the whole file tells the place
    return replace(keys[0], students=tuple(student for key in keys for student in key.students))


def _check(student: Student) -> None:
    if student.file in (".", "..") or any(sign in student.file for sign in "/\\:"):
        raise ValueError(f"'{student.file}' is not a plain file name")
    for question in student.questions:
        if not math.isfinite(question.value) or not 0 <= question.points < math.inf:
            raise ValueError(f"student {student.id}, question {question.id}: value or points are out of range")
        try:
            unit(question.unit)
        except InputError:
            raise ValueError(f"student {student.id}, question {question.id}: no unit '{question.unit}'") from None


def _cause(error: Exception) -> str:
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        return f"{'.'.join(map(str, first['loc'])) or 'top level'}: {first['msg']}"
    return str(error)
