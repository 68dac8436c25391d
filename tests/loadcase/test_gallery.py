import re
from pathlib import Path

from generator.catalogue.finding import template_paths


def test_the_gallery_shows_figure_and_questions(run, tmp_path, monkeypatch):
    source = template_paths()["wire-tension"].read_text(encoding="utf-8")
    (tmp_path / "my_wire.py").write_text(source.replace('topic="bars"', 'topic="mine"'), encoding="utf-8")
    monkeypatch.setenv("LOADCASE_TEMPLATES", str(tmp_path))
    assert run("gallery", "mine", "--out", tmp_path / "out", "--lang", "de")[0] == 0
    page = (tmp_path / "out" / "README.md").read_text(encoding="utf-8")
    assert "Bestimmen Sie die Dehnung. (`epsilon`)" in page
    assert (tmp_path / "out" / re.search('src="(.*?)"', page)[1]).read_bytes().startswith(b"\x89PNG")


def test_another_readme_is_not_overwritten(run, tmp_path):
    (tmp_path / "README.md").write_text("Mine.")
    assert run("gallery", "--out", tmp_path)[0] == 2
    assert (tmp_path / "README.md").read_text() == "Mine."


def test_the_gallery_in_the_docs_has_every_exercise():
    page = (Path(__file__).parents[2] / "docs" / "gallery" / "README.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^### (.*)", page, re.M)) == set(template_paths())
