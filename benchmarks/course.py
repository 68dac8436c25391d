"""A course at its deadline, on loopback.

    python -m benchmarks.course [--students 1000] [--sheets 12] [--keep DIR]

All sheets but the last are handed in and released. Within one minute, every student then opens their link and the last
sheet, and hands it in, while the lecturer reloads the overview every five seconds. A receipt is timed from sending the
form to having its page. Then they hand in again, and the server is killed halfway.

Targets: no errors, 95 % of the receipts within 300 ms, none lost, and the overview within 1 s.
"""

import argparse
import random
import re
import shutil
import statistics
import subprocess
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from http.client import HTTPException
from pathlib import Path

import psutil

from benchmarks.serve import LOADCASE, BadReply, Browser, serving, some_answers
from grader.key.file import load_key
from grader.key.ids import sheet_digest
from loadcase.record.handins import HandIns

EXERCISES = "wire-tension", "stepped-bar", "thermal-truss", "composite-t-section", "propped-cantilever"
MINUTE = 60


def build(folder: Path, students: int, sheets: int) -> None:
    names = [f"sheet{number}.toml" for number in range(1, sheets + 1)]
    (folder / "students.csv").write_text("id,name\n" + "".join(f"{n + 1},Sample {n + 1}\n" for n in range(students)))
    head = 'title = "Benchmark"\nroster = "students.csv"\nseed = 1\nadmission = "50%"\n'
    (folder / "course.toml").write_text(f"{head}sheets = {names}\n")
    for number, name in enumerate(names):
        problems = (f'[[problems]]\ntemplate = "{EXERCISES[(number + n) % len(EXERCISES)]}"\n' for n in range(2))
        (folder / name).write_text(f'title = "Sheet {number + 1}"\n' + "".join(problems))
    start = time.perf_counter()
    subprocess.run(
        [*LOADCASE, "course", "build", folder / "course.toml", "--out", folder], check=True, capture_output=True
    )
    print(f"Built in {time.perf_counter() - start:.0f} s")
    draw = random.Random(1)
    for name in names[:-1]:
        part = folder / Path(name).stem
        with closing((record := HandIns(part / "data")).database):
            issued = load_key(part).students
            with record.database.transaction():
                for sheet in issued:
                    answers = {
                        q.id: f"{q.value * draw.choice([1, 1, draw.uniform(0.2, 3)]):.5g}" for q in sheet.results
                    }
                    record.add(sheet_digest(sheet), sheet.id, "", answers, "web", datetime.now(UTC))
            record.set_released(map(sheet_digest, issued))


class Deadline:
    def __init__(self, port: int, tokens: list[str], part: str) -> None:
        self.port, self.tokens, self.part = port, tokens, part
        self.times: list[float] = []
        self.receipts: list[str] = []

    def run(self, seconds: float) -> Counter[str]:
        draw, start = random.Random(seconds), time.monotonic()
        arrivals = sorted(start + draw.uniform(0, seconds) for _ in self.tokens)
        with ThreadPoolExecutor(200) as pool:
            return Counter(filter(None, pool.map(self.student, self.tokens, arrivals)))

    def student(self, token: str, arrival: float) -> str:
        time.sleep(max(0, arrival - time.monotonic()))
        browser, path = Browser(self.port), f"/s/{token}-{self.part}"
        try:
            browser.open(f"/s/{token}")
            answers = some_answers(browser.open(path), random.Random(arrival))
            start = time.perf_counter()
            page = browser.open(path, {**answers, "action": "anyway"})
            self.times.append(time.perf_counter() - start)
            self.receipts.append(re.findall(r'class="receipt">(.+?)<', page)[0])
        except (BadReply, OSError, HTTPException, IndexError) as error:
            return repr(error)
        finally:
            browser.connection.close()
        return ""


def timed(browser: Browser, path: str) -> float:
    start = time.perf_counter()
    browser.open(path)
    return time.perf_counter() - start


def measure(folder: Path, part: str) -> None:
    tokens = [line.rpartition("/")[2] for line in (folder / "links.csv").read_text().splitlines()[1:]]
    with serving(folder, "--no-practice") as (server, port):
        lecturer, start = Browser(port), time.perf_counter()
        lecturer.open("/instructor")
        lecturer.open("/instructor/sign-in", {"secret": (folder / "data" / "secret.txt").read_text()})
        while 'http-equiv="refresh"' in lecturer.open("/instructor"):
            time.sleep(0.5)
        print(f"The overview has all marks {time.perf_counter() - start:.1f} s after the start")
        deadline, overviews = Deadline(port, tokens, part), []
        with ThreadPoolExecutor(1) as pool:
            errors = pool.submit(deadline.run, MINUTE)
            while not errors.done():
                time.sleep(5)
                overviews.append(timed(lecturer, "/instructor"))
        times = deadline.times
        print(f"{len(times)} receipts; errors: {dict(errors.result())}")
        median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(f"Receipt: median {median:.3f} s, 95 % within {slow:.3f} s")
        print(f"Overview: median {statistics.median(overviews):.2f} s, slowest {max(overviews):.2f} s")
        print(f"List of all students: {timed(lecturer, '/instructor/students'):.2f} s")
        print(f"Memory: {psutil.Process(server.pid).memory_info().rss / 1e9:.2f} GB")
        threading.Timer(5, server.kill).start()
        deadline.run(10)
    with closing((record := HandIns(folder / part / "data")).database):
        lost = set(deadline.receipts) - {each.receipt for each in record.all()}
    print(f"Killed after {len(deadline.receipts)} receipts; lost: {len(lost)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--sheets", type=int, default=12)
    parser.add_argument("--keep", type=Path, help="build the course here, or use the one that is here")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, last = options.keep or Path(scratch), f"sheet{options.sheets}"
        folder.mkdir(exist_ok=True)
        if not (folder / "course.json").exists():
            build(folder, options.students, options.sheets)
        shutil.rmtree(folder / last / "data", ignore_errors=True)
        measure(folder, last)


if __name__ == "__main__":
    main()
