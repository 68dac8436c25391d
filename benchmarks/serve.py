"""A lecture hall against `loadcase serve`, on loopback and from one address.

    python benchmarks/serve.py [--students 200] [--seconds 30] [--think 2]

Practice: all students start in the same instant, on a server with an empty data folder. Each types, checks, takes
hints and asks for new numbers, and finally all check in the same instant. A check is timed from sending the form
to having the page with the verdicts. Target: no errors, and 95 % of the checks within 300 ms.

Hand-in: all students hand in again and again until the server is killed. Target: no receipt is lost.
"""

import argparse
import http.client
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlencode

from grader.key.file import load_key
from loadcase.record.handins import HandIns

LOADCASE = [sys.executable, "-m", "loadcase"]
EXAM = """title = "Benchmark"
copies = {students}
hand_in_url = "http://127.0.0.1"
[[problems]]
template = "composite-t-section"
"""
LONGEST_WAIT = 180  # seconds for a variant


class BadReply(Exception):
    pass


class Browser:
    """One connection and one cookie."""

    def __init__(self, port: int) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self.cookie = self.csrf = self.path = ""

    def open(self, path: str, form: dict[str, str] | None = None) -> str:
        headers = {"Cookie": self.cookie, "Content-Type": "application/x-www-form-urlencoded"}
        body = None if form is None else urlencode({**form, "csrf": self.csrf}).encode()
        self.connection.request("GET" if form is None else "POST", path, body, headers)
        reply = self.connection.getresponse()
        page = reply.read().decode(errors="replace")
        self.cookie = reply.getheader("Set-Cookie", self.cookie).partition(";")[0]
        if reply.status == 303:
            self.path = reply.getheader("Location", "").partition("#")[0]
            return self.open(self.path)
        if reply.status != 200:
            raise BadReply(f"status {reply.status}")
        self.csrf = self.csrf or next(iter(re.findall(r'name="csrf" value="(.+?)"', page)), "")
        return page


