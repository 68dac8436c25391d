"""How long `loadcase grade` takes for a synthetic class, from a cold start, with gradebook and report.

    python benchmarks/grading.py [--students 2000] [--exam DIR] [--against CHECKOUT]

`--exam` takes the key of a built exam, which may ask for formulas, and invents answers to it. `--against` runs another
checkout in turn with this one, on the same key and table; a synthetic key is then written by that checkout.

Targets: 2,000 students × 15 answers in under 5 s; ten times as many in at most twelve times as long; twice as fast as
commit 997192f.
"""

import argparse
import csv
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from grader.key.file import load_key, save_key
from grader.key.gradescale import grade_scale
from grader.key.model import FollowThrough, Given, Key, KnownMistake, Problem, Question, Student

UNITS = {"kN": 1e3, "kN*m": 1e3, "cm^4": 1e-8, "N/mm^2": 1e6, "mm": 1e-3}
ROOT = Path(__file__).resolve().parents[1]
RUNS = 5
SYMBOLS = ("B", "M_max", "I_y", "σ_max", "w")


def synthetic_problem(number: int, draw: random.Random) -> Problem:
    """Five questions, each following from the one before, with three named mistakes apiece."""
    questions: list[Question] = []
    for letter, symbol, (unit, factor) in zip("abcde", SYMBOLS, UNITS.items(), strict=True):
        value = draw.choice((1, 1, -1)) * 10 ** draw.uniform(0.3, 2.3)
        mistakes = tuple(KnownMistake(f"slip-{n}", (value * off,)) for n, off in enumerate((0.5, 1.5, 4)))
        follows = None
        if questions:
            before = questions[-1]
            constants = {"c": value * factor / (before.value * UNITS[before.unit]), "L": 2.5}
            follows = FollowThrough({"x": before.id}, constants, (("m", "c*x*L^2/8"), ("y", "8*m/L^2")))
        id_ = f"{number}{letter}"
        questions.append(
            Question(id_, symbol, value, unit, points=2, symbol=symbol, mistakes=mistakes, follow_through=follows)
        )
    given = {name: Given(draw.randrange(10, 90) / 10, "m") for name in "Labhq"}
    feedback = {f"slip-{n}": f"Beispielfehler {n}: Eine Größe wurde verwechselt." for n in range(3)}
    return Problem(f"sample-{number}", f"Beispielaufgabe {number}", tuple(questions), given, feedback=feedback)


def synthetic_key(count: int, draw: random.Random) -> Key:
    def student(n: int) -> Student:
        problems = tuple(synthetic_problem(number, draw) for number in (1, 2, 3))
        return Student(f"{n + 400000:07}", f"Beispiel {n}", f"V{n:05X}", f"{n + 400000:07}", "de", problems)

    return Key("Beispielklausur", "de", tuple(map(student, range(count))), grade_scale=grade_scale("german"))


def synthetic_formula(question: Question, off: float, draw: random.Random) -> str:
    assert question.formula
    text = question.formula.text
    if off != 1:
        fraction, symbol = f"{round(8 * off)}/{draw.randint(2, 12)}", draw.choice(list(question.formula.samples[0]))
        text = draw.choice([f"{fraction}*({text})", f"{off:.2f}*({text})", f"({text})*{symbol}", f"-({text})"])
    forms = [text, text.replace("*", " "), text.replace("*", "·").replace("^2", "²"), f"{question.symbol} = {text}"]
    return draw.choices([*forms, "", "weiß nicht"], (40, 25, 15, 14, 5, 1))[0]


