"""Changing many files of an exam's folder: all of them or none, and by one build at a time.

.lock                       held by the system for the build that runs, and so free once that has ended in any way
.building-X/new/            the new files, until all are there
.building-X/old/            what they replace
.building-X/backup/         becomes backup-N/
.building-X/journal.json    is there while files are moved

The key is moved last, and that completes a build. Until then the journal tells how to put everything back: at once
after an error, and at the start of the next build after a kill.
"""

import json
import os
import secrets
import shutil
import sys
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from grader.base.errors import InputError
from grader.base.files import write_file
from grader.key.file import KEY_FILE

_LOCK, _STAGE, _JOURNAL = ".lock", ".building-", "journal.json"


@contextmanager
def explained(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{place}: cannot be written ({error.strerror or error}). Close what is open there, or name another folder."
        ) from error


def files_in(folder: Path) -> list[str]:
    """At any depth, by their names from the folder."""
    found = ((Path(root).relative_to(folder).as_posix(), names) for root, _, names in os.walk(folder))
    return sorted(f"{root}/{name}".removeprefix("./") for root, names in found for name in names)


def checksum(path: Path) -> str:
    data = path.read_bytes()
    return f"{len(data)}-{zlib.crc32(data):08x}"


@contextmanager
def held(folder: Path) -> Iterator[list[str]]:
    """Have the folder alone, with what a killed build left undone. Gives notices."""
    with explained(folder):
        made = [path for path in (folder, *folder.parents) if not path.exists()]
        descriptor = _lock(folder)
    try:
        undone = [Stage(path).close() for path in folder.glob(f"{_STAGE}*")]
        yield ["An earlier build was stopped halfway, and has been undone."] if any(undone) else []
    finally:
        _unlock(folder, descriptor)
        for path in made:
            with suppress(OSError):
                path.rmdir()


def refuse_halfway(folder: Path) -> None:
    """Before marking: the key of such a folder may have lost its decisions, or belong to other sheets."""
    if any(Stage(path).is_halfway for path in folder.glob(f"{_STAGE}*")):
        raise InputError(
            f"{folder}: a build is replacing files here, or was stopped halfway. Let it end, or build again, "
            "which first puts the earlier files back."
        )


def _lock(folder: Path) -> int:
    for attempts_left in range(5, -1, -1):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            descriptor = os.open(folder / _LOCK, os.O_RDWR | os.O_CREAT, 0o666)
        except PermissionError:
            if not (folder / _LOCK).exists():
                raise
            descriptor = os.open(folder / _LOCK, os.O_RDONLY)  # a colleague's
        if not _take(descriptor):
            os.close(descriptor)
            raise InputError(f"{folder}: another build is writing here. Wait until it has ended, then build again.")
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), os.stat(folder / _LOCK)):
                break
        if attempts_left:  # without any, the drive does not number its files
            os.close(descriptor)  # the build before has removed this file meanwhile
    return descriptor


def _take(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        pass  # a network drive without locks is no reason not to build
    return True


def _unlock(folder: Path, descriptor: int) -> None:
    """Windows removes no file that is open. Elsewhere the file must go while it is still held."""
    if sys.platform == "win32":
        os.close(descriptor)
    with suppress(OSError):
        (folder / _LOCK).unlink()
    if sys.platform != "win32":
        os.close(descriptor)


@contextmanager
def staging(folder: Path) -> Iterator["Stage"]:
    # Not mkdtemp: on Windows its folder is the owner's alone, and files keep that when they are moved out.
    stage = Stage(folder / f"{_STAGE}{secrets.token_hex(4)}")
    try:
        with explained(folder):
            stage.new.mkdir(parents=True)
        yield stage
    finally:
        stage.close()


class Stage:
    def __init__(self, path: Path) -> None:
        self._path, self._folder = path, path.parent
        self.new, self._old, self._backup = path / "new", path / "old", path / "backup"

    def install(self, new: Mapping[str, str], removed: Sequence[str], saved: Sequence[str], backup: str) -> None:
        """Move in the ``new`` files, given with their checksums. The ``saved`` ones are kept in ``backup``."""
        replaced = [name for name in new if os.path.lexists(self._folder / name)]
        for name in (*replaced, *removed):
            self._keep(name, self._old, link=True)
        for name in saved:
            self._keep(name, self._backup, link=os.path.lexists(self._old / name))
        journal = {"new": new, "replaced": replaced, "backup": backup if saved else None}
        write_file(self._path / _JOURNAL, json.dumps(journal), durable=True)
        if saved:
            with explained(self._folder / backup):
                os.replace(self._backup, self._folder / backup)
        for name in removed:
            with explained(self._folder / name):
                (self._folder / name).unlink()
        for name in sorted(new, key=lambda name: (name == KEY_FILE, "/" not in name)):
            with explained(self._folder / name):
                (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
                os.replace(self.new / name, self._folder / name)
        self._prune(removed)

    def _keep(self, name: str, place: Path, link: bool) -> None:
        """The file stays where it is, so a server that reads it never finds it missing."""
        source, target = self._folder / name, place / name
        with explained(source):
            target.parent.mkdir(parents=True, exist_ok=True)
            if link and sys.platform != "win32" and not source.is_symlink():  # Windows would lock the link as well
                with suppress(OSError):
                    return os.link(source, target)
            shutil.copy2(source, target, follow_symlinks=False)

    @property
    def is_halfway(self) -> bool:
        return (self._path / _JOURNAL).exists() and (self.new / KEY_FILE).exists()

    def close(self) -> bool:
        """Clear the stage away. Returns whether an installation had to be undone."""
        is_halfway = self.is_halfway
        try:
            if is_halfway:
                self._undo()
            (self._path / _JOURNAL).unlink(missing_ok=True)
        except NotADirectoryError:
            pass  # a file with a stage's name is not ours
        except (OSError, ValueError, LookupError) as error:
            raise InputError(
                f"{self._folder}: a build stopped halfway and cannot be undone yet ({error}). Close what is open "
                f"there and build again before you use the sheets. The earlier files are in {self._old}."
            ) from error
        shutil.rmtree(self._path, ignore_errors=True)
        return is_halfway

    def _undo(self) -> None:
        """May itself be stopped and run again. What somebody has changed since the kill stays."""
        journal = json.loads((self._path / _JOURNAL).read_bytes())
        new, replaced, old = journal["new"], set(journal["replaced"]), set(files_in(self._old))
        inside = {name for name in new if not Path(name).anchor and ".." not in Path(name).parts}
        for name in sorted(inside | old):
            target = self._folder / name
            is_new = not (self.new / name).exists() and target.is_file() and checksum(target) == new.get(name)
            if name in old and (is_new or not os.path.lexists(target)):
                target.parent.mkdir(parents=True, exist_ok=True)
                os.replace(self._old / name, target)
            elif is_new and name not in replaced:
                target.unlink()
        if journal["backup"] and not self._backup.exists():
            with suppress(FileNotFoundError):
                os.replace(self._folder / Path(journal["backup"]).name, self._backup)
        self._prune(sorted(inside))

    def _prune(self, names: Sequence[str]) -> None:
        """Remove those of the files' folders that are empty."""
        for parent in sorted({parent for name in names for parent in Path(name).parents[:-1]}, reverse=True):
            with suppress(OSError):
                (self._folder / parent).rmdir()
