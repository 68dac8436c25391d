from generator.catalogue import release


def test_the_release_changes_with_a_writer_but_not_with_an_exercise(tmp_path, monkeypatch):
    def after(name, content):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
        return release.release.__wrapped__()

    monkeypatch.setattr(release, "_ROOT", tmp_path)
    first = after("generator/working/torsion.py", b"a = 1\n")
    assert after("generator/working/torsion.py", b"a = 1\r\n") == first
    assert after("loadcase/catalogue/bars/bar.py", b"b = 1\n") == first
    assert after("generator/working/torsion.py", b"a = 2\n") != first
