"""Reading users' text files, whichever program saved them."""

import codecs
import re
import unicodedata
from pathlib import Path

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
_STRAY = re.compile("[\udc80-\udcff]")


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
    """The text in ``data``, with composed accents and plain line ends."""
    try:
        text = data.decode(encoding) if (encoding := _unicode_encoding(data)) else _eight_bit(data)
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        raise InputError(f"{path}: is not a text file, or is damaged. Save it again as UTF-8 text.")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return unicodedata.normalize("NFC", text)


def _unicode_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by its zero bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _eight_bit(data: bytes) -> str:
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    if not strays:
        return text
    if sum(not character.isascii() for character in text) >= 2 * strays or data.startswith(codecs.BOM_UTF8):
        # UTF-8 with a line or two added by a Windows program
        return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    return data.decode(_code_page(bytes(set(data) - set(range(128)))), "replace")


def _code_page(high: bytes) -> str:
    if _ODD_IN_WINDOWS.isdisjoint(high.decode("cp1252", "replace")):
        return "cp1252"
    return max(("cp1252", *_OTHER_PAGES), key=lambda page: len(_COMMON.intersection(high.decode(page, "replace"))))
