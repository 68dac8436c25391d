"""Which version of the catalogue a build uses, when the folder was built by another release."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from generator.catalogue.finding import COPIES_FOLDER, is_shipped, load_template, template_paths
from generator.catalogue.release import release
from generator.exam.record import Record, edited_files, read_record
from generator.exam.setting.changes import changed_parts, fingerprint, source_hashes
from generator.exam.setting.edition import Choices, Edition, Pool, Precedent
from generator.exam.setting.exam import Exam, load_exam
from generator.exam.setting.source import Source
from grader.base.errors import InputError
from grader.key.model import Key

_UNRECORDED = "unrecorded"
_FIRST_CATALOGUE = Path(__file__).parent / "setting" / "first_catalogue.json"
"""Folders of the first release have no record, and one hash for all their exercises. This table of that release's
catalogue tells an edit of the instructor's from one of ours. It never changes."""


@dataclass(frozen=True)
class Basis:
    """What a build starts from."""

    exam: Exam
    edition: Edition = field(default_factory=Edition)
    changes: dict[str, str] = field(default_factory=dict)  # since the key was built, with words for each
    earlier_releases: tuple[str, ...] = ()  # of the sheets that stay
    uncopied: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    adopted: bool = False

    @property
    def is_upgraded(self) -> bool:
        return bool(self.earlier_releases or self.uncopied)


def fresh_basis(source: Source, before: Key | None) -> Basis:
    exam = load_exam(source)
    return Basis(exam, changes=changed_parts(before.fingerprint, fingerprint(exam)) if before else {})


def kept_basis(source: Source, folder: Path, before: Key) -> Basis:
    """The exam as it was built, as far as the folder tells."""
    record = read_record(folder, before.fingerprint)
    basis = _recorded(source, folder, before, record) if record else _unrecorded(source, before)
    if basis.changes:
        return basis
    precedents = _precedents(before, with_points=True) if basis.is_upgraded or basis.adopted else {}
    edition = replace(basis.edition, precedents=precedents, choices=_issued_choices(before))
    return replace(basis, exam=load_exam(source, edition), edition=edition)


def varied(basis: Basis) -> Basis:
    """For an exam that has too few different sheets while everybody gets the same choices of difficulty."""
    edition = replace(basis.edition, varied=True)
    fixed = (f"{name} in {each}" for p in basis.exam.problems for each, names in p.fixed.items() for name in names)
    notice = (
        f"There are too few different sheets of equal difficulty, so these choices vary too: {', '.join(fixed)}. The "
        "sheets may then differ in their questions and their work. To avoid that, add a problem with numbers."
    )
    return replace(basis, exam=load_exam(basis.exam.source, edition), edition=edition, notices=(*basis.notices, notice))


def adopting_basis(source: Source, folder: Path, before: Key) -> Basis:
    """Today's version of each exercise that can still set the issued variants."""
    record = read_record(folder, before.fingerprint)
    kept = record.edition(folder) if record else _first_edition()
    mended = _mended(kept.copies)
    edition = Edition({name: copy for name, copy in kept.copies.items() if name not in mended}, kept.pools)
    if "problems" not in changed_parts(before.fingerprint, fingerprint(load_exam(source, edition))):
        edition = replace(edition, precedents=_precedents(before, with_points=False), choices=_issued_choices(before))
    unfit = _unfit(load_exam(source, edition), before, mended)
    edition = replace(edition, copies=edition.copies | {name: kept.copies[name] for name in unfit})
    exam = load_exam(source, edition)
    changes = changed_parts(before.fingerprint, fingerprint(exam))
    if not record or record.uncopied or _earlier_releases(record):
        changes["release"] = "the release"
    notices = [f"Adopted today's version of {name}." for name in mended if name not in unfit]
    notices += [
        f"Today's version of {name} has other givens or questions, so the sheets keep the one that they were built "
        "from. To use it, draw new variants with --force."
        for name in unfit
    ]
    adopted = bool(mended or "release" in changes or (record and record.adopted))
    return Basis(exam, edition, changes, notices=tuple(notices), adopted=adopted)


