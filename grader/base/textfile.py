"""Reading users' text files, whichever program saved them."""

import codecs
import re
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from grader.base.errors import InputError

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The old Mac and DOS put umlauts where Windows has signs that no roster holds.
_OTHER_PAGES = ("mac-roman", "cp850")
_ODD_IN_WINDOWS = frozenset("Ÿƒ†‡ˆ˜‹›§¡¿¤¦¨¬¯¸\ufffd")
_COMMON = frozenset("äöüÄÖÜßéèáçñ°²³µ")
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
# Other signs are other letters in the code pages of Central Europe and Turkey. Cyrillic gives runs of them.
_DOUBTFUL = re.compile(r"(?!(?<=[mn])[²³])[^\0-\x7fäöüÄÖÜßéÉáÁíÍóÓúÚâîôëçÇ°µ·×±§€–—‘’‚“”„…‰\xa0]|[À-ÿ]{4}")


class Guess(NamedTuple):
    """A code page that was taken without proof, and the first word that depends on it."""

    page: str
    row: int
    word: str


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror or error
        raise InputError(f"{path}: cannot be read ({cause}). Name a file that you may read.") from error


def read_text(path: Path) -> str:
    return decode(read_bytes(path), path)


def decode(data: bytes, path: Path) -> str:
    return decoded(data, path)[0]


def decoded(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, Guess | None]:
    """The text in ``data``, with composed accents and plain line ends. ``encoding`` is for what is not Unicode."""
    try:
        text, page = (data.decode(wide), "") if (wide := unicode_encoding(data)) else _eight_bit(data, encoding)
    except UnicodeError as error:
        if encoding and not wide:
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"{path}, row {row}: is not {encoding}. Name another encoding, or none.") from None
        text, page = "\0", ""
    if "\0" in text:
        raise InputError(f"{path}: is not a text file, or is damaged. Save it again as UTF-8 text.")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return unicodedata.normalize("NFC", text), _guess(text, page) if page else None


def known_encoding(name: str) -> str:
    with suppress(LookupError, ValueError):
        if "id,\\u0041".encode(name).decode(name) and b"\\u0041".decode(name, "replace") != "A":
            return name
    raise InputError(f"The encoding '{name}' is not known. Use a name such as cp1250, cp1251, cp1252 or cp1254.")


def _guess(text: str, page: str) -> Guess | None:
    if not (found := (_DOUBTFUL if page == "cp1252" else re.compile(r"[^\0-\x7f]")).search(text)):
        return None
    at, ends = found.start(), r'[,;\t\n"]'
    word = re.split(ends, text[max(0, at - 20) : at])[-1] + re.split(ends, text[at : at + 20])[0]
    return Guess(page, text.count("\n", 0, at) + 1, word)


def unicode_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by its zero bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _eight_bit(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the code page if one had to be guessed."""
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8"), ""
    valid = data.decode("utf-8", "ignore")
    strays, proper = len(data) - len(valid.encode()), len(valid) - len(valid.encode("ascii", "ignore"))
    if data.startswith(codecs.BOM_UTF8) or (proper >= strays and not encoding):
        # UTF-8 with a line or two added by a Windows program
        return data.decode("utf-8", "surrogateescape").translate(_STRAYS), "cp1252"
    if encoding:
        return data.decode(encoding), ""
    page = _code_page(bytes(byte for byte in range(128, 256) if byte in data))
    return data.decode(page, "replace"), page


def _code_page(high: bytes) -> str:
    if _ODD_IN_WINDOWS.isdisjoint(high.decode("cp1252", "replace")):
        return "cp1252"
    return max(("cp1252", *_OTHER_PAGES), key=lambda page: len(_COMMON.intersection(high.decode(page, "replace"))))
