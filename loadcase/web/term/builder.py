"""Building in a process of its own, so that the server goes on taking answers."""

import json
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from loadcase.course.folder import Course

_COMMAND = "-X", "utf8", "-m", "loadcase", "course", "build", "--for-server"


@dataclass
class Run:
    parts: Sequence[str]
    part: str = ""
    share: float = 0.0  # of the whole run
    notices: list[str] = field(default_factory=list)
    failure: str = ""
    has_ended: bool = False


class Builder:
    def __init__(self) -> None:
        self.run: Run | None = None
        """The latest."""
        self._lock = threading.Lock()
        self._process: subprocess.Popen[str] | None = None

    @property
    def is_running(self) -> bool:
        return self.run is not None and not self.run.has_ended

    def start(self, course: Course, parts: Sequence[str], *options: str) -> bool:
        """False if another build is running."""
        command = [sys.executable, *_COMMAND, f"--out={course.folder}", *(f"--only={part}" for part in parts), *options]
        with self._lock:
            if self.is_running:
                return False
            self._process = subprocess.Popen(
                [*command, str(course.source)],
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
            )
            self.run = Run(parts, parts[0])
            threading.Thread(target=_follow, args=(self._process, self.run), daemon=True).start()
        return True

    def stop(self) -> None:
        """The next build undoes what this one leaves halfway."""
        if self._process:
            self._process.terminate()


def _follow(process: "subprocess.Popen[str]", run: Run) -> None:
    last = ""
    with process:
        for line in map(str.strip, process.stdout or ()):
            if line.startswith("Note: "):
                run.notices.append(line.removeprefix("Note: "))
            elif line.startswith("["):
                with suppress(ValueError, TypeError):
                    run.part, done, total = json.loads(line)
                    run.share = (run.parts.index(run.part) + done / max(total, 1)) / len(run.parts)
            else:
                last = f"{last} {line}" if last.startswith("Error: ") else line or last
    if process.returncode:
        run.failure = last.removeprefix("Error: ") or f"exit {process.returncode}"
    run.has_ended = True
