import os
import signal
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.exam.workers import large_batches


@given(st.integers(0, 3000), st.integers(1, 16), st.sampled_from([0, 20]))
def test_every_item_is_in_one_batch_and_the_others_get_even_shares(count, processes, head_start):
    parts = large_batches(range(count), processes, head_start)
    assert [item for part in parts for item in part] == list(range(count))
    assert all(0 < len(part) <= 170 for part in parts)
    if count > 20 + processes:
        sizes = [len(part) for part in parts[1:]]
        assert len(parts) % processes == 0
        assert max(sizes, default=0) - min(sizes, default=0) <= 1


ENDLESS = """
import os
from multiprocessing import parent_process
import signal, sys, threading, time
from generator.exam.workers import Workers

def work(batch):
    if parent_process() and os.environ["MOMENT"] == "working":
        print("now", flush=True)
    time.sleep(600)

def main():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if os.environ["METHOD"] == "spawn":
        threading.Thread(target=time.sleep, args=[600], daemon=True).start()
    try:
        with Workers(60, 2) as workers:
            list(workers.map(work, range(60)))
    except KeyboardInterrupt:
        sys.exit(130)
"""
AT_START = """
import os, sys, time
def starting():
    if os.environ["MOMENT"] == "starting":
        print("now", flush=True)
        time.sleep(0.2)
os.register_at_fork(after_in_child=starting)
if "--multiprocessing-fork" in sys.orig_argv:
    starting()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl-C to a process group")
@pytest.mark.parametrize("moment", ["starting", "working"])
@pytest.mark.parametrize("method", ["spawn", "fork"])
def test_ctrl_c_ends_the_batches_of_other_processes_without_a_traceback(tmp_path, method, moment):
    (tmp_path / "endless.py").write_text(ENDLESS, "utf-8")
    (tmp_path / "sitecustomize.py").write_text(AT_START, "utf-8")
    command = [sys.executable, "-c", "import endless; endless.main()"]
    environment = os.environ | {"METHOD": method, "MOMENT": moment, "PYTHONPATH": str(tmp_path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=environment, start_new_session=True, **pipes) as process:
        try:
            assert process.stdout.readline() == b"now\n"
            os.killpg(process.pid, signal.SIGINT)
            assert process.communicate(timeout=60)[1] == b""
        finally:
            process.kill()
    assert process.returncode == 130


INHERITING = """
import threading
from generator.exam.workers import Workers

state = []

def work(batch):
    return [bool(state)]

def main():
    state.append("set after the imports")
    for thread in (None, threading.Thread(target=threading.Event().wait, daemon=True)):
        if thread:
            thread.start()
        with Workers(60, 2) as workers:
            print(all(workers.map(work, range(60))))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems never fork")
def test_workers_are_forked_only_while_there_is_no_other_thread(tmp_path):
    (tmp_path / "inheriting.py").write_text(INHERITING, "utf-8")
    command = [sys.executable, "-c", "import inheriting; inheriting.main()"]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, text=True, timeout=60)
    assert printed.split() == ["True", "False"]
