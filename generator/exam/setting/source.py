"""Where an exam's settings come from: its file, and the course that it is part of."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from generator.exam.setting.file import ExamFile


@dataclass(frozen=True)
class Inherited:
    """What a part of a course takes from it when it is first built, and keeps."""

    seed: str
    course: str
    language: str
    hand_in_url: str | None


@dataclass(frozen=True)
class Source:
    """An exam that was built before it joined a course has its ``roster``, but nothing ``inherited``."""

    path: Path
    roster: Path | None = None
    roster_encoding: str | None = None
    deadline: datetime | None = None
    inherited: Inherited | None = None
    is_written_in_a_hall: bool = False  # so it takes no answers by link, unless its file says otherwise

    def is_linked(self, file: ExamFile) -> bool:
        """Whether the students' links for the term lead to its sheets."""
        return self.inherited is not None and not file.copies

    def completed(self, file: ExamFile) -> ExamFile:
        """The course's roster and deadline win over the file's. Its seed is mixed in, and the rest are defaults."""
        given, more = file.model_fields_set, dict[str, object]()
        if self.roster and (file.roster or self.is_linked(file)):
            more |= {"roster": str(self.roster.resolve()), "roster_encoding": self.roster_encoding}
        if inherited := self.inherited:
            defaults = {"course": inherited.course, "language": inherited.language}
            more |= {name: value for name, value in defaults.items() if name not in given}
            more["seed"] = f"{inherited.seed}/{file.seed}" if "seed" in given else inherited.seed
            if self.is_linked(file):
                if self.is_written_in_a_hall and given.isdisjoint(("hand_in_url", "deadline", "attempts")):
                    return file.model_copy(update=more | {"attempts": 0})
                more["hand_in_url"] = file.hand_in_url or inherited.hand_in_url
        if self.deadline and (file.hand_in_url or self.is_linked(file)):
            more["deadline"] = self.deadline
        return file.model_copy(update=more)
