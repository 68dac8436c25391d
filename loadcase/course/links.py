"""A student's one link. With a dash and a part's name after it, it leads straight to that sheet."""

from collections.abc import Mapping

from generator.exam.issued import LINK_PATH
from grader.base.files import write_file
from grader.tables.writing import csv_text
from loadcase.course.file import PartName
from loadcase.course.folder import Course
from loadcase.course.names import LINKS_FILE


def part_token(token: str, part: PartName) -> str:
    return f"{token}-{part.slug}"


def link(course: Course, token: str, address: str = "") -> str:
    """``address`` is the server's, for a course that names none."""
    return (course.file.hand_in_url or address.rstrip("/")) + LINK_PATH + token


def links_csv(course: Course, tokens: Mapping[str, str], address: str = "") -> str:
    """For a mail merge."""
    listed = ((id_, each) for id_, each in course.members.items() if each.is_listed)
    rows = ([s.id, s.name, s.identifiers.get("email", ""), link(course, tokens[id_], address)] for id_, s in listed)
    return csv_text([["id", "name", "email", "link"], *rows])


def write_links(course: Course, tokens: Mapping[str, str]) -> None:
    write_file(course.folder / LINKS_FILE, links_csv(course, tokens))
