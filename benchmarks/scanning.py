"""A class on paper from end to end: real sheets, written in hands that the reader was not trained on, and scanned.

    python -m benchmarks.scanning DATA [--students 100] [--keep DIR]

DATA is the folder of handwriting that docs/reader.md describes. With --keep, the exam and its scans are made once.

Targets: 4 pages a second at 200 dpi, and 3,000 pages within 1 GB; 90 % of the boxes settled, and fewer than 1 in 1,000
of them with other points than the writer's text earns; the next paper in the browser within 200 ms.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from html import unescape
from pathlib import Path
from random import Random

import cv2
import numpy as np

import loadcase
from benchmarks.build import timed, timed_build, write_exam
from benchmarks.serve import Browser, serving
from grader.key.file import load_key
from grader.key.model import Problem, Student
from grader.kinds import kind_of
from grader.kinds.base import Reading
from grader.marking.follow_through import carried_results
from grader.marking.marks import mark_student
from grader.marking.settling import as_decimal
from tests.grader.scanning.simulator import SCALE, leaves, save
from training.hands import TEST, load_hands
from training.writing import write_text

IN_A_FILE = 50  # students
FAULTS = ("skewed", "shifted", "upside-down", "stretched", "fit-to-page", "stapled", "streaks", "dark-paper", "soft")
PAPERS = 30  # that are timed in the browser


def written_answers(problem: Problem, cells: int, draw: Random) -> dict[str, str]:
    """One in twelve is blank. A third are wrong: by a slip, by a named mistake, or by following from a wrong one."""
    texts, earlier = {}, {question.id: (question, None) for question in problem.questions}
    for question in problem.questions:
        value, carried = question.value, next((each for each in carried_results(question, earlier) if each.wrong), None)
        if carried and draw.random() < 0.6 and np.isfinite(carried.result.values[0]):
            value = carried.result.values[0]
        elif draw.random() < 0.25:
            slips = [-value, 10 * value, value * draw.uniform(0.94, 0.985), value * draw.uniform(0.2, 3)]
            value = draw.choice([*slips, *(mistake.values[0] for mistake in question.mistakes[:2])])
        figures = draw.choice([3, 4, 4, 4, 5]) if kind_of(question).is_measured else 1
        text = np.format_float_positional(value, figures, fractional=False, trim="-")[:cells].rstrip(".")
        texts[question.id] = "" if draw.random() < 1 / 12 else text
        earlier[question.id] = question, Reading("", (float(text),)) if texts[question.id] else None
    return texts


def write_stack(data: Path, exam: Path, sheets: list[Student]) -> dict[str, dict[str, str]]:
    cv2.setNumThreads(1)
    hands, draw, texts = load_hands(data, TEST), Random(sheets[0].id), {}
    cells = json.loads((exam / "boxes.json").read_bytes())["cells"]

    def scans():
        for sheet in sheets:
            (hand,), mark = draw.choices(hands, [hand.digits for hand in hands]), draw.choice(",,.")
            own = texts[sheet.id] = {i: t for p in sheet.problems for i, t in written_answers(p, cells, draw).items()}
            for leaf in leaves(exam, sheet.id):
                picture = leaf.picture.copy()
                for id_, box in leaf.boxes.items():
                    if own[id_]:
                        write_text(picture, SCALE, own[id_].replace(".", mark), box.cells, hand, draw)
                yield replace(leaf, picture=picture).scan(*draw.sample(FAULTS, 2), seed=draw.randrange(10**6))

    save(scans(), exam.parent / "scans" / f"{sheets[0].id}.pdf")
    return texts


def make(data: Path, folder: Path, students: int) -> None:
    timed_build(write_exam(folder, students, "scan = true\n"))
    (folder / "scans").mkdir()
    sheets = list(load_key(folder / "out").students)
    size = min(IN_A_FILE, -(-students // (os.cpu_count() or 1)))
    with ProcessPoolExecutor() as pool:
        parts = pool.map(
            partial(write_stack, data, folder / "out"), (sheets[n : n + size] for n in range(0, students, size))
        )
        (folder / "written.json").write_text(json.dumps({id_: own for part in parts for id_, own in part.items()}))


def compare(exam: Path, written: dict[str, dict[str, str]]) -> None:
    key, graded = load_key(exam), {each.id: each for each in loadcase.grade(exam, write=False).students}
    boxes = settled = right = 0
    wrong = []
    for sheet in key.students:
        texts = {id_: as_decimal(text) for id_, text in written[sheet.id].items()}
        for id_, earned in mark_student(sheet.problems, texts, language=sheet.language, rules=key.rules).items():
            given = graded[sheet.id].answers[id_]
            boxes, settled, right = (
                boxes + 1,
                settled + (given.verdict != "pending"),
                right + (earned.verdict == "correct"),
            )
            if given.verdict != "pending" and given.points != earned.points:
                wrong.append(f"{sheet.id} {id_}: '{written[sheet.id][id_]}' was read as '{given.typed}'")
    print(
        f"{boxes:,} boxes, {right / boxes:.0%} of them right: {settled / boxes:.1%} settled, {len(wrong)} wrongly",
        end=" ",
    )
    print(f"({1000 * len(wrong) / settled:.2f} in 1,000)", *wrong[:20], sep="\n")


def next_papers(exam: Path, scratch: Path) -> None:
    """From sending a form to having the next page and its first picture. Method points are switched on for this."""
    shutil.copytree(exam.parent, scratch, ignore=shutil.ignore_patterns("scans", "data"))
    (scratch / "exam.toml").write_text("method_points = true\n" + (scratch / "exam.toml").read_text("utf-8"), "utf-8")
    timed_build(scratch / "exam.toml", "--keep-variants")
    with serving(scratch / "out", "--no-practice", "--data", exam / "data") as (_, port):
        browser = Browser(port)
        browser.open("/instructor/")
        browser.open("/instructor/sign-in", {"secret": (exam / "data" / "secret.txt").read_text("utf-8").strip()})
        browser.csrf = ""
        for what, first, action in ("box", "scans/read", "scans/read"), ("paper", "points/1b", "points"):
            page, times = browser.open(f"/instructor/{first}"), []
            while len(times) < PAPERS and 'id="done"' not in page:
                form = re.findall(r"<form[^>]*data-keys.*?</form>", page, re.S)[0]
                fields = {name: unescape(value) for name, value in re.findall(r'name="(\w+)" value="(.*?)"', form)}
                start = time.perf_counter()
                page = browser.open(f"/instructor/{action}", fields | {"text": "1", "action": "save"})
                for picture in re.findall(r'<img class="scan" src="(.*?)"', page)[:1]:
                    browser.open(unescape(picture))
                times.append(1000 * (time.perf_counter() - start))
            print(f"The next {what}: median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--keep", type=Path, metavar="DIR")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch, "class")
        if not (folder / "written.json").exists():
            make(options.data, folder, options.students)
        exam = folder / "out"
        shutil.rmtree(exam / "data", ignore_errors=True)
        run = timed("scan", str(exam), str(folder / "scans"))
        pages = len(list((exam / "data/scans/pages").iterdir()))
        print(f"{pages:,} pages: {run.seconds:.0f} s, {pages / run.seconds:.1f} a second; ", end="")
        print(
            f"{1000 * run.cpu_seconds / pages:.0f} ms of processor time each; peak {run.peak_bytes / 1e6:.0f} MB",
            flush=True,
        )
        compare(exam, json.loads((folder / "written.json").read_text()))
        next_papers(exam, Path(scratch, "with-method"))


if __name__ == "__main__":
    main()
