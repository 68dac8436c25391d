"""When a part opens and closes for one student."""

from datetime import datetime, timedelta

from grader.key.ids import normal_id
from loadcase.course.file import CourseFile, Extension, PartName
from loadcase.course.folder import Member


def opening(file: CourseFile, part: PartName) -> datetime | bool:
    """Unless the file says otherwise, sheets are open and exams are not."""
    opens = file.terms(part).opens
    return part.role == "sheet" if opens is None else opens if isinstance(opens, bool) else file.zoned(opens)


def is_open(file: CourseFile, part: PartName, now: datetime) -> bool:
    opens = opening(file, part)
    return opens if isinstance(opens, bool) else opens <= now


def common_deadline(file: CourseFile, part: PartName, own: datetime | None = None) -> datetime | None:
    """``own`` is that of the part's exam file."""
    deadline = file.terms(part).deadline
    return file.zoned(deadline) if deadline else own


def timed_release(file: CourseFile, part: PartName) -> datetime | None:
    release = file.terms(part).release
    return release and file.zoned(release)


def is_for(extension: Extension, student: Member) -> bool:
    if extension.student:
        return normal_id(extension.student) in student.ids
    return extension.group.strip().casefold() in student.groups


def extended(file: CourseFile, part: PartName, student: Member, deadline: datetime | None) -> datetime | None:
    """The end of their longest extension, if that is after the common ``deadline``."""
    ends = []
    for each in file.extensions:
        if (each.sheet == part.stem if each.sheet else part.role == "sheet") and is_for(each, student):
            if each.until:
                ends.append(file.zoned(each.until))
            elif each.days and deadline:  # by the clock of the course's zone, also over a change to summer time
                ends.append(deadline.astimezone(file.zone or deadline.tzinfo) + timedelta(each.days))
    return max((end for end in ends if deadline is None or end > deadline), default=None)
