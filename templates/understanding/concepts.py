"""Choice questions on the ideas of the course. The questions themselves are in _concepts.toml."""

import tomllib
from pathlib import Path

from loadcase import Option, Problem, Text, exercise

BANK = tomllib.loads(Path(__file__).with_name("_concepts.toml").read_text(encoding="utf-8"))
ASKED = 4


def option(entry: dict[str, list[str]]) -> Option:
    return Option(Text(entry["en"][0], entry["de"][0]), Text(entry["en"][1], entry["de"][1]))


@exercise(Text("Questions of understanding", "Verständnisfragen"), topic="understanding", level=1, minutes=8)
def concepts(p: Problem) -> None:
    subject = p.choose("subject", ["all", *BANK], difficulty=True)
    left = {question["name"]: question for topic in BANK if subject in ("all", topic) for question in BANK[topic]}
    p.statement(
        Text(
            "Exactly one option of each question is right. Unless a question says otherwise, the material is "
            "linear-elastic and isotropic, and the deformations are small.",
            "Bei jeder Frage ist genau eine Antwort richtig. Sofern nichts anderes angegeben ist, ist der Werkstoff "
            "linear-elastisch und isotrop, und die Verformungen sind klein.",
        )
    )
    p.shuffle_options()
    for number in range(1, ASKED + 1):
        question = left.pop(p.choose(f"question_{number}", list(left), difficulty=True))
        right, *wrong = map(option, question["options"])
        p.ask_choice(question["name"], Text(question["en"], question["de"]), right, wrong)
