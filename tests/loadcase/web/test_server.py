"""The real command, on loopback."""

import http.client
import os
import re
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from generator.exam.issued import read_hand_in, write_hand_in
from grader.base.errors import InputError
from loadcase.web import server


@contextmanager
def serving(*arguments):
    command = [sys.executable, "-m", "loadcase", "serve", "--port", "0", "--no-practice", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as server:
        try:
            address = re.search(rb"http://127\.0\.0\.1:(\d+)", server.stdout.readline())
            yield server, int(address[1])
        finally:
            server.kill()


def ask(port, path, form=None, **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
        reply = connection.getresponse()
        return reply, reply.read().decode()


def test_killing_the_server_under_load_loses_no_receipt(exam, sheets, serve):
    write_hand_in(exam, replace(read_hand_in(exam), attempts=None))
    confirmed, killed = [], threading.Event()

    def student(number):
        link = f"/s/{sheets[number % 3].token}"
        with suppress(OSError, http.client.HTTPException):
            reply, page = ask(port, link)
            cookie, csrf = reply.getheader("Set-Cookie").split(";")[0], re.search('"csrf" value="(.+?)"', page)[1]
            for attempt in range(7):
                typed = f"{number},{attempt}"
                assert ask(port, link, {"csrf": csrf, "1a": typed}, Cookie=cookie)[0].status == 303
                confirmed.append(typed)
                if len(confirmed) >= 40:
                    server.kill()
                    killed.set()

    with serving(exam) as (server, port), ThreadPoolExecutor(12) as pool:
        list(pool.map(student, range(12)))
    assert killed.is_set() and len(confirmed) < 12 * 7
    store = serve(exam).extensions["loadcase"].exam.store
    assert {each.answers["1a"] for each in store.all()} >= set(confirmed)
    assert store.database.row("PRAGMA integrity_check")[0] == "ok"


def test_behind_a_proxy_with_tls_and_a_prefix(exam, sheets):
    write_hand_in(exam, replace(read_hand_in(exam), url="https://example.org/tm2"))
    link, forwarded = f"/s/{sheets[0].token}", {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}
    with serving(exam, "--proxy", "127.0.0.1") as (server, port):
        for path in ("/tm2" + link, link):  # a proxy may strip the prefix
            reply, page = ask(port, path, **forwarded)
            assert all(url.startswith("/tm2/") for url in re.findall(r'(?:href|src|action|read)="(.*?)"', page))
        cookie = reply.getheader("Set-Cookie")
        assert {"Secure", "HttpOnly", "Path=/tm2", "SameSite=Lax"} <= set(cookie.split("; "))
        assert reply.getheader("Referrer-Policy") == "no-referrer" and reply.getheader("Cache-Control") == "no-store"
        policy = reply.getheader("Content-Security-Policy")
        assert "default-src 'none'" in policy and "unsafe" not in policy
        form = {"csrf": re.search('"csrf" value="(.+?)"', page)[1], "1a": "1"}
        reply, _ = ask(port, link, form, Cookie=cookie.split(";")[0], **forwarded)
        assert reply.getheader("Location") == f"/tm2{link}#receipt"
        assert ask(port, "/tm2")[0].status == ask(port, "/tm2/static/blocks.css")[0].status == 200
        server.terminate()
        log = server.stdout.read().decode(errors="replace")
    secret = exam / "data" / "secret.txt"
    assert "secret.txt" in log and secret.read_text().strip() not in log and sheets[0].token not in log
    if os.name == "posix":
        assert secret.stat().st_mode & 0o077 == 0 and server.returncode == 0


def test_bad_starts_get_one_message(run, exam, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, error = run("serve", exam, "--port", taken.getsockname()[1])
    assert code == 2 and "--port" in error
    code, _, error = run("serve", tmp_path / "none", "--port", 0)
    assert code == 2 and "no key" in error and not (tmp_path / "none").exists()
    code, _, error = run("serve", exam, "--port", 0, "--no-practice", "--prefix", "/a b")
    assert code == 2 and "plain path" in error
    (tmp_path / "hand-in.sqlite").write_text("This is not a database, but it is long enough to be taken for one.")
    code, _, error = run("serve", exam, "--port", 0, "--data", tmp_path)
    assert code == 2 and "hand-in.sqlite" in error and "backup" in error


def test_a_proxy_is_named_by_an_address_that_can_match(app):
    with server.listen("127.0.0.1", 0) as listener:
        with pytest.raises(InputError, match="--proxy ::1 does not name"):
            server.make_server(app, listener, proxy="::1")
        running = server.make_server(app, listener, proxy="localhost")
        running.task_dispatcher.shutdown()
        running.close()
    assert running.adj.trusted_proxy == "127.0.0.1"
