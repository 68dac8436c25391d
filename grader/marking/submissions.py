"""What students handed in, from a table or from the web, and what the instructor should know about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from grader.base.text import Text
from grader.key.model import Student
from grader.marking.scanned import Scanned


@dataclass(frozen=True, slots=True)
class Submission:
    """Answers handed in together. A later submission replaces the answers that it holds, so include the blank ones."""

    student: str  # an id, email address, username or variant code
    answers: Mapping[str, str | float]  # by question id, as typed; a float is a spreadsheet's number cell
    time: datetime | None = None  # without times, the later in the list is the later submission
    variant: str = ""  # the code, or the group letter, of the sheet that was worked on
    name: str = ""
    identifiers: Mapping[str, str] = field(default_factory=dict)  # email, username
    source: str = ""  # the table; a blank from one source never erases an answer from another
    row: int | None = None
    sheet: Student | None = None  # for problems put together outside the key's sheets, as a quiz draws them
    direct: bool = False  # typed into one of our pages, so no spreadsheet has touched it
    since: Mapping[str, datetime] = field(default_factory=dict)  # for answers that an earlier submission had already
    unread_time: str = ""  # as written, where it gives no certain time
    receipts: tuple[str, ...] = ()  # of the entry in the record, and of those that it was made from
    scanned: Mapping[str, Scanned] = field(default_factory=dict)  # the boxes that only the reader has seen
    pages: tuple[tuple[int, ...], ...] = ()  # for each page of their paper, the numbers of its scans
    is_disputed: bool = False  # it is still open which pages are theirs

    @property
    def place(self) -> Text:
        if self.row is not None:
            return Text("{source}, row {row}", "{source}, Zeile {row}").format(source=self.source, row=self.row)
        time = self.time.isoformat(" ", "seconds") if self.time else ""
        return Text(" ".join(filter(None, [self.source, time])) or self.student)


NoticeKind = Literal["unknown", "missing", "repeated", "variant", "table", "override", "scan"]


@dataclass(frozen=True, slots=True)
class Notice:
    kind: NoticeKind
    message: Text
    student: str = ""
