"""How long `loadcase grade` takes for a synthetic class, from a cold start, with gradebook and report.

    python benchmarks/grading.py [--students 2000]

Targets: 2,000 students × 15 answers in under 5 s; ten times as many in at most twelve times as long.
"""

import argparse
import csv
import os
import random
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
            value, unit = question.value * off, question.unit
            forms = [f"{value:.4g}", f"{value:.2f} {unit}", f"{value / 100:.4f}·10^2 {unit}", f"{value:.3e}"]
            forms += [f"{question.symbol} = {value:.2f} {unit}", f"{value * 2:.2f}/2", "", "weiß nicht"]
            cells.append(draw.choices(forms, (35, 35, 8, 5, 8, 3, 5, 1))[0].replace(".", ","))
    return cells


def write_exam(folder: Path, count: int) -> None:
    draw = random.Random(count)
    key = synthetic_key(count, draw)
    save_key(key, folder / "key.json")
    with (folder / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, delimiter=";")
        table.writerow(["student", *(question.id for question in key.students[0].questions)])
        table.writerows([student.id, *synthetic_answers(student, draw)] for student in key.students)


def measure(count: int) -> tuple[float, float]:
    """Wall and CPU seconds of the whole command. Windows reports no CPU time of child processes."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_exam(folder, count)
        command = [sys.executable, "-c", "from loadcase.cli import main; main()", "grade", name, f"{name}/answers.csv"]
        start, before = time.perf_counter(), os.times()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        wall, after = time.perf_counter() - start, os.times()
        with (folder / "results" / "gradebook.csv").open(encoding="utf-8") as file:
            statuses = Counter(row["status"] for row in csv.DictReader(file))
        if statuses["marked"] + statuses["review"] != count:
            raise SystemExit(f"Not every student was marked: {statuses}")
        loading = time.process_time()
        load_key(folder)
        loading = time.process_time() - loading
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    print(f"{count:>7} students × 15 answers: {wall:6.2f} s wall, {cpu:6.2f} s CPU (the key loads in {loading:.2f} s)")
    return wall, cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=2000)
    count = parser.parse_args().students
    (wall, cpu), (wall_10, cpu_10) = measure(count), measure(10 * count)
    by_cpu = f", {cpu_10 / cpu:.1f} times the CPU time" if cpu else ""
    print(f"Ten times as many take {wall_10 / wall:.1f} times as long{by_cpu}.")


if __name__ == "__main__":
    main()
