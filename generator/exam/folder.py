"""Which files in an exam's folder are the build's, and putting new ones in their place."""

import json
from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from generator.catalogue.finding import COPIES_FOLDER
from generator.exam.issued import HAND_IN_FILE
from generator.exam.issuing import files_of
from generator.exam.staging import Stage, checksum, explained, files_in
from grader.base.errors import InputError
from grader.base.files import refuse_overwriting, write_file
from grader.key.file import KEY_FILE
from grader.key.model import Key
from grader.marking.overrides import OVERRIDES_FILE
from grader.tables.blank import ANSWERS_FILE

PRINT_FILE = "print.pdf"
ENGINE_FILE = ".engine"
_LIST_FILE = ".written"  # a checksum by name. Without it, the key tells the names
_WHOLE_CLASS = (KEY_FILE, PRINT_FILE, ENGINE_FILE, HAND_IN_FILE, _LIST_FILE)
_PER_STUDENT = ("sheets/*.pdf", "solutions/*.pdf", "pages/*.json", "tex/sheets/*.tex", "tex/solutions/*.tex")
_TEX_IMAGES = "tex/*/image-" + "[0-9a-f]" * 12 + ".*"


class Folder:
    """An exam's folder as a build finds it. Files go by their names in it, written with slashes.

    ``before`` is its key, if that can be read. With ``force``, what is in the way goes to a backup.
    """

    def __init__(self, path: Path, before: Key | None, inputs: Collection[Path], force: bool) -> None:
        self._path, self._inputs, self._force = path, inputs, force
        self._has_key = (path / KEY_FILE).exists()
        self._listed = _read_list(path)
        self._built = self._built_files(before) if self._has_key or force else set()

    def _built_files(self, before: Key | None) -> set[str]:
        names = set(self._listed)
        if self._has_key:
            paths = [*self._path.glob(_TEX_IMAGES)]
            if before:
                paths += [p for each in before.students for p in files_of(each, self._path, tex=True, pages=True)]
            elif not names:
                paths += [path for pattern in _PER_STUDENT for path in self._path.glob(pattern)]
            names.update(_WHOLE_CLASS, (path.relative_to(self._path).as_posix() for path in paths))
            names.update(f"{COPIES_FOLDER}/{name}" for name in files_in(self._path / COPIES_FOLDER))
        return {name for name in names if (self._path / name).is_file()}

    def in_the_way(self, names: Iterable[str]) -> list[str]:
        """Those of the names that somebody else's files have. Refuses unless these may go to a backup."""
        taken = [name for name in names if (self._path / name).exists()]
        refuse_overwriting((self._path / name for name in taken), self._inputs)
        others = [name for name in taken if name not in self._built and not (name == ANSWERS_FILE and self._has_key)]
        for name in others:
            if (self._path / name).is_dir():
                raise InputError(f"{self._path / name}: is a folder, where the build writes a file. Move it away.")
        if others and not self._force:
            more = f" (and {len(others) - 1} more)" if others[1:] else ""
            cause = "no build of this exam wrote it" if self._has_key else f"the folder has no {KEY_FILE}"
            remedy = (
                "Move it away."
                if self._has_key
                else f"If sheets were handed out, restore their {KEY_FILE}. Otherwise build into another folder, "
                "or add --force, which keeps a backup."
            )
            raise InputError(
                f"{self._path / others[0]}{more}: would be lost, as {cause}. Nothing is replaced. {remedy}"
            )
        return others

    def install(self, stage: Stage, *, afresh: bool, keep: Collection[str] = ()) -> list[str]:
        """Put the staged files in place, and return notices. With ``afresh``, all earlier ones go to a backup.

        Those to ``keep`` go there in any case.
        """
        with explained(self._path):
            new = {name: checksum(stage.new / name) for name in files_in(stage.new)}
            others = self.in_the_way(new)
            earlier = self._built if afresh else set()
            edited = [] if afresh else [name for name in new if name in self._built and self._is_edited(name)]
        refuse_overwriting((self._path / name for name in earlier), self._inputs)
        listed = {name: sum_ for name, sum_ in self._listed.items() if name not in earlier} | new
        listed = {name: listed[name] for name in sorted(listed) if name not in (KEY_FILE, ANSWERS_FILE)}
        write_file(stage.new / _LIST_FILE, json.dumps({"format": 1, "files": listed}, indent=0) + "\n")
        new[_LIST_FILE] = checksum(stage.new / _LIST_FILE)
        saved = {*earlier, *others, *edited, *(name for name in keep if (self._path / name).is_file())}
        if KEY_FILE in saved and (self._path / OVERRIDES_FILE).is_file():
            saved.add(OVERRIDES_FILE)
        backup = next(path for number in count(1) if not (path := self._path / f"backup-{number}").exists())
        stage.install(new, removed=sorted(earlier - new.keys()), saved=sorted(saved), backup=backup.name)
        notices = [f"The earlier {'key and ' * self._has_key}sheets are in {backup}."] if earlier else []
        if keep and not earlier:
            notices.append(f"Some boxes have moved. The earlier sheets can still be scanned while you keep {backup}.")
        if others:
            notices.append(f"Files that were in the way are now in {backup}: {_some(others)}.")
        if edited:
            notices.append(f"Files that were changed since the last build are now in {backup}: {_some(edited)}.")
        return notices

    def _is_edited(self, name: str) -> bool:
        return name in self._listed and self._listed[name] != checksum(self._path / name)


def _read_list(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, LookupError, TypeError):
        listed = dict(json.loads((folder / _LIST_FILE).read_bytes())["files"])
        return {name: listed[name] for name in files_in(folder) if name in listed}
    return {}


def _some(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if names[5:] else "")
