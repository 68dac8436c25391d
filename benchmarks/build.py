"""How long `loadcase build` takes for the three core problems, from a cold start, against one pdflatex run per file.

    python benchmarks/build.py [--students 300] [--sample 5] [--runs 3] [--no-scaling]

Targets: at least 30 times as fast per student as the baseline; ten times as many students in at most twelve times as
long, within 1 GB. Needs pdflatex for the baseline, and psutil.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple
from unittest.mock import patch

import psutil

CORE = ("inclined-support-cantilever", "composite-t-section", "thermal-truss")


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int  # of all processes together


def write_exam(folder: Path, students: int, more: str = "") -> Path:
    folder.mkdir()
    rows = "".join(f"{400000 + n},Sample Student {n}\n" for n in range(students))
    (folder / "students.csv").write_text("id,name\n" + rows, encoding="utf-8")
    problems = "".join(f'[[problems]]\ntemplate = "{name}"\npoints = 10\n' for name in CORE)
    head = 'title = "Sample exam"\nlanguage = "de"\nseed = 2026\nroster = "students.csv"\n'
    (folder / "exam.toml").write_text(head + more + problems, encoding="utf-8")
    return folder / "exam.toml"


def timed_build(exam: Path, *options: str) -> Run:
    """Into a new folder."""
    return timed("build", str(exam), "--out", str(exam.parent / "out"), *options)


def timed(*arguments: str) -> Run:
    """A command in a new process. Memory is the sum of resident sizes, looked at ten times a second."""
    command = [sys.executable, "-m", "loadcase", *arguments]
    peak, cpu, started = 0, {}, time.perf_counter()
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    while True:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
            cpu |= {each.pid: sum(each.cpu_times()[:2]) for each in family}
        with suppress(subprocess.TimeoutExpired):
            _, errors = process.communicate(timeout=0.1)
            break
    if process.returncode:
        sys.exit(errors)
    return Run(time.perf_counter() - started, sum(cpu.values()), peak)


def latex_sources(folder: Path, sample: int) -> list[Path]:
    timed_build(write_exam(folder, sample), "--tex")
    return sorted((folder / "out" / "tex").rglob("*.tex"))


def baseline(sources: list[Path], sample: int) -> float:
    """Seconds per student for one pdflatex run each on sheet and solution. Writing the sources is not counted."""

    def compile_(source: Path) -> None:
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", source.name]
        subprocess.run(command, cwd=source.parent, stdout=subprocess.DEVNULL, check=True)

    compile_(sources[0])  # brings TeX's files into memory, in the baseline's favour
    started = time.perf_counter()
    for source in sources:
        compile_(source)
    return (time.perf_counter() - started) / sample


def typesetter_share(exam: Path) -> float:
    """Of the processor time of the same build in a single process, imports included."""
    import typst

    inside, started = 0.0, time.process_time()
    real = typst.Compiler

    class Timed:
        def __init__(self, *arguments, **options):
            self.compiler = real(*arguments, **options)

        def compile(self, *arguments, **options):
            nonlocal inside
            before = time.process_time()
            try:
                return self.compiler.compile(*arguments, **options)
            finally:
                inside += time.process_time() - before

    with patch.object(typst, "Compiler", Timed):
        from generator.exam.build import Options, build

        build(exam, exam.parent / "single", Options(jobs=1))
    return inside / (time.process_time() - started)


def report(students: int, run: Run, exam: Path) -> None:
    size = (exam.parent / "out" / "print.pdf").stat().st_size
    print(
        f"{students:,} students: {run.seconds:.1f} s, {1000 * run.seconds / students:.0f} ms each; "
        f"{run.cpu_seconds / run.seconds:.1f} cores busy; peak {run.peak_bytes / 1e6:.0f} MB; "
        f"print.pdf {size / 1e6:.1f} MB",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--sample", type=int, default=5, help="students whose documents pdflatex compiles")
    parser.add_argument("--runs", type=int, default=3, help="how often build and baseline take turns")
    parser.add_argument("--no-scaling", action="store_true", help="leave out the run with ten times the students")
    arguments = parser.parse_args()
    if not shutil.which("pdflatex"):
        sys.exit("The baseline needs pdflatex. Install TeX Live or MiKTeX.")
    students = arguments.students
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    with tempfile.TemporaryDirectory() as scratch:
        sources, runs, gains, per_core = latex_sources(Path(scratch, "baseline"), arguments.sample), [], [], []
        for number in range(arguments.runs):
            exam = write_exam(Path(scratch, f"class-{number}"), students)
            report(students, run := timed_build(exam), exam)
            each = baseline(sources, arguments.sample)
            print(f"Baseline, one pdflatex run after another: {1000 * each:.0f} ms per student")
            runs.append(run.seconds)
            gains.append(each * students / run.seconds)
            per_core.append(each * students / run.cpu_seconds)
        print(
            f"The build is {median(gains):.1f} times as fast (target: 30; from {min(gains):.1f} to {max(gains):.1f}), "
            f"or {median(per_core):.1f} times per core"
        )
        print(f"Inside the typesetter: {typesetter_share(exam):.0%} of the processor time", flush=True)
        if not arguments.no_scaling:
            exam = write_exam(Path(scratch, "lecture"), 10 * students)
            report(10 * students, large := timed_build(exam), exam)
            print(f"Ten times the students take {large.seconds / median(runs):.1f} times as long (target: at most 12)")


if __name__ == "__main__":
    main()
