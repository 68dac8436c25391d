"""key.json: writing the key, and reading it back in any format that was ever written."""

import json
import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec

from grader.base.bulk import collector_paused
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.textfile import read_bytes, read_text
from grader.base.units import unit
from grader.key.model import FORMAT, Key, Student

KEY_FILE = "key.json"


@collector_paused()
def save_key(key: Key, path: Path) -> None:
    """Write a line per student, without defaults. The same key always gives the same bytes."""
    from pydantic import TypeAdapter

    head = TypeAdapter(Key).dump_python(
        replace(key, students=()), mode="json", exclude_defaults=True, exclude={"students"}
    )
    opening = json.dumps({"format": FORMAT, **head}, ensure_ascii=False).removesuffix("}").encode()
    student = TypeAdapter(Student)
    lines = b",\n".join(student.dump_json(each, exclude_defaults=True) for each in key.students)
    content = opening + b', "students": [\n' + lines + b"\n]}\n"
    try:
        _parse(content)  # a key that cannot be read again must never replace one that can
    except ValueError as error:
        raise InputError(f"{path}: not written, as the key is faulty ({error}). Run `check`.") from error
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
            f"{path}: the key is damaged ({error}). Restore it from a backup, "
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
        key = _decoded(content)
    if key.format != FORMAT:
        raise ValueError(f"there is no format {key.format}")
    for id_, count in Counter(student.id for student in key.students).items():
        if count > 1:
            raise ValueError(f"student {id_} is in it {count} times")
    for student in key.students:
        _check(student)
    return key


def _decoded(content: bytes) -> Key:
    """msgspec is much the quicker. pydantic forgives more in a key that was edited, and names a fault's place."""
    with suppress(msgspec.DecodeError):
        return msgspec.json.decode(content, type=Key)
    from pydantic import TypeAdapter, ValidationError

    try:
        return TypeAdapter(Key).validate_json(content)
    except ValidationError as error:
        first = error.errors()[0]
        raise ValueError(f"{'.'.join(map(str, first['loc'])) or 'top level'}: {first['msg']}") from None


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
