"""A build loses nothing: not its inputs, not the instructor's files, and not the earlier build when it fails."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import loadcase
from grader.key.file import load_key

ROSTER = 'roster = "students.csv"\n'
ONLINE = ROSTER + 'hand_in_url = "https://exams.example.edu"\n'
KILLED = """
import os, sys, loadcase
move = os.replace
def replace(source, target):
    if str(target) == sys.argv[3]:
        if sys.argv[4] == "after":
            move(source, target)
        os._exit(9)
    move(source, target)
os.replace = replace
loadcase.build(sys.argv[1], sys.argv[2], force=True, jobs=1)
"""


def put(path, text="mine"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def kill_build(desk, name, when):
    command = [sys.executable, "-c", KILLED, desk.path, desk.out, desk.out / name, when]
    assert subprocess.run(command, cwd=Path(__file__).parents[3], check=False).returncode == 9


@pytest.mark.parametrize("name", ["print.pdf", "sheets/1.pdf", "answers.csv", "built-from/exam.toml"])
def test_a_file_in_the_way_is_refused_or_backed_up(desk, name):
    put(desk.out / name, "student\n77\n")
    assert Path(name).name in desk.refused()
    desk.build("--force")
    assert (desk.out / "backup-1" / name).read_text() == "student\n77\n"
    assert name in desk.notes


def test_sheets_without_their_key_are_not_replaced(desk):
    desk.build()
    sheet = (desk.out / "sheets/2.pdf").read_bytes()
    (desk.out / "key.json").unlink()
    assert "restore their key.json" in desk.refused()
    desk.roster("1")
    desk.build("--force")
    assert (desk.out / "backup-1/sheets/2.pdf").read_bytes() == sheet
    assert not (desk.out / "sheets/2.pdf").exists()


@pytest.mark.parametrize("has_list", [True, False])
def test_other_files_stay_where_they_are(desk, has_list):
    desk.build()
    if not has_list:
        (desk.out / ".written").unlink()
    mine = [put(desk.out / name) for name in ("sheets/cover.pdf", "sheets/4.pdf", "pages/notes.txt")]
    desk.roster("1", "2", "3")
    assert list(desk.build()) == ["1", "2", "3"]
    desk.build("--force")
    desk.roster("1", "2", "3", "4")
    assert "4.pdf: would be lost" in desk.refused()
    assert [path.read_text() for path in mine] == ["mine"] * 3


def test_an_edited_print_file_is_kept_and_holds_up_no_late_student(desk):
    desk.build()
    put(desk.out / "print.pdf")
    desk.roster("1", "2", "3")
    desk.build()
    assert (desk.out / "backup-1/print.pdf").read_text() == "mine"
    desk.roster("1", "2", "3", "4")
    desk.build()
    assert not (desk.out / "backup-2").exists()


def test_a_roster_named_like_the_answer_table_is_not_replaced(desk):
    put(desk.out / "answers.csv", "student\n1\n2\n")
    desk.exam('roster = "out/answers.csv"')
    assert "is an input" in desk.refused("--force")


@pytest.mark.parametrize("name", ["print.pdf", "sheets/2.pdf", "answers.csv", "key.json"])
def test_a_locked_file_changes_nothing(desk, monkeypatch, name):
    desk.build()
    before, move = set(desk.out.rglob("*")), os.replace

    def replace(source, target):
        if desk.out / name in (source, target):
            raise PermissionError(13, "used by another process")
        move(source, target)

    monkeypatch.setattr(os, "replace", replace)
    desk.exam(ONLINE, "points = 4")
    desk.roster("1", "2", "3")
    assert f"{desk.out / name}: cannot be written" in desk.refused("--keep-variants")
    assert set(desk.out.rglob("*")) == before


def test_an_open_answer_table_that_need_not_change_is_left_alone(desk):
    desk.build()
    before = (desk.out / "answers.csv").stat()
    desk.build()
    assert os.path.samestat(before, (desk.out / "answers.csv").stat())


def test_a_kill_between_two_moves_is_undone_but_for_what_was_typed_since(desk):
    desk.build()
    before = desk.files()
    desk.exam(ROSTER + "seed = 2")
    desk.roster("1", "3")
    kill_build(desk, "key.json", "before")
    assert (desk.out / "sheets/1.pdf").read_bytes() != before[desk.out / "sheets/1.pdf"]
    typed = put(desk.out / "answers.csv", "student,1a\n1,5\n2,6\n")
    desk.exam()
    desk.roster("1", "2")
    desk.build()
    assert "has been undone" in desk.notes
    assert desk.files() == before | {typed: typed.read_bytes()}
    assert "1,5" in typed.read_text()


def test_a_kill_after_the_key_leaves_the_new_build(desk):
    old = desk.build()
    desk.exam(ROSTER + "seed = 2")
    kill_build(desk, "key.json", "after")
    new = desk.build()
    assert new["1"].code != old["1"].code
    assert new["1"].code in desk.text("sheets/1.pdf")
    assert load_key(desk.out / "backup-1").students[0] == old["1"]


def test_a_second_build_is_told_to_wait(desk):
    messages = []

    def progress(done, total):
        messages.append(desk.run("build", desk.path, "--out", desk.out)[2])

    assert loadcase.build(desk.path, desk.out, progress=progress).sheets == 2
    assert messages
    assert all("Wait until it has ended" in message for message in messages)
    desk.build()


def test_the_staging_folder_has_the_rights_of_any_other(desk):
    modes = set()

    def progress(done, total):
        modes.update(path.stat().st_mode for path in desk.out.glob(".building-*"))

    loadcase.build(desk.path, desk.out, progress=progress)
    assert modes == {desk.out.stat().st_mode}


def test_new_links_over_a_truncated_key_are_announced(desk):
    desk.exam(ONLINE)
    desk.build()
    put(desk.out / "key.json", '{"form')
    desk.build("--force")
    assert "Every student has a new link" in desk.notes


def test_a_resit_with_the_same_numbers_is_warned_of(desk):
    desk.build()
    assert "has no seed" in desk.notes
    desk.exam(ROSTER + "seed = 7")
    desk.build(out=desk.folder / "final")
    assert "seed" not in desk.notes.replace(str(desk.folder), "")
    put(desk.path, desk.path.read_text().replace("Sample exam", "Sample resit"))
    desk.build(out=desk.folder / "resit")
    assert "final was built with the same seed: 2 of 2 sheets" in desk.notes
    desk.exam(ROSTER + "seed = 8")
    put(desk.folder / "copy.toml", desk.path.read_text())
    desk.build(out=desk.folder / "third")
    assert "copy.toml has the same seed" in desk.notes