def _recorded(source: Source, folder: Path, before: Key, record: Record) -> Basis:
    edition = record.edition(folder)
    try:
        exam = load_exam(source, edition)
    except InputError as error:
        if COPIES_FOLDER not in str(error):
            raise
        raise InputError(
            f"{error} This is the folder's copy of a catalogue exercise. Restore {folder / COPIES_FOLDER} from a "
            "backup, or adopt today's version with --keep-variants."
        ) from None
    notices = []
    if mended := _mended(edition.copies):
        notices.append(
            f"The catalogue has a mended version of {', '.join(mended)}. All sheets keep to the version in this "
            "folder. --keep-variants adopts the mended one, unless it has other givens."
        )
    notices += _uncopied_notice(record.uncopied)
    changes = changed_parts(before.fingerprint, fingerprint(exam))
    if "templates" in changes and (edited := edited_files(folder, exam)):
        changes["templates"] += f": {', '.join(map(str, edited))}; as built, they are in {folder / COPIES_FOLDER}"
    return Basis(exam, edition, changes, _earlier_releases(record), record.uncopied, tuple(notices), record.adopted)


def _unrecorded(source: Source, before: Key) -> Basis:
    first = {name: entry["sources"] for name, entry in _first_catalogue().items()}
    edition = _first_edition()
    exam = load_exam(source, edition)
    if changes := changed_parts(before.fingerprint, fingerprint(exam, first)):
        today = fresh_basis(source, before)  # the record of a later release may have been deleted
        return replace(today, changes=changes if today.changes else {}, earlier_releases=(_UNRECORDED,))
    used = {
        sampler.template.name: sampler.template.summary.path
        for problem in exam.problems
        for sampler in problem.samplers
        if sampler.template.name in problem.shipped
    }
    issued = {problem.template for student in before.students for problem in student.problems}
    uncopied = tuple(
        sorted(name for name in issued & used.keys() & first.keys() if source_hashes(used[name]) != first[name])
    )
    notice = "This folder has no copy of the exercises that it was built from, so new sheets use today's catalogue."
    notices = [notice, *_uncopied_notice(uncopied)] if used else []
    return Basis(exam, edition, {}, (_UNRECORDED,), uncopied, tuple(notices))


def _uncopied_notice(names: tuple[str, ...]) -> list[str]:
    if not names:
        return []
    return [
        f"The catalogue has a mended version of {', '.join(names)}. The sheets that were issued before it stay as they "
        "are. --keep-variants adopts it for them too, unless it has other givens."
    ]


def _earlier_releases(record: Record) -> tuple[str, ...]:
    return tuple(sorted({record.release, *record.earlier_releases} - {release()}))


def _mended(copies: dict[str, Path]) -> list[str]:
    today = {name: path for name, path in template_paths().items() if name in copies and is_shipped(path)}
    return sorted(name for name, path in today.items() if source_hashes(path) != source_hashes(copies[name]))


def _unfit(exam: Exam, before: Key, names: Iterable[str]) -> list[str]:
    """Those of the exercises that cannot set a variant that was issued."""
    open_, unfit = set(names), []
    for student in before.students:
        for problem, issued in zip(exam.problems, student.problems, strict=False):
            bases = (each.template.summary.base for each in problem.samplers if each.template.name == issued.template)
            name = load_template(base).name if (base := next(bases, None)) else issued.template
            try:
                if name in open_:
                    problem.restore(issued)
            except InputError:
                open_.remove(name)
                unfit.append(name)
    return sorted(unfit)


def _precedents(before: Key, *, with_points: bool) -> dict[int, tuple[Precedent, ...]]:
    found: dict[int, dict[Precedent, None]] = {}
    for student in before.students:
        for number, problem in enumerate(student.problems, 1):
            names = tuple(question.name for question in problem.results)
            points = tuple(question.points for question in problem.results) if with_points else None
            found.setdefault(number, {})[Precedent(problem.template, names, points)] = None
    return {number: tuple(each) for number, each in found.items()}


def _issued_choices(before: Key) -> dict[tuple[int, str], Choices]:
    found: dict[tuple[int, str], Choices] = {}
    for student in before.students:
        for number, problem in enumerate(student.problems, 1):
            choices = found.setdefault((number, problem.template), {})
            for name, label in problem.choices.items():
                choices[name] = tuple(sorted({*choices.get(name, ()), label}))
    return found


def _first_catalogue() -> dict[str, dict]:
    return dict(json.loads(_FIRST_CATALOGUE.read_bytes()))


def _first_edition() -> Edition:
    pools: dict[Pool, tuple[str, ...]] = {}
    for name, entry in _first_catalogue().items():
        for level in (None, *entry["levels"]):
            for symbolic in {False, entry["symbolic"]}:
                pool = Pool(entry["topic"], level, symbolic)
                pools[pool] = (*pools.get(pool, ()), name)
    return Edition(pools=pools)
