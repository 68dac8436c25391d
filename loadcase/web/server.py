"""Running the app on waitress."""

import logging
import re
import socket
import sys
from typing import Any

from flask import Flask
from waitress import create_server
from waitress.channel import HTTPChannel

from generator.exam.issued import LINK_PATH
from grader.base.errors import InputError
from loadcase.web.limits import MAX_BODY

_THREADS = 6
_COURSE_THREADS = 12  # a lecturer's browser may hold six, waiting for the catalogue's figures
_CONNECTIONS = 4000  # browsers hold several each
_SPARE_FILES = 100
_TOKEN = re.compile(re.escape(LINK_PATH) + r"\w+")


def listen(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM), key=lambda a: a[0])
        return socket.create_server(address, family=family, backlog=2048)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(
            f"Cannot listen on {host}, port {port} ({cause.partition(' (')[0]}). Choose another --port or --host."
        ) from error


def address_of(listener: socket.socket, prefix: str) -> str:
    host, port = listener.getsockname()[:2]
    host = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{host}:{port}{prefix}/"


def path_prefix(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_~./-]*", text):
        raise InputError(f"--prefix {text} is not a plain path. Write it like /mechanics.")
    return f"/{text.strip('/')}".rstrip("/")


def make_server(app: Flask, listener: socket.socket, prefix: str = "", proxy: str | None = None) -> Any:
    """Only the ``proxy`` is believed about a client's address and about TLS."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue is normal when a lecture starts
    logging.getLogger("waitress").addFilter(_without_tokens)
    proxy = proxy and _as_seen(proxy, listener)
    trust = {"trusted_proxy": proxy, "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"}} if proxy else {}
    server = create_server(
        app,
        sockets=[listener],
        backlog=2048,
        threads=_COURSE_THREADS if app.extensions["loadcase"].term else _THREADS,
        connection_limit=_connection_limit(),
        asyncore_use_poll=True,
        channel_timeout=30,
        cleanup_interval=10,
        max_request_body_size=4 * MAX_BODY,  # the app's own limit gives the better message
        max_request_header_size=32 * 1024,
        url_prefix=prefix,
        ident="",
        **trust,
    )
    server.channel_class = _Channel
    return server


def _as_seen(proxy: str, listener: socket.socket) -> str:
    """Waitress compares addresses as text, so a name would never match."""
    if proxy == "*":
        return proxy
    try:
        found = {str(each[4][0]) for each in socket.getaddrinfo(proxy, None, listener.family, socket.SOCK_STREAM)}
    except (OSError, UnicodeError):
        found = set()
    if len(found) != 1:
        raise InputError(
            f"--proxy {proxy} does not name one address that can reach {listener.getsockname()[0]}. "
            "Give the address from which the proxy connects, such as 127.0.0.1."
        )
    return found.pop()


class _Channel(HTTPChannel):
    def writable(self) -> bool:
        """Not while a worker thread sends the reply itself; it wakes the main loop when it is done.

        Otherwise that loop spins on the worker's lock, and under load takes a third of the processor.
        """
        if self.requests and not self.will_close:
            return bool(self.total_outbufs_len > self.adj.outbuf_high_watermark)
        return bool(self.total_outbufs_len or self.will_close or self.close_when_flushed)


def _without_tokens(record: logging.LogRecord) -> bool:
    record.msg, record.args = _TOKEN.sub(LINK_PATH + "…", record.getMessage()), None
    return True


def _connection_limit() -> int:
    """As many as the system lets this process have. Windows can watch 512 sockets at most."""
    if sys.platform == "win32":
        return 500
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _CONNECTIONS + _SPARE_FILES
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return _CONNECTIONS
    granted = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    resource.setrlimit(resource.RLIMIT_NOFILE, (granted, hard))
    return granted - _SPARE_FILES