@contextmanager
def serving(*arguments: object) -> Iterator[tuple[subprocess.Popen[str], int]]:
    command = [*LOADCASE, "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield server, int(re.findall(r":(\d+)/", server.stdout.readline())[0])
        finally:
            server.terminate()


def some_answers(page: str, draw: random.Random) -> dict[str, str]:
    """Wrong, which costs the most: they are tried for follow-through and every named mistake."""
    numbers = re.findall(r'<input type="text" id="box-(\w+)"', page)
    choices = re.findall(r'<fieldset id="box-(\w+)"', page)
    typed = {id_: draw.choice(["{:.2f}", "-{:.1f}", "{:.2f}e2", "3/8*{:.0f}"]) for id_ in numbers}
    return {id_: form.format(draw.uniform(1, 200)) for id_, form in typed.items()} | dict.fromkeys(choices, "A")


class Hall:
    def __init__(self, port: int, students: int, seconds: float, think: float) -> None:
        self.port, self.seconds, self.think = port, seconds, think
        self.together = threading.Barrier(students, timeout=2 * LONGEST_WAIT)
        self.times: defaultdict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timed(self, what: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        self.times[what].append(time.perf_counter() - start)

    def student(self, number: int) -> None:
        browser, draw = Browser(self.port), random.Random(number)
        self.together.wait()
        try:
            with self.timed("gallery with its files"):
                gallery = browser.open("/")
                for asset in {"/static/math.woff", *re.findall(r'"(/static/.+?)"', gallery)}:
                    browser.open(asset)
            topics = re.findall(r'name="topic" value="(.+?)"', gallery)
            with self.timed("first problem, from cold"):
                page = self.problem(browser, "/practice", {"topic": draw.choice(topics)})
            page = self.work(browser, page, draw)
        finally:
            browser.connection.close()  # it would idle for longer than the server keeps it
            self.together.wait()
        with self.timed("check, all in one instant"):
            self.check(browser, some_answers(page, draw))

    def work(self, browser: Browser, page: str, draw: random.Random) -> str:
        end = time.monotonic() + self.seconds
        while time.monotonic() < end:
            answers = some_answers(page, draw)
            time.sleep(draw.uniform(0, self.think))
            with self.timed("reading while typing"):
                browser.open(browser.path + "/read", answers)
            time.sleep(draw.uniform(0, self.think))
            with self.timed("check"):
                self.check(browser, answers)
            if (luck := draw.random()) < 0.1:
                with self.timed("hint"):
                    browser.open(browser.path, {**answers, "action": "hint"})
            elif luck < 0.15:
                with self.timed("new numbers"):
                    page = self.problem(browser, browser.path, {"action": "again"})
        return page

    def check(self, browser: Browser, answers: dict[str, str]) -> None:
        if browser.open(browser.path, {**answers, "action": "check"}).count('class="badge') != len(answers):
            raise BadReply("verdicts are missing")

    def problem(self, browser: Browser, path: str, form: dict[str, str]) -> str:
        page, end = browser.open(path, form), time.monotonic() + LONGEST_WAIT
        while 'http-equiv="refresh"' in page:
            if time.monotonic() > end:
                raise BadReply("no variant came")
            time.sleep(1)
            page = browser.open(browser.path)
        return page


def errors_of(student: Callable[[int], None], students: int) -> Counter[str]:
    with ThreadPoolExecutor(students) as pool:
        runs = [pool.submit(student, number) for number in range(students)]
    return Counter(repr(error) for run in runs if (error := run.exception()))


def practice(folder: Path, students: int, seconds: float, think: float) -> bool:
    with serving("--data", folder / "practice") as (_, port):
        hall = Hall(port, students, seconds, think)
        errors = errors_of(hall.student, students)
    print(f"Practice: {students} students for {seconds:g} s, a check every {think:g} s each")
    print(f"  {'':28}{'count':>7}{'median':>10}{'95 %':>10}{'longest':>10}")
    slowest = {what: sorted(times)[int(0.95 * len(times))] for what, times in hall.times.items()}
    for what, times in hall.times.items():
        figures = (statistics.median(times), slowest[what], max(times))
        print(f"  {what:28}{len(times):7}" + "".join(f"{1000 * figure:7.0f} ms" for figure in figures))
    print(f"  errors: {dict(errors) or 'none'}")
    return not errors and slowest["check"] <= 0.3


def hand_in(folder: Path, students: int) -> bool:
    exam = folder / "exam"
    (folder / "exam.toml").write_text(EXAM.format(students=students), encoding="utf-8")
    subprocess.run([*LOADCASE, "build", folder / "exam.toml", "--out", exam], check=True, stdout=subprocess.DEVNULL)
    sheets, receipts, killed = load_key(exam).students, {}, threading.Event()

    def student(number: int) -> None:
        browser, link = Browser(port), f"/s/{sheets[number].token}"
        try:
            browser.open(link)
            for attempt in range(25):
                answers = {question.id: f" {number},{attempt} µm" for question in sheets[number].questions}
                receipts[re.findall(r'class="receipt">(.+?)<', browser.open(link, answers))[0]] = answers
                if len(receipts) >= 5 * students:
                    killed.set()
                    server.kill()
        except (OSError, http.client.HTTPException):
            if not killed.is_set():
                raise

    with serving(exam, "--no-practice") as (server, port):
        start = time.perf_counter()
        errors = errors_of(student, students)
        elapsed = time.perf_counter() - start
    store = HandIns(exam / "data")
    with closing(store.database):
        stored = {each.receipt: each.answers for each in store.all()}
    lost = sum(stored.get(receipt) != answers for receipt, answers in receipts.items())
    print(f"Hand-in: {len(receipts)} receipts in {elapsed:.1f} s, then killed; {len(stored)} stored, {lost} lost")
    print(f"  errors: {dict(errors) or 'none'}")
    return killed.is_set() and not errors and not lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--think", type=float, default=2, help="mean seconds between a student's checks")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        met = [
            practice(Path(folder), options.students, options.seconds, options.think),
            hand_in(Path(folder), options.students),
        ]
    print("Targets met." if all(met) else "A target is missed.")
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
