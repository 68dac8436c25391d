"""Filling the report's layout."""

import json
import math
import statistics
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from pickle import UnpicklingError

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from jinja2.bccache import Bucket, BytecodeCache, FileSystemBytecodeCache

from grader.base.bulk import collector_paused
from grader.base.text import Text
from grader.key.ids import problem_digest
from grader.kinds import key_text
from grader.marking.matching import label
from grader.marking.results import VERDICTS, Results, local, local_grade
from grader.reading.numerals import DECIMAL_MARK
from grader.report.lookalikes import find_lookalikes
from grader.report.moves import Move
from grader.report.statistics import common_mistakes, histogram, question_statistics


class _Compiled(BytecodeCache):
    """Keeps the compiled layout in the user's own temporary folder, if that can be written. Compiling is slow."""

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, RuntimeError, EOFError, UnpicklingError):
            FileSystemBytecodeCache().load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        with suppress(OSError, RuntimeError):
            FileSystemBytecodeCache().dump_bytecode(bucket)


@cache
def _environment() -> Environment:
    loader = FileSystemLoader(Path(__file__).parent)
    made = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    made.bytecode_cache = _Compiled()
    return made


def _number(language: str, value: float, decimals: int = 2, fixed: bool = False) -> str:
    digits = f"{value:.{decimals}f}".replace(".", DECIMAL_MARK(language)) if fixed else local(value, language, decimals)
    return digits.replace("-", "−")


def report_html(
    results: Results, moves: Sequence[Move] | None = None, language: str | None = None, back: str = ""
) -> str:
    """The page has no scripts and no style attributes, only one style element, so it suits a strict CSP.

    ``moves`` is None if there was no earlier marking. The language is the exam's unless one is given.
    ``back`` is the address of the page that it was opened from.
    """
    language = language or results.key.language
    present = results.handed_in
    percents = [student.percent for student in present if not student.pending]
    grades = Counter(student.grade for student in present)
    with collector_paused():
        return (
            _environment()
            .get_template("report.html.j2")
            .render(
                key=results.key,
                language=language,
                results=results,
                present=present,
                mean=statistics.fmean(percents) if percents else None,
                median=statistics.median(percents) if percents else None,
                histogram=histogram(results),
                grades=[(step, grades[step.grade]) for step in results.key.grade_scale],
                questions=question_statistics(results),
                mistakes=common_mistakes(results),
                review=results.doubtful,
                waiting=Counter(item.mark.waits_for for item in results.review),
                lookalikes=find_lookalikes(results),
                moves=moves,
                back=back,
                toml=lambda text: json.dumps(text, ensure_ascii=False),
                problem_digest=problem_digest,
                verdicts={name: words(language) for name, words in VERDICTS.items()},
                t=lambda en, de, **others: Text(en, de, **others)(language),
                number=partial(_number, language),
                percent=lambda value: f"{math.floor(value + 0.5)}\N{NO-BREAK SPACE}%",
                grade=lambda text: local_grade(text, language),
                key_text=key_text,
                label=label,
            )
        )
