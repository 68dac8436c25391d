"""One decision on the review page, in a large class whose answers are all stored in the server's record.

    python benchmarks/review.py [--students 2000] [--decided 3000]

A decision is timed from sending the form to having the page that follows. Target: within 200 ms.
"""

import argparse
import random
import re
import statistics
import sys
import tempfile
import time
from contextlib import closing
from datetime import UTC, datetime
from html import unescape
from pathlib import Path

from grading import synthetic_answers, synthetic_key
from serve import BadReply, Browser, serving

from grader.key.file import save_key
from grader.key.ids import problem_digest, sheet_digest
from grader.marking.overrides import AnswerOverride, add_override, read_overrides
from loadcase.record.handins import HandIns
from loadcase.web.site import SECRET_FILE

DECISIONS = 20


def write_exam(folder: Path, students: int, decided: int) -> None:
    draw, now = random.Random(students), datetime.now(UTC)
    key = synthetic_key(students, draw)
    save_key(key, folder / "key.json")
    store, possible = HandIns(folder / "data"), []
    with closing(store.database), store.database.transaction():
        for sheet in key.students:
            answers = dict(zip((each.id for each in sheet.questions), synthetic_answers(sheet, draw), strict=True))
            store.add(sheet_digest(sheet), sheet.id, sheet.name, answers, "web", now)
            possible += [
                AnswerOverride(
                    sheet.id, each.id, 1.0, typed=answers[each.id], variant=problem_digest(problem), time=now
                )
                for problem in sheet.problems
                for each in problem.questions
            ]
    add_override(folder, *draw.sample(possible, decided))


def first_card(page: str) -> dict[str, str]:
    fields = {name: re.findall(rf'name="{name}" value="(.*?)"', page)[0] for name in ("student", "question", "judged")}
    return {name: unescape(value) for name, value in fields.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=2000)
    parser.add_argument("--decided", type=int, default=3000, help="entries already in overrides.toml")
    options, times = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_exam(folder, options.students, options.decided)
        with serving(folder, "--no-practice") as (_, port):
            browser = Browser(port)
            browser.open("/instructor/")
            browser.open("/instructor/sign-in", {"secret": (folder / "data" / SECRET_FILE).read_text("utf-8").strip()})
            browser.csrf = ""
            page = browser.open("/instructor/review")
            for _ in range(DECISIONS):
                start = time.perf_counter()
                page = browser.open("/instructor/review", {**first_card(page), "action": "correct"})
                times.append(1000 * (time.perf_counter() - start))
        if len(read_overrides(folder).answers) != options.decided + DECISIONS:
            raise BadReply("not every decision was saved")
    print(f"A decision among {options.students} submissions and {options.decided} decisions: ", end="")
    print(f"median {statistics.median(times):.0f} ms, first {times[0]:.0f} ms, longest {max(times):.0f} ms")
    sys.exit(0 if max(times) <= 200 else 1)


if __name__ == "__main__":
    main()
