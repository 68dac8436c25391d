"""`loadcase serve`"""

import signal
import sys
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from grader.base.errors import InputError


def command(
    folder: Annotated[Path | None, typer.Argument(metavar="[DIR]", help="A built exam, to take its answers.")] = None,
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
) -> None:
    """Practice in the browser; with a built exam, hand-in too."""
    from urllib.parse import urlsplit

    from loadcase.record.handins import DATA_FOLDER
    from loadcase.web import server
    from loadcase.web.app import create_app
    from loadcase.web.site import SECRET_FILE, open_site

    if not (folder or practice):
        raise InputError("Without practice there is nothing to serve. Name a built exam as well.")
    folder = folder.parent if folder and folder.name == "key.json" else folder
    data = data or (folder / DATA_FOLDER if folder else Path(typer.get_app_dir("loadcase")))
    with server.listen(host, port) as listener, closing(open_site(folder, data, practice=practice)) as site:
        rules = site.exam.build.hand_in if site.exam else None
        prefix = server.path_prefix(urlsplit(rules.url).path if rules and prefix is None else prefix or "")
        running = server.make_server(create_app(site), listener, prefix, proxy)
        address = server.address_of(listener, prefix)
        typer.echo(f"Serving at  {address}\nData        {data}")
        if site.exam:
            links = rules.link("…") if rules else "none, as the exam has no hand_in_url; paper entry works"
            # A log file must not get the secret.
            secret = f"{site.secret} (in {data / SECRET_FILE})" if sys.stdout.isatty() else f"in {data / SECRET_FILE}"
            typer.echo(f"Links       {links}\nInstructor  {address}instructor\nSecret      {secret}")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        typer.echo("Press Ctrl+C to stop.")
        if site.supply:
            site.supply.fill()
        running.run()
