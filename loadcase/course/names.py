"""The files by which a folder is known as a course, or as a part of one. Telling that needs no heavy import."""

from pathlib import Path

COURSE_FILE = "course.toml"
"""Of a course that was started in the browser."""
RECORD_FILE = "course.json"
PART_FILE = "in-course.json"
LINKS_FILE = "links.csv"
RESULTS_FOLDER = "results"
ROSTERS_FOLDER = "rosters"
EXERCISES_FOLDER = "exercises"


def is_course(folder: Path) -> bool:
    return (folder / RECORD_FILE).is_file()


def course_around(folder: Path) -> Path | None:
    """The course of which this exam folder is a part."""
    around = folder.resolve().parent
    return around if (folder / PART_FILE).is_file() and is_course(around) else None
