"""Reading uploaded scans in a process of its own, so that the server stays quick and a bad file cannot end it."""

import subprocess
import sys
import threading
from pathlib import Path


class Scanner:
    def __init__(self, folder: Path, data: Path) -> None:
        self._command = [sys.executable, "-m", "loadcase", "scan", str(folder.resolve()), "--data", str(data.resolve())]
        self._lock = threading.Lock()
        self._process: subprocess.Popen[str] | None = None
        self._again = False
        self.is_running = False
        self.failure = ""
        """The last words of a run that has failed."""

    def start(self) -> None:
        """A run that is going on is followed by another, which finds what has come in since."""
        with self._lock:
            self._again = True
            if not self.is_running:
                self.is_running = True
                threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        while process := self._next_process():
            lines = process.communicate()[1].strip().splitlines()
            self.failure = "" if process.returncode == 0 else lines[-1] if lines else f"exit {process.returncode}"

    def _next_process(self) -> "subprocess.Popen[str] | None":
        with self._lock:
            self._process = None
            try:
                if self._again:
                    self._process = subprocess.Popen(
                        self._command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, errors="replace"
                    )
            except OSError as error:
                self.failure = str(error)
            self._again, self.is_running = False, self._process is not None
            return self._process

    def stop(self) -> None:
        """The next run goes on from where this one was."""
        with self._lock:
            self._again = False
            if self._process:
                self._process.terminate()
