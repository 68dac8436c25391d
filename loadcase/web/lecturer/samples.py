"""A sample of a sheet, drawn as `build` would draw it. It is no student's."""

import io
import secrets
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from generator.exam.issued import Page
from generator.exam.setting.edition import Choices
from generator.exam.setting.source import Source
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.key.model import Student
from loadcase.web.lecturer.catalogue import DRAWING

if TYPE_CHECKING:
    from generator.exam.setting.exam import Exam
    from generator.exercise.variants.compose import Composer

_SAMPLE = Text("Sample", "Muster")


def _drawn(source: Source, seed: int) -> "tuple[Exam, Student, list[Composer]]":
    from generator.exam.issuing import composers_for
    from generator.exam.setting.dealing import deal, key_problems
    from generator.exam.setting.exam import load_exam

    exam = load_exam(source)
    dealt, language = deal(exam, f"sample {seed}"), exam.file.language
    problems = key_problems(exam, dealt.variants, language)
    student = Student("0", _SAMPLE(language), dealt.code, "sample", language, problems, token="sample")
    return exam, student, composers_for(student, dealt.variants)


def try_out(source: Source, text: str) -> None:
    """Raises `InputError` unless the exam file works with this text. Its paths need the trial to lie beside it."""
    trial = source.path.with_name(f".{secrets.token_hex(6)}.trial")
    try:
        write_file(trial, text)
        with DRAWING:
            _drawn(replace(source, path=trial), 1)
    except InputError as error:
        raise InputError(str(error).replace(trial.name, source.path.name)) from None
    finally:
        trial.unlink(missing_ok=True)


def fixed_choices(source: Source) -> dict[int, Choices]:
    """By the index of a problem, what the exam takes for everybody. Nothing if the file has a fault."""
    from generator.exam.setting.exam import load_exam

    with suppress(InputError), DRAWING:
        return {index: next(iter(each.fixed.values()), {}) for index, each in enumerate(load_exam(source).problems)}
    return {}


def as_page(source: Source, seed: int) -> Page:
    from generator.exam.printing import documents

    with DRAWING:
        return documents.page(*_drawn(source, seed))


def as_pdf(source: Source, seed: int) -> bytes:
    """The sheet, followed by its solution."""
    import pikepdf

    from generator.exam.printing import documents
    from generator.exam.printing.binding import followed_by
    from generator.exam.setting.cells import cells_for
    from generator.render.pdf import pdf

    with DRAWING:
        exam = (drawn := _drawn(source, seed))[0]
        sheet = pdf(documents.sheet(*drawn, cells_for(exam) if exam.file.scan else 0), "typst", exam.layouts)
        with pikepdf.open(io.BytesIO(pdf(documents.solution(*drawn), "typst", exam.layouts))) as solution:
            return followed_by(sheet, solution)
