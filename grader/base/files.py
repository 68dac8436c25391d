"""Writing files so that an interruption never leaves half of one, and no input is lost."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from grader.base.errors import InputError


def refuse_larger(path: Path, limit: int, remedy: str) -> None:
    """Before reading. ``limit`` is in bytes; a file that cannot be read is left to its reader."""
    with suppress(OSError, ValueError):
        if (size := path.stat().st_size) > limit:
            raise InputError(f"{path}: has {size / 1e6:,.1f} MB, and the limit is {limit / 1e6:g} MB. {remedy}")


def _identity(path: Path) -> object:
    """The same for every link to a file and every spelling of its path; None if there is no such file."""
    try:
        real = os.path.realpath(path)  # new/../a is a, once the folder new has been made
        status = os.stat(real)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(real)  # some drives number no files


def is_same_file(first: Path, second: Path) -> bool:
    return (identity := _identity(first)) is not None and identity == _identity(second)


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Call before anything is written."""
    read = {identity: path for path in inputs if (identity := _identity(path)) is not None}
    for output in outputs:
        if source := read.get(_identity(output)):
            what = "is an input" if source == output else f"is the input {source}"
            raise InputError(f"{output}: {what}, and would be overwritten. Write to another place, or move the input.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside ``path`` that takes its place when the block ends without an error."""
    scratch = path.parent / f".{secrets.token_hex(6)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        os.replace(scratch, path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror or error}). Close it if it is open, or choose another place."
        ) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_file(path: Path, content: bytes | str, *, durable: bool = False) -> None:
    """Write atomically; text as UTF-8. ``durable`` also waits for the disk, for files that cannot be made again."""
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
        if durable:
            file.flush()
            os.fsync(file.fileno())
