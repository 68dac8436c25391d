import re
from math import degrees, pi
from pathlib import Path

import pytest

import loadcase
from generator.catalogue.finding import load_template
from generator.check.run import check_file
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from grader.base.errors import InputError

ROOT = Path(__file__).parents[3]
STARTERS = ROOT / "loadcase" / "starters"
HEAD = 'title = "T"\nstatement = "S"\nunits = { length = "m", force = "kN" }\n'
GIVENS = '\n[givens]\nq = { from = 2, to = 900, step = 1, unit = "kN/m" }\n'
STIFF, EI = 'E = "200 GPa", I = "5000 cm^4"', 1e4  # kN m²


@pytest.fixture
def solved(tmp_path):
    def solved(text, **settings):
        (path := tmp_path / "own.toml").write_text(text, encoding="utf-8")
        variant = Sampler(load_template(path), Setup({k: [str(v)] for k, v in settings.items()})).draw(1, lenient=True)
        return [variant.answer(ask) for ask in variant.asks]

    return solved


def starter(name, old="", new=""):
    text = (STARTERS / f"{name}.toml").read_text(encoding="utf-8")
    assert old in text
    return text.replace(old, new, 1)


@pytest.mark.parametrize("path", sorted(STARTERS.glob("[!_]*.*")), ids=lambda path: path.name)
def test_each_starter_is_sound(path):
    assert check_file(path, 6).faults == []


def test_the_example_in_the_docs_is_a_sound_beam_on_three_supports(solved, tmp_path):
    text = re.search(r"```toml\n(.*?)```", (ROOT / "docs/own-exercises.md").read_text(encoding="utf-8"), re.S)[1]
    moment = 6 * (4**3 + 2**3) / (8 * 6)  # Clapeyron
    assert solved(text, q=6, a=4, b=2) == pytest.approx([18 + moment / 4 + moment / 2, moment])
    assert check_file(tmp_path / "own.toml", 6).faults == []


def test_follow_through_and_mistakes_come_by_themselves():
    questions = key_problem(Sampler(load_template(STARTERS / "beam.toml")).draw(1)).questions
    assert list(questions[1].follow_through.uses.values()) == [questions[0].id]
    assert "simply-supported-spans" in {mistake.name for mistake in questions[0].mistakes}


def test_truss(solved):
    sag = 30e3 * ((5 / 3) ** 2 * 2500 + (4 / 3) ** 2 * 2000) / (210e3 * 500)
    assert solved(starter("truss"), F=30, a=0.5, A=500) == pytest.approx([50, 100, sag])


def test_section(solved):
    I = 12 * 2**3 / 12 + 2 * 12**3 / 12 + 2 * 24 * 3.5**2
    assert solved(starter("section"), b=12, h=12, t=2, M_y=10) == pytest.approx([4.5, I, 1e4 * 9.5 / I])


def test_formulas_alone(solved):
    assert solved(starter("formula"), F=40, d=20) == pytest.approx([200 * pi, 200 / pi])


@pytest.mark.parametrize("method", ["elastic-line", "virtual-work"])
def test_constants_in_the_model_and_every_question_on_a_beam(solved, tmp_path, method):
    text = f"""{HEAD}method = "{method}"
nodes = {{ A = [0, 0], C = [2, 0], B = [4, 0] }}
beams = [{{ nodes = ["A", "B"], {STIFF} }}]
supports = [{{ at = "A", kind = "clamp" }}, {{ at = "B", kind = "roller" }}]
loads = [{{ kind = "line", on = "AB", y = "-q" }}, {{ kind = "force", at = "C", y = -16 }}]
questions = [
  {{ kind = "degree" }}, {{ kind = "reaction", at = "B", unit = "N" }}, {{ kind = "bending-moment", at = "C" }},
  {{ kind = "shear-force", at = "C", side = "before" }}, {{ kind = "shear-force", at = "C", side = "after" }},
  {{ kind = "displacement", at = "C", direction = "up" }}, {{ kind = "rotation", at = "B" }},
  {{ kind = "largest-moment", asked = false }},
  {{ kind = "formula", name = "W", formula = "M_max / E * 1000", unit = "cm^3", text = "W" }},
]{GIVENS}"""
    w, slope = (6 * 4**4 / 192 + 7 * 16 * 4**3 / 768) / EI, (6 * 4**3 / 48 + 16 * 4**2 / 32) / EI
    assert solved(text, q=6) == pytest.approx([1, 14_000, 16, 14, -2, -1000 * w, -degrees(slope), 120])


