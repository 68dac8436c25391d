"""Taking in scanned files and examining their pages. What a killed run has done is not done again."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from pathlib import Path

from generator.exam.workers import Workers
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.scanning.boxes import BOXES_FILE
from grader.scanning.examined import Examined
from grader.scanning.shelf import Shelf
from loadcase.paper.store import ScanFile, ScanStore

_FOREIGN = ("other-exam", "other-sheet")
_SUFFIXES = (".pdf", ".tif", ".tiff", ".jpg", ".jpeg", ".png", ".heic")

_Order = tuple[ScanFile, int, Path, Path]
"""A file, the index of a page, the file's copy, and where the page's picture goes."""


def take_in(store: ScanStore, paths: Sequence[Path]) -> list[tuple[Path, ScanFile]]:
    """A folder stands for the scans in it. If one file cannot be read, none is taken."""
    from grader.scanning.page import close_files, count_pages

    paths = [each for path in paths for each in (_scans_in(path) if path.is_dir() else [path])]
    try:
        counts = [count_pages(path, str(path)) for path in paths]
    finally:
        close_files()
    return [(path, store.add_file(path, _name(path), count)) for path, count in zip(paths, counts, strict=True)]


def _name(path: Path) -> str:
    return path.name.encode(errors="replace").decode()


def _scans_in(folder: Path) -> list[Path]:
    found = [path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES and not path.name.startswith(".")]
    if not found:
        raise InputError(
            f"{folder}: holds no PDF, TIFF, JPEG or PNG file. Name the scans, or the folder that has them."
        )
    return sorted(found)


def examine_all(
    store: ScanStore,
    exam: Path,
    known_ids: Sequence[str],
    progress: Callable[[int, int], None],
    jobs: int | None = None,
) -> None:
    """Every page that has not been examined yet, or that was foreign to the folder as it was then."""
    foreign = [page for page in store.pages().values() if page.examined.finding in _FOREIGN and not page.placing]
    shelf = Shelf(exam) if foreign else None
    again = {(page.file, page.index): page.number for page in foreign if shelf and shelf.find(page.examined.sheet)}
    due = [*store.unexamined(), *again]
    for file in {file for file, _ in due}:
        if not store.original(file).is_file():
            raise InputError(f"{store.original(file)}: this copy of {file.name} is gone. Give that file again.")
    orders = [(file, at, store.original(file), store.picture(f"{file.digest[:16]}-{at + 1}.jpg")) for file, at in due]
    with Workers(len(orders), jobs) as workers:
        for done, page in enumerate(workers.map(partial(_examined, exam, tuple(known_ids)), orders), 1):
            if page[:2] in again:
                store.place(again[page[:2]], "", "", "", *page[2:])
            else:
                store.add_page(*page)
            progress(done, len(orders))


def _examined(
    exam: Path, known_ids: tuple[str, ...], orders: Sequence[_Order]
) -> list[tuple[ScanFile, int, Examined, str]]:
    from grader.scanning.page import close_files, examine

    pages, shelf = [], _shelf(exam, known_ids, (exam / BOXES_FILE).stat().st_mtime_ns)
    try:
        for file, index, original, picture in orders:
            examined, jpeg = examine(original, index, shelf)
            if jpeg:
                write_file(picture, jpeg, durable=True)
            pages.append((file, index, examined, picture.name if jpeg else ""))
    finally:
        close_files()
    return pages


@lru_cache(maxsize=1)
def _shelf(exam: Path, known_ids: tuple[str, ...], stamp: int) -> Shelf:
    return Shelf(exam, known_ids)
