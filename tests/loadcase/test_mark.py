import json
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("options", "text", "verdict"),
    [
        (["--key", "-4.5 kN*m"], "−4500 Nm", "correct"),
        (["--key", "4.500 kN", "--lang", "de"], "4,5", "correct"),
        (["--key", "8 mm", "--tolerance", "0.05 cm"], "8.5", "correct"),
        (["--key", "8 mm"], "8.5", "wrong"),
        (["--key", "8 mm", "--require-units"], "8", "wrong"),
        (["--key", "1500 1/min"], "25 Hz", "correct"),
        (["--key", "20", "--kind", "axis"], "-160°", "correct"),
        (["--key", "5 q0 L^4/(384 E I)"], "5/384 q_0L⁴/EI", "correct"),
        (["--key", "5 q0 L^4/(384 E I)"], "q0 L^4/(8EI)", "wrong"),
        (["--key", "E alpha Delta T"], "αΔT·E", "correct"),
        (["--key", "sqrt(a - b)*sin(gamma)"], "sin γ √(a−b)", "correct"),
        (["--key", "2 N", "--kind", "formula"], "N + N", "correct"),
        (["--key", "F/A"], "F/x", "unreadable"),
    ],
)
def test_mark_prints_the_verdict_and_succeeds(run, options, text, verdict):
    code, out, _ = run("mark", *options, "--json", "--", text)
    assert (code, json.loads(out)["verdict"]) == (0, verdict)


def test_mark_shows_how_it_read_the_answer(run):
    assert "0,8 cm = 8 mm" in run("mark", "--key", "8 mm", "--lang", "de", "0,8cm")[1]


@pytest.mark.parametrize(
    "options",
    [["--key", ""], ["--key", "8 kX"], ["--key", "nan"], ["--key", "1/0"], ["--key", "8 mm", "--tolerance", "1 kN"]],
)
def test_a_bad_key_or_tolerance_is_bad_input(run, options):
    code, out, err = run("mark", *options, "8")
    assert (code, out) == (2, "")
    assert err.startswith("Error: ")


def test_marking_a_plain_number_imports_no_slow_library():
    script = (
        "import sys; from grader.marking.marks import mark_answer; from grader.marking.typed_key import question_from;"
        "mark_answer(question_from('8 mm', '1%', 'en'), '0,8 cm');"
        "print([name for name in ('lark', 'sympy', 'numpy', 'pint') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "[]"
