"""The results folder."""

from pathlib import Path

from grader.base.files import write_file
from grader.marking.results import Results
from grader.report.gradebook import canvas_csv, gradebooks, moodle_csv
from grader.report.moves import RECORD_FILE, Move, load_record, moves_since, save_record
from grader.report.page import report_html

REPORT_FILE = "report.html"


def result_files(folder: Path) -> list[Path]:
    """What a marking may replace in the folder."""
    names = ("gradebook.xlsx", "gradebook.csv", "moodle.csv", "canvas.csv", REPORT_FILE, RECORD_FILE)
    return [*(folder / name for name in names), *folder.glob("feedback/*.pdf")]


def write_results(results: Results, folder: Path, language: str | None = None) -> list[Move] | None:
    """Write every file. Returns whose points moved since the marking that was in the folder, if there was one."""
    before = load_record(folder / RECORD_FILE, results.key.title)
    moves = None if before is None else moves_since(before, results)
    workbook, table = gradebooks(results)
    # The workbook comes first: it is the file most likely to be open, and then nothing has changed yet.
    write_file(folder / "gradebook.xlsx", workbook)
    write_file(folder / "gradebook.csv", table)
    write_file(folder / "moodle.csv", moodle_csv(results))
    write_file(folder / "canvas.csv", canvas_csv(results))
    write_file(folder / REPORT_FILE, report_html(results, moves, language))
    save_record(results, folder / RECORD_FILE)
    return moves
