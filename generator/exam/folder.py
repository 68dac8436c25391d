"""Changing an exam's folder so that, whenever the build stops, the key agrees with the sheets."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from generator.catalogue.finding import COPIES_FOLDER
from generator.exam.issued import HAND_IN_FILE
from grader.base.errors import InputError
from grader.key.file import KEY_FILE
from grader.marking.overrides import OVERRIDES_FILE

PRINT_FILE = "print.pdf"
ENGINE_FILE = ".engine"
_SHEETS = ("sheets", "solutions", "pages", "tex/sheets", "tex/solutions")
_BUILT = (ENGINE_FILE, *_SHEETS, PRINT_FILE, HAND_IN_FILE, COPIES_FOLDER)
_STAGE = ".building-"


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A folder for new files until all are there. What an interrupted build left is cleared away."""
    is_new = not folder.exists()
    with _explained(folder):
        folder.mkdir(parents=True, exist_ok=True)
        for stale in folder.glob(f"{_STAGE}*"):
            shutil.rmtree(stale, ignore_errors=True)
        stage = Path(tempfile.mkdtemp(prefix=_STAGE, dir=folder))
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        if is_new and not any(folder.iterdir()):
            folder.rmdir()


def install(stage: Path, folder: Path) -> None:
    """Move the staged files into place, the key after the sheets.

    The engine's file comes last: a folder without it has all its sheets printed again from its key.
    """
    files = [Path(root, name) for root, _, names in os.walk(stage) for name in names]
    for file in sorted(files, key=lambda each: (each == stage / ENGINE_FILE, each == stage / KEY_FILE)):
        target = folder / file.relative_to(stage)
        with _explained(target):
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(file, target)


def back_up(folder: Path) -> Path:
    """Move the sheets aside and copy the key there, with the overrides that were made for it."""
    backup = next(path for number in count(1) if not (path := folder / f"backup-{number}").exists())
    with _explained(folder):
        backup.mkdir()
        shutil.copy2(folder / KEY_FILE, backup)
        if (folder / OVERRIDES_FILE).is_file():
            shutil.copy2(folder / OVERRIDES_FILE, backup)
        for name in _BUILT:
            if (folder / name).exists():
                (backup / name).parent.mkdir(exist_ok=True)
                os.replace(folder / name, backup / name)
    return backup


@contextmanager
def _explained(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{place}: cannot be written ({error.strerror or error}). Close what is open there, or name another folder."
        ) from error
