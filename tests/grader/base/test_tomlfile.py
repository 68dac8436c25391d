from typing import Annotated, Literal

import pytest
from pydantic import Field

from grader.base.errors import InputError
from grader.base.tomlfile import FileModel, line_of, read_toml


class Force(FileModel):
    kind: Literal["force"]
    value: float | str


class Moment(FileModel):
    kind: Literal["moment"]


class Sample(FileModel):
    title: str = ""
    loads: list[Annotated[Force | Moment, Field(discriminator="kind")]] = Field(default_factory=list)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_any_usual_encoding_is_read(tmp_path, encoding):
    (tmp_path / "a.toml").write_bytes('title = "Übung – 7"\r\n'.encode(encoding))
    assert read_toml(tmp_path / "a.toml", Sample).title == "Übung – 7"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('titel = "a"', "line 1, titel: unknown key. Did you mean 'title'?"),
        ('[[loads]]\nkind = "force"\nvalu = 1', "line 3, loads[1].valu: unknown key. Did you mean 'value'?"),
        ('\n[[loads]]\nkind = "force"', "line 2, loads[1]: 'value' is missing"),
        ('loads = [\n{kind = "moment"},\n{kind = "forse"}]', "line 3, loads[2].kind: 'forse' is not known. Did you"),
        ('loads = [{kind = "force", value = [1]}]', "Write a number or text in quotes."),
        ("\ntitle = Blatt 7", "line 2: not valid TOML"),
        ("title = 2,5", "decimal point"),
        ("title = „a“", "straight quotes"),
    ],
)
def test_a_fault_names_line_key_and_remedy(tmp_path, text, message):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as error:
        read_toml(tmp_path / "a.toml", Sample)
    assert message in str(error.value)


def test_lines_are_found_past_strings_and_comments_that_look_like_keys(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text('a = """\n[[p]]\n""" # [[p]]\n[[p]]\nx = 1.5\n[[p]]\n[p.set]\n"b c".d = [\n1,\n[2]]\n')
    keys = [("p", 0, "x"), ("p", 1), ("p", 1, "set", "b c", "d", 1, 0), ("p", 1, "absent"), ("absent",)]
    assert [line_of(path, key) for key in keys] == [5, 6, 10, 6, None]
