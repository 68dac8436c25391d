import os
import signal
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.exam.workers import large_batches


@given(st.integers(0, 3000), st.integers(1, 16))
def test_every_item_is_in_one_batch_and_the_others_get_even_shares(count, processes):
    parts = large_batches(range(count), processes)
    assert [item for part in parts for item in part] == list(range(count))
    assert all(0 < len(part) < 100 for part in parts)
    if count > 20 + processes:
        sizes = [len(part) for part in parts[1:]]
        assert len(parts) % processes == 0
        assert max(sizes, default=0) - min(sizes, default=0) <= 1


ENDLESS = """
import os
from multiprocessing import parent_process
import signal, sys, time
from generator.exam.workers import Workers

def work(batch):
    if parent_process() and os.environ["MOMENT"] == "working":
        print("now", flush=True)
    time.sleep(600)

def main():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with Workers(60, 2) as workers:
            list(workers.map(work, range(60)))
    except KeyboardInterrupt:
        sys.exit(130)
"""
AT_START = """
import os, sys, time
if "--multiprocessing-fork" in sys.orig_argv and os.environ["MOMENT"] == "starting":
    print("now", flush=True)
    time.sleep(0.2)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl-C to a process group")
@pytest.mark.parametrize("moment", ["starting", "working"])
def test_ctrl_c_ends_the_batches_of_other_processes_without_a_traceback(tmp_path, moment):
    (tmp_path / "endless.py").write_text(ENDLESS, "utf-8")
    (tmp_path / "sitecustomize.py").write_text(AT_START, "utf-8")
    command = [sys.executable, "-c", "import endless; endless.main()"]
    environment = os.environ | {"MOMENT": moment, "PYTHONPATH": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=environment, start_new_session=True, **pipes) as process:
        try:
            assert process.stdout.readline() == b"now\n"
            os.killpg(process.pid, signal.SIGINT)
            assert process.communicate(timeout=60)[1] == b""
        finally:
            process.kill()
    assert process.returncode == 130