def synthetic_answers(student: Student, draw: random.Random) -> list[str]:
    """Right answers in several spellings, slips that are carried on, wild numbers, gaps and a little nonsense."""
    skill, cells = draw.uniform(0.35, 0.95), []
    for problem in student.problems:
        off = 1.0
        for question in problem.questions:
            if draw.random() > skill:
                off = draw.choice((-1, 10, 0.5, 1.5, draw.uniform(0.2, 3), draw.uniform(0.2, 3)))
            elif draw.random() < 0.5:
                off = 1.0
            if question.formula:
                cells.append(synthetic_formula(question, off, draw))
                continue
            value, unit = question.value * off, question.unit
            forms = [f"{value:.4g}", f"{value:.2f} {unit}", f"{value / 100:.4f}·10^2 {unit}", f"{value:.3e}"]
            forms += [f"{question.symbol} = {value:.2f} {unit}", f"{value * 2:.2f}/2", "", "weiß nicht"]
            cells.append(draw.choices(forms, (35, 35, 8, 5, 8, 3, 5, 1))[0].replace(".", ","))
    return cells


def write_exam(folder: Path, count: int) -> None:
    draw = random.Random(count)
    key = synthetic_key(count, draw)
    save_key(key, folder / "key.json")
    write_answers(folder, key, draw)


def write_answers(folder: Path, key: Key, draw: random.Random) -> None:
    with (folder / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, delimiter=";")
        table.writerow(["student", *(question.id for question in key.students[0].questions)])
        table.writerows([student.id, *synthetic_answers(student, draw)] for student in key.students)


def run(checkout: Path, folder: Path, *arguments: str) -> tuple[float, float]:
    """Wall and CPU seconds of Python in a checkout. Windows reports no CPU time of child processes."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment["PYTHONPATH"] = os.pathsep.join([str(checkout), *filter(None, [os.getenv("PYTHONPATH")])])
    environment["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
    start, before = time.perf_counter(), os.times()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, cwd=checkout, env=environment)
    wall, after = time.perf_counter() - start, os.times()
    return wall, after.children_user + after.children_system - before.children_user - before.children_system


def grade(checkout: Path, folder: Path, count: int) -> tuple[float, float]:
    shutil.rmtree(folder / "results", ignore_errors=True)
    seconds = run(checkout, folder, "-m", "loadcase", "grade", str(folder), str(folder / "answers.csv"))
    with (folder / "results" / "gradebook.csv").open(encoding="utf-8") as file:
        statuses = Counter(row["status"] for row in csv.DictReader(file))
    if statuses["marked"] + statuses["review"] != count:
        raise SystemExit(f"Not every student was marked: {statuses}")
    return seconds


def measure(count: int, exam: Path | None, checkouts: list[Path], runs: int) -> list[tuple[float, float]]:
    """The median wall and CPU seconds of each checkout, after a run that compiles it."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if exam:
            shutil.copy(exam / "key.json", folder)
            write_answers(folder, key := load_key(folder), random.Random(1))
            count = len(key.students)
        else:
            write = "import pathlib, sys, benchmarks.grading as b; b.write_exam(pathlib.Path(sys.argv[1]), {})"
            run(checkouts[-1], folder, "-c", write.format(count), name)
        rounds = [[grade(checkout, folder, count) for checkout in checkouts] for _ in range(1 + runs)][1:]
    medians = []
    for checkout, own in zip(checkouts, zip(*rounds, strict=True), strict=True):
        wall, cpu = map(statistics.median, zip(*own, strict=True))
        print(f"{count:>7} students: {wall:6.2f} s wall, {cpu:6.2f} s CPU in {checkout}")
        medians.append((wall, cpu))
    return medians


def ratio(slow: tuple[float, float], quick: tuple[float, float]) -> str:
    by_cpu = f", {slow[1] / quick[1]:.2f} times the CPU time" if quick[1] else ""
    return f"{slow[0] / quick[0]:.2f} times as long{by_cpu}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=2000)
    parser.add_argument("--exam", type=Path, metavar="DIR")
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--runs", type=int, default=RUNS)
    options = parser.parse_args()
    checkouts = [ROOT, options.against.resolve()] if options.against else [ROOT]
    ours, *theirs = measure(options.students, options.exam, checkouts, options.runs)
    if theirs:
        print(f"The other checkout takes {ratio(theirs[0], ours)}.")
    elif not options.exam:
        print(f"Ten times as many take {ratio(measure(10 * options.students, None, checkouts, 1)[0], ours)}.")


if __name__ == "__main__":
    main()
