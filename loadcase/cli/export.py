"""`loadcase export`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from loadcase.cli.common import note


class Platform(StrEnum):
    moodle = "moodle"
    qti = "qti"


def command(
    exam_file: Annotated[Path, typer.Argument(metavar="EXAM.toml", help="An exam file; it needs no roster.")],
    to: Annotated[Platform, typer.Option(help="Moodle XML, or a QTI 1.2 zip for Canvas.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The question bank to write.")],
    variants: Annotated[int, typer.Option(min=1, help="How many variants of each problem.")] = 20,
) -> None:
    """Write a question bank for Moodle or Canvas."""
    from generator.exam.notices import about_fixed_choices
    from generator.exam.setting.exam import load_exam
    from generator.export.bank import bank_key, draw_bank
    from generator.export.moodle import moodle_xml
    from generator.export.qti import qti_zip
    from grader.base.errors import InputError
    from grader.base.files import refuse_overwriting, write_file
    from grader.key.file import KEY_FILE, load_key, save_key

    exam = load_exam(exam_file)
    key_file = out.parent / f"{out.stem}-key" / KEY_FILE
    has_key = to is Platform.moodle and key_file.resolve().exists()
    refuse_overwriting([out], [*exam.inputs(), key_file])
    earlier = load_key(key_file.resolve()) if has_key else None
    if earlier and earlier.fingerprint:
        raise InputError(f"{key_file}: is the key of a built exam, and would be overwritten. Give --out another name.")
    bank = draw_bank(exam, variants)
    content = moodle_xml(bank) if to is Platform.moodle else qti_zip(bank)
    if to is Platform.moodle:
        save_key(bank_key(bank, earlier), key_file)
    write_file(out, content)
    for notice in about_fixed_choices(exam):
        note(f"Note: {notice}")
    for warning in bank.warnings:
        note(f"Warning: {warning}")
    typer.echo(f"Wrote {sum(map(len, bank.problems.values()))} variants to {out} ({len(content) / 1e6:.1f} MB).")
    if to is Platform.moodle:
        typer.echo(f"For follow-through, mark the quiz's Responses report: loadcase grade {key_file.parent} REPORT.csv")
