"""Work that is shared with a fork."""

import subprocess
import sys

import pytest

SCRIPT = """
import os
from grader.base.processes import can_fork, in_halves
parent = os.getpid()
assert can_fork()
print(in_halves(lambda n: [n * n, os.getpid() == parent], range(4), tuple[int, bool]))
print(in_halves(lambda n: n if os.getpid() == parent else 1 / 0, range(4), int))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks.")
def test_a_fork_does_half_and_its_failure_loses_nothing():
    lines = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, check=True).stdout
    assert lines.splitlines() == ["[[0, True], [1, True], (4, False), (9, False)]", "[0, 1, 2, 3]"]
