import os
import shutil
import sys

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the program does
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def _program(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    if os.environ.get("LOADCASE_NO_SKIP"):
        pytest.fail(f"{names[0]} is not installed, and LOADCASE_NO_SKIP is set")
    pytest.skip(f"{names[0]} is not installed")


@pytest.fixture(scope="session")
def pdflatex():
    return _program("pdflatex")


@pytest.fixture(scope="session")
def chromium():
    return _program("chromium", "chromium-browser", "google-chrome")


@pytest.fixture
def run(monkeypatch, capsys):
    """Run the command line in this process: ``code, out, err = run("list", "--json")``."""
    from loadcase.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["loadcase", *map(str, arguments)])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture(scope="session")
def pdftoppm():
    return _program("pdftoppm")