def test_frame_with_a_tie(solved):
    text = f"""{HEAD}nodes = {{ A = [0, 0], B = [0, 3], C = [6, 3], D = [6, 0] }}
beams = [{{ nodes = ["A", "B"], {STIFF} }}, {{ nodes = ["B", "C"], {STIFF} }}, {{ nodes = ["C", "D"], {STIFF} }}]
bars = [{{ name = "tie", nodes = ["A", "D"], E = "200 GPa", A = "1 cm^2" }}]
supports = [{{ at = "A", kind = "pin" }}, {{ at = "D", kind = "roller" }}]
loads = [{{ kind = "line", on = "BC", y = "-q" }}]
questions = [
  {{ kind = "bar-force", on = "tie" }}, {{ kind = "bar-stress", on = "tie" }},
  {{ kind = "displacement", at = "D", direction = "right" }}, {{ kind = "normal-force", at = "B", on = "BC" }},
]{GIVENS}"""
    S = (10 * 6**3 * 3 / 12 / EI) / ((2 * 3**3 / 3 + 3**2 * 6) / EI + 6 / 2e4)
    assert solved(text, q=10) == pytest.approx([S, 10 * S, S * 6 / 20, -S])


def test_rolled_profile_with_a_plate(solved):
    text = """title = "T"\nstatement = "S"\nunits = { length = "cm" }
shapes = [{ kind = "profile", name = "IPE 200" },
  { kind = "rectangle", centre = [0, "10 + t/2"], width = "b", height = "t" }]
questions = [{ kind = "section", value = "A" }, { kind = "section", value = "z_S" }]
givens = { b = "12 cm", t = "2 cm" }"""
    assert solved(text) == pytest.approx([52.5, 24 * 11 / 52.5])


@pytest.mark.parametrize(
    ("old", "new", "line", "remedy"),
    [
        ('y = "-q"', 'y = "-F"', 11, "not a force per length"),
        ('y = "-q"', 'y = "-Q"', 11, "Did you mean q"),
        ('kind = "reaction"', 'kind = "reactoin"', 15, "Did you mean 'reaction'"),
        (', direction = "moment"', "", 16, "is not one of the reactions"),
        ('at = "C", direction', 'at = "X", direction', 17, "There is no node 'X'"),
        ('W = "W"', 'W = "I"', 18, "not in 'MPa'"),
        ("160 MPa", "160", 21, "Give a number its unit"),
        ("b <= a/2", "b = a/2", 21, "compares nothing"),
        ("b <= a/2", "__import__('os') < 1", 21, "cannot be read as a formula"),
        ("$E I$ is", "$E I is", 4, "Add a \\$"),
        ("$E I$ is", "$@EJ$ is", 4, "has no value"),
        ('{ at = "A", kind = "clamp" }, ', "", 10, "mechanism"),
        ('unit = "kN/m"', 'unit = "kN/mx"', 24, "kN/mx"),
        ("from = 4, to = 16", "from = 16, to = 4", 24, "Swap"),
        ('E = "210 GPa"', 'E = "200 .. 210 GPa"', 28, "For a range"),
        ("[givens]", 'image = "none.png"\n[givens]', 23, "cannot be read"),
    ],
)
def test_a_fault_names_its_line_and_the_remedy(solved, old, new, line, remedy):
    with pytest.raises(InputError, match=rf"^[^,]*own.toml, line {line}\b.*{remedy}"):
        solved(starter("beam", old, new))


def test_a_second_route_finds_a_wrong_formula(run, tmp_path):
    source = (ROOT / "loadcase/starters/formula.toml").read_text(encoding="utf-8")
    (path := tmp_path / "pin.toml").write_text(source.replace("d^2 / 4", "d^2 / 3"), encoding="utf-8")
    code, out, _ = run("check", path, "--variants", "2")
    assert code == 1 and "is expected" in out


def test_a_word_gives_a_bar_force_its_sign():
    truss = loadcase.variant(ROOT / "loadcase/starters/truss.toml")
    name, force = next(iter(truss.answers.items()))
    words = ("compression", "tension") if force.value < 0 else ("tension", "compression")
    marks = [truss.mark({name: f"{abs(force.value):.4e} {force.unit} {word}"})[name] for word in words]
    assert [(mark.verdict, mark.mistake) for mark in marks] == [("correct", None), ("wrong", "sign")]
