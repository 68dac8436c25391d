from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError


class Kind(StrEnum):
    beam = "beam"
    truss = "truss"
    section = "section"
    bar = "bar"
    shaft = "shaft"
    stress = "stress"
    column = "column"
    vessel = "vessel"
    thin_walled = "thin-walled"
    formula = "formula"
    choice = "choice"
    python = "python"


def command(
    name: Annotated[Path, typer.Argument(help="The file to write. NAME.py is a Python template.")],
    kind: Annotated[Kind | None, typer.Option(help="What to start from; a beam by default.")] = None,
    copy_of: Annotated[str | None, typer.Option("--from", help="Copy this exercise instead.")] = None,
) -> None:
    """Start an exercise of your own: a working, commented file."""
    from generator.catalogue.finding import SUFFIXES, companions, template_path
    from grader.base.files import write_file
    from grader.base.textfile import read_bytes

    if kind and copy_of:
        raise InputError("--kind and --from both say what to start from. Give one of them.")
    if not name.name or name.name[0] in "_.":
        raise InputError(f"'{name}' cannot name an exercise. Start the name with a letter, as in my-beam.")
    kind = kind or (Kind.python if name.suffix == ".py" else Kind.beam)
    source = template_path(copy_of) if copy_of else next((Path(__file__).parents[1] / "starters").glob(f"{kind}.*"))
    if name.suffix in SUFFIXES and name.suffix != source.suffix:
        raise InputError(f"{copy_of or kind} is a {source.suffix} file. Write {name.with_suffix(source.suffix)}.")
    target = name if name.suffix in SUFFIXES else name.with_name(name.name + source.suffix)
    content = read_bytes(source)
    files = {target: content if copy_of else content.replace(b"NAME.", f"{target.stem}.".encode())}
    files |= {target.parent / path.relative_to(source.parent): read_bytes(path) for path in companions(source)}
    for path, content in files.items():
        if path.resolve().exists() and (path == target or read_bytes(path.resolve()) != content):
            raise InputError(f"{path} exists already. Choose another name, or move it away.")
    for path, content in files.items():
        if path.resolve().exists():
            continue  # a companion that is there already, perhaps as the source's own
        write_file(path, content)
        typer.echo(f"Wrote {path}")
    shown = [f'"{path}"' if " " in str(path) else path for path in (target, target.with_suffix(".pdf"))]
    typer.echo(f"Preview it while you edit:  loadcase show {shown[0]} --out {shown[1]} --watch")
