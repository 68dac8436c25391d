"""Uploading an exercise. It is data that our own grammar reads: no code, and no path."""

import re
import shutil
import tempfile
import unicodedata
from pathlib import Path

from flask import request, url_for
from flask.typing import ResponseReturnValue

from generator.exam.names import file_name
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.base.tomlfile import SMALL_FILE, parse_toml
from loadcase.web.lecturer import catalogue, forms
from loadcase.web.lecturer.forms import attempt, done, served_term, text

_PICTURES = {".png": b"\x89PNG", ".jpg": b"\xff\xd8", ".jpeg": b"\xff\xd8"}
_KIND = Text(
    "{name} cannot be uploaded. Choose one exercise in TOML, and its picture as PNG or JPEG if it has one. "
    "Python is never taken here.",
    "{name} lässt sich nicht hochladen. Wählen Sie eine Aufgabe in TOML und gegebenenfalls ihr Bild als PNG oder "
    "JPEG. Python wird hier nie angenommen.",
)
_ONE = Text("Choose exactly one exercise in TOML.", "Wählen Sie genau eine Aufgabe in TOML.")
_PICTURE = Text(
    "The exercise names the picture '{name}'. It must be a PNG or JPEG file that you upload with it, and be named "
    "without a folder, in plain letters and digits.",
    "Die Aufgabe nennt das Bild „{name}“. Es muss eine mit ihr hochgeladene PNG- oder JPEG-Datei sein und ohne Ordner "
    "genannt werden, mit einfachen Buchstaben und Ziffern.",
)
_TAKEN = Text(
    "There is another file called {name} already. Rename yours, or tick the box to replace that one.",
    "Es gibt schon eine andere Datei namens {name}. Benennen Sie Ihre um oder setzen Sie das Häkchen zum Ersetzen.",
)
_UPLOADED = Text("Uploaded the exercise {name}.", "Aufgabe {name} hochgeladen.")


def safe_name(given: str) -> str:
    """The last part of a file's name, in signs that every system takes."""
    plain = unicodedata.normalize("NFKD", re.split(r"[/\\]", given)[-1]).encode("ascii", "ignore").decode()
    stem, dot, suffix = re.sub(r"[^\w.-]+", "-", plain).rpartition(".")
    stem, suffix = (stem, f".{suffix[:8].lower()}") if dot and suffix else (suffix or stem, "")
    return file_name(stem.strip("._-")[:50] or "file").replace("+", "-") + suffix


def upload_exercise() -> ResponseReturnValue:
    def action() -> str:
        files = {safe_name(each.filename): each.read() for each in request.files.getlist("file") if each.filename}
        for name, content in files.items():
            start = _PICTURES.get(Path(name).suffix)
            if not (name.endswith(".toml") or (start and content.startswith(start))):
                raise forms.refusal(_KIND, name=name)
        if len(names := [name for name in files if name.endswith(".toml")]) != 1:
            raise forms.refusal(_ONE)
        with served_term().editing:
            _store(_tried(names[0], files))
        done(_UPLOADED, name=names[0])
        return url_for(".exercise", name=catalogue.own_name(names[0]))

    return attempt(action, catalogue.browse)


def _tried(name: str, files: dict[str, bytes]) -> dict[str, bytes]:
    """The exercise and its picture, once a variant of it has been drawn in a folder of its own."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        try:
            write_file(folder / name, files[name])
            wanted, picture = {name: files[name]}, parse_toml(folder / name, SMALL_FILE).get("image")
            if picture:
                is_plain = (
                    isinstance(picture, str) and picture == safe_name(picture) and Path(picture).suffix in _PICTURES
                )
                if is_plain and picture in files:
                    wanted[picture] = files[picture]
                    write_file(folder / picture, files[picture])
                elif is_plain and (catalogue.own_folder() / picture).is_file():
                    shutil.copyfile(catalogue.own_folder() / picture, folder / picture)
                else:
                    raise forms.refusal(_PICTURE, name=str(picture)[:80])
            catalogue.shown(folder / name, 1)
        except InputError as error:
            raise InputError(str(error).replace(str(folder / name), name)) from None
    return wanted


def _store(files: dict[str, bytes]) -> None:
    folder = catalogue.own_folder()
    for name, content in files.items():
        if (folder / name).exists() and (folder / name).read_bytes() != content and not text("replace"):
            raise forms.refusal(_TAKEN, name=name)
    for name, content in reversed(files.items()):
        write_file(folder / name, content, durable=True)
