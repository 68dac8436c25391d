"""Noticing that students would get the numbers of another exam again, as in a resit made from a copy."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from generator.exam.setting.changes import seed_part
from generator.exam.setting.exam import Exam
from generator.exam.setting.file import ExamFile, ProblemEntry
from grader.base.errors import InputError
from grader.base.files import is_same_file
from grader.base.textfile import read_bytes
from grader.base.tomlfile import SMALL_FILE, read_toml
from grader.key.file import KEY_FILE, load_key
from grader.key.ids import normal_id
from grader.key.model import Key

_REMEDY = "For other numbers, give this exam a seed of its own and build with --force."


def about_repeats(exam: Exam, key: Key, folder: Path) -> list[str]:
    """Looks at the built exams and exam files that lie beside this one's folder and file."""
    notices = [*_built_beside(exam, key, folder)] or [*_files_beside(exam)]
    if "seed" not in exam.file.model_fields_set:
        notices.append(
            f"{exam.path} has no seed, so a copy of it, such as a resit, gives each student the same numbers again, "
            'and anybody can compute them. Add seed = "some words of your own" and build with --force.'
        )
    return notices


def _built_beside(exam: Exam, key: Key, folder: Path) -> Iterator[str]:
    places = {folder.resolve().parent, exam.path.resolve().parent}
    names = {problem.template.encode() for student in key.students for problem in student.problems}
    for path in sorted({path for place in places for path in (place / KEY_FILE, *place.glob(f"*/{KEY_FILE}"))}):
        if is_same_file(path, folder / KEY_FILE):
            continue
        with suppress(InputError):
            data = read_bytes(path)
            if seed_part(key.fingerprint).encode() in data and any(name in data for name in names):  # saves loading
                repeated = _repeated(key, load_key(path))
                if students := len({id_ for id_, _ in repeated}):
                    yield (
                        f"{path.parent} was built with the same seed: {students} of {len(key.students)} sheets have "
                        f"the same numbers as there in {_problems({number for _, number in repeated})}. {_REMEDY}"
                    )


def _repeated(key: Key, other: Key) -> list[tuple[str, int]]:
    """Students and the numbers of their problems."""
    earlier = {normal_id(student.id): student.problems for student in other.students}
    return [
        (student.id, number)
        for student in key.students
        for number, (a, b) in enumerate(zip(student.problems, earlier.get(normal_id(student.id), ()), strict=False), 1)
        if (a.template, a.given, a.choices) == (b.template, b.given, b.choices)
    ]


def _files_beside(exam: Exam) -> Iterator[str]:
    for path in sorted(exam.path.parent.glob("*.toml")):
        with suppress(InputError):
            other = read_toml(path, ExamFile, SMALL_FILE)
            if is_same_file(path, exam.path) or str(other.seed) != str(exam.file.seed):
                continue
            pairs = enumerate(zip(exam.file.problems, other.problems, strict=False), 1)
            if same := {number for number, (ours, theirs) in pairs if _drawn_from(ours) == _drawn_from(theirs)}:
                yield (
                    f"{path} has the same seed, so whoever sits both exams gets the same numbers in "
                    f"{_problems(same)}. {_REMEDY}"
                )


def _drawn_from(entry: ProblemEntry) -> object:
    return entry.template, entry.topic, entry.level, entry.symbolic


def _problems(numbers: set[int]) -> str:
    return f"problem{'s' * (len(numbers) > 1)} {', '.join(map(str, sorted(numbers)))}"
