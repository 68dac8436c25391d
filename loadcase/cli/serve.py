"""`loadcase serve`"""

import signal
import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError
from loadcase.course.names import course_around, is_course


def command(
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="A built exam or course.")] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where all is stored. Default: DIR/data, or your user folder.")
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on; 0.0.0.0 for all.")] = "127.0.0.1",
    prefix: Annotated[
        str | None, typer.Option(metavar="PATH", help="Serve below this path. Default: that of hand_in_url.")
    ] = None,
    proxy: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Believe the X-Forwarded headers of this reverse proxy.")
    ] = None,
    practice: Annotated[bool, typer.Option(help="Offer practice beside the exam.")] = True,
    course: Annotated[
        bool, typer.Option("--course", help="Start a course in DIR, to be set up and run in the browser.")
    ] = False,
) -> None:
    """Practice in the browser; with an exam or a course, hand-in and marking too."""
    from urllib.parse import urlsplit

    from generator.exam.issued import LINK_PATH
    from loadcase.record.handins import DATA_FOLDER
    from loadcase.web import server
    from loadcase.web.app import create_app
    from loadcase.web.site import SECRET_FILE, open_site

    if not (folder or practice):
        raise InputError("Without practice there is nothing to serve. Name a built exam as well.")
    folder = folder.parent if folder and folder.name == "key.json" else folder
    course = _is_course(folder, data, course)
    data = data or (folder / DATA_FOLDER if folder else Path(typer.get_app_dir("loadcase")))
    with (
        server.listen(host, port) as listener,
        closing(open_site(folder, data, practice=practice, course=course)) as site,
    ):
        rules = site.exam.build.hand_in if site.exam else None
        url = site.term.course.file.hand_in_url if site.term and site.term.is_started else rules and rules.url
        prefix = server.path_prefix(urlsplit(url).path if url and prefix is None else prefix or "")
        running = server.make_server(create_app(site), listener, prefix, proxy)
        address = server.address_of(listener, prefix)
        typer.echo(f"Serving at  {address}\nData        {data}")
        if site.staff:
            links = (url or address.rstrip("/")) + LINK_PATH + "…"
            links = links if rules or course else "none, as the exam has no hand_in_url; paper entry works"
            # A log file must not get the secret.
            secret = f"{site.secret} (in {data / SECRET_FILE})" if sys.stdout.isatty() else f"in {data / SECRET_FILE}"
            typer.echo(f"Links       {links}\nInstructor  {address}instructor\nSecret      {secret}")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        typer.echo("Press Ctrl+C to stop.")
        if site.supply:
            site.supply.fill()
        if site.term:
            site.term.keep_marking()
        running.run()


def _is_course(folder: Path | None, data: Path | None, wanted: bool) -> bool:
    if folder is None:
        if wanted:
            raise InputError("A course needs a folder: loadcase serve my-course --course")
        return False
    if (folder / "key.json").is_file():
        if around := course_around(folder):
            raise InputError(f"{folder}: is part of a course, whose rules hold for it. Run `loadcase serve {around}`.")
        if wanted:
            raise InputError(f"{folder}: holds an exam. Name an empty folder for the course, or leave out --course.")
        return False
    if not (wanted or is_course(folder)):
        raise InputError(
            f"{folder / 'key.json'}: there is no key here. Name the folder that `loadcase build --out` or "
            "`loadcase course build --out` wrote, or add --course to start a course there."
        )
    if data:
        raise InputError("A course keeps its data in its own folder. Leave out --data.")
    return True
