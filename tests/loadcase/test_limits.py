"""Input past a limit is refused in words, and no text ends a reader with another error."""

import json
import struct
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import sympy as sp
from hypothesis import example, given, settings
from hypothesis import strategies as st

from generator.maths.notation import notation
from generator.modelfile import limits
from generator.modelfile.model import solve_file
from generator.modelfile.results import as_json, results
from generator.modelfile.values import authors_formula, to_sympy
from generator.render.document import Document, Paragraph
from generator.render.pdf import pdf
from generator.render.terminal import inline_text
from grader.base.errors import InputError
from grader.key.file import load_key
from grader.marking.marks import mark_student
from grader.reading.expression import read_quantity

ROOT = Path(__file__).parents[2]
BUILT = ROOT / "tests/frozen/997192f"
CAPPED = """
import contextlib, io, json, resource, sys
from loadcase.cli import main
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
for arguments in json.loads(sys.argv[1]):
    sys.argv[1:] = arguments
    with contextlib.redirect_stderr(io.StringIO()) as message:
        try:
            main()
        except SystemExit as end:
            print(json.dumps([end.code, message.getvalue()]))
"""
PROBLEM = '[[problems]]\ntemplate = "propped-cantilever"\n'


def spans(count, end=str, inertia=lambda number: 1, load=-1):
    text = "[nodes]\n" + "".join(f'N{i} = ["{end(i)}", 0]\n' for i in range(count + 1))
    for i in range(count):
        text += f'[[beams]]\nnodes = ["N{i}", "N{i + 1}"]\nE = 1\nI = "{inertia(i)}"\n'
        text += f'[[supports]]\nkind = "roller"\nat = "N{i + 1}"\n'
    return text + f'[[supports]]\nkind = "pin"\nat = "N0"\n[[loads]]\nkind = "line"\non = "N0N1"\ny = "{load}"\n'


