import pypdf
import pytest

from grader.key.file import load_key

ROD = '[[problems]]\ntemplate = "rod.py"\n'
ROSTER = 'roster = "students.csv"\n'


class Desk:
    """An instructor's folder with an exam file, a roster and the rod template."""

    def __init__(self, folder, run):
        self.folder, self.run = folder, run
        self.path, self.out = folder / "exam.toml", folder / "out"

    def exam(self, head=ROSTER, problem="", problems=ROD):
        self.path.write_text(f'title = "Sample exam"\n{head}\n{problems}{problem}\n', encoding="utf-8")
        return self.path

    def roster(self, *rows, header="id,name"):
        lines = [row if "," in row else f"{row},Sample {row}" for row in rows]
        (self.folder / "students.csv").write_text("\n".join([header, *lines]), encoding="utf-8")

    def build(self, *options, out=None):
        """The students of the key by id. What the command noted is in ``notes``."""
        code, _, self.notes = self.run("build", self.path, "--out", out or self.out, *options)
        assert code == 0, self.notes
        return {student.id: student for student in load_key(out or self.out).students}

    def refused(self, *options):
        """The message of a build that must fail and leave every file as it was."""
        before = self.files()
        code, _, message = self.run("build", self.path, "--out", self.out, *options)
        assert (code, self.files()) == (2, before)
        return message

    def files(self):
        return {path: path.read_bytes() for path in self.out.rglob("*") if path.is_file()}

    def pages(self, name):
        """The text of each page, without spaces."""
        return ["".join(page.extract_text().split()) for page in pypdf.PdfReader(self.out / name).pages]

    def text(self, name):
        return "".join(self.pages(name))


@pytest.fixture
def desk(tmp_path, run, rod):
    rod()
    desk = Desk(tmp_path, run)
    desk.exam()
    desk.roster("1", "2")
    return desk
