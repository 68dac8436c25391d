"""Which release is running. The version number alone does not tell, as it does not change with every mending."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_CODE = (".py", ".j2")


@cache
def release() -> str:
    """The version, and a hash of the code that writes, draws and marks. The catalogue's exercises are not in it."""
    digest = hashlib.sha256()
    for folder in ("generator", "grader", "loadcase"):
        paths = {path.relative_to(_ROOT).as_posix(): path for path in (_ROOT / folder).rglob("*.*")}
        for name in sorted(paths):
            if name.endswith(_CODE) and not name.startswith("loadcase/catalogue/"):
                digest.update(name.encode() + paths[name].read_bytes().replace(b"\r\n", b"\n"))
    return f"{version('loadcase')}+{digest.hexdigest()[:12]}"