def exam(line="", problems=PROBLEM):
    return f'title = "Sample"\ncopies = 1\n{line}\n{problems}'


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_past_each_limit_comes_a_refusal_under_a_cap_on_memory(tmp_path):
    for name in ("huge.toml", "huge.png", "marked/overrides.toml"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        with (tmp_path / name).open("wb") as file:
            file.truncate(2 * 10**9)
    (tmp_path / "marked/key.json").write_bytes((BUILT / "roster/exam/key.json").read_bytes())
    (tmp_path / "wide.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + struct.pack(">II", 40_000, 40_000))
    (tmp_path / "wide.jpg").write_bytes(b"\xff\xd8\xff\xe0\0\4ab\xff\xc0\0\x11\x08" + struct.pack(">HH", 9000, 9000))
    models = {
        spans(12, lambda i: "+".join(["0", *(f"L_{j}" for j in range(i))]), "I_{}".format): "2,500 terms",
        spans(1, load="(a+b+c+d+f+g+h+k+p+q+r)^16"): "2,500 terms",
        spans(1, load="sin((a+b+c+d+f+g+h+k+p+q+r)^16)"): "2,500 terms",
        spans(5000): "5,000 members, and the limit is 1,000",
        spans(400): "399 redundant forces, and the limit is 300",
        spans(50, inertia="I_{}".format): "limit of 40",
        spans(1, load="1+" * 5000 + "1"): "5,000 characters",
        '[[shapes]]\nkind = "circle"\nradius = 1\n' * 201: "limit is 200",
        '[[shapes]]\nkind = "polygon"\npoints = [' + "[0, 1]," * 2001 + "]": "limit is 2,000",
        "a." * 100_000 + "a = 1": "32 levels",
        "a = " + "[" * 40 + "]" * 40: "32 levels",
    }
    exams = {
        exam(f'instructions = "${"(" * 3000}x{")" * 3000}$"'): "2,000 characters",
        exam(f'instructions = "${"(" * 900}x{")" * 900}$"'): "20 levels",
        exam(f'instructions = "$x^{"-" * 1500}1$"'): "20 levels",
        exam(f'instructions = "{"word " * 5000}"'): "20,000 characters",
        exam(problems=PROBLEM * 201): "limit is 200",
        exam('logo = "huge.png"'): "limit is 20 MB",
        exam('logo = "wide.png"'): "1,600 million pixels",
        exam('logo = "wide.jpg"'): "81 million pixels",
    }
    huge, out = tmp_path / "huge.toml", ["--out", tmp_path / "out"]
    cases = [(command, "limit is 1 MB") for command in (["solve", huge], ["show", huge], ["build", huge, *out])]
    cases.append((["grade", tmp_path / "marked", BUILT / "roster/answers.csv"], "limit is 20 MB"))
    for number, (text, words) in enumerate((models | exams).items()):
        (path := tmp_path / f"{number}.toml").write_text(text)
        cases.append((["solve", path] if text in models else ["build", path, *out], words))
    commands = json.dumps([command for command, _ in cases], default=str)
    ran = subprocess.run([sys.executable, "-c", CAPPED, commands], cwd=ROOT, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr[-2000:]
    for line, (_, words) in zip(ran.stdout.splitlines(), cases, strict=True):
        code, message = json.loads(line)
        assert code == 2
        assert words in message
        assert len(message) < 600


def test_solve_gives_up_after_its_time(tmp_path, run, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 0)
    (tmp_path / "model.toml").write_text(spans(290))
    code, _, message = run("solve", tmp_path / "model.toml")
    assert code == 2
    assert "not solved within the limit" in message


SIGNS = r"""( ) | [ ] { } ⟨ ^ _ ' " ; , . - + * / = % ° \ @ 0 2 99 1e99 1e999 1,5 ² ⁻ ½ ٣ √ π x L q e kN m
sqrt( frac( sin( exp( max( alpha \frac{ \cdot [kN*m] 10^"""
PIECES = st.lists(st.sampled_from([*SIGNS.split(), " ", "\n"]), min_size=1, max_size=7).map("".join)
TEXTS = PIECES | st.builds(lambda piece, count: piece * count + "x" + ")" * count, PIECES, st.sampled_from([19, 240]))


@settings(max_examples=150)
@given(TEXTS)
@example("q" * 3000)
@example(r"\frac{\cdot" * 3000)
def test_readers_read_or_refuse(text):
    with suppress(InputError):
        inline_text((notation(text, "de"),))
    with suppress(InputError):
        read_quantity(text)
    for names in (None, ["L", "q", "x"]):
        with suppress(InputError):
            assert isinstance(to_sympy(authors_formula(text, names), sp.Symbol), sp.Expr)


@pytest.fixture(scope="module")
def problems():
    return [load_key(BUILT / name / "exam").students[0].problems for name in ("symbols", "roster")]


@settings(max_examples=60)
@given(text=TEXTS)
def test_any_typed_text_gets_a_mark(problems, text):
    for sheet in problems:
        question = sheet[0].questions[0]
        assert 0 <= mark_student(sheet, {question.id: text}, language="en")[question.id].points <= question.points


def test_the_deepest_and_the_oddest_notation_is_printed():
    texts = ("frac(1;" * 20 + "x" + ")" * 20, "kNx^=")
    blocks = tuple(Paragraph((notation(text, "en"),)) for text in texts)
    assert pdf(Document(title="Sample", blocks=blocks, language="en")).startswith(b"%PDF")


VALUES = "0 -1 2 1e30 1e-30 0.30000000000000004 L a-b 1/0 sqrt(-L) sqrt(a-b) tan(90) acos(L) abs(a-b) 1/(L-1) 2^(1/3)"
VALUE = st.sampled_from(VALUES.split())


@given(VALUE, VALUE, VALUE)
@example("exp(90)", "L", "-1")
@example("asin(L+3)", "1", "-1")
@example("L", "exp(exp(exp(L)))", "-1")
@example("1/(L-1)", "1", "sqrt(a-b)")
def test_a_model_is_solved_or_refused(tmp_path_factory, end, inertia, load):
    beam = spans(1, lambda i: end if i else 0, lambda i: inertia, load)
    section = f'M_y = "{load}"\nshapes = [{{ kind = "rectangle", width = "{end}", height = "{inertia}" }}]'
    for text in (beam, section):
        (path := tmp_path_factory.getbasetemp() / "fuzzed.toml").write_text(text)
        with suppress(InputError):
            json.dumps(as_json(results(solve_file(path))), allow_nan=False)
