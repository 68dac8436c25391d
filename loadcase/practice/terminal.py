"""The drill in the terminal."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import typer

from generator.catalogue.topics import topic_title
from generator.exercise.authoring.template import Summary
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.preview import preview
from generator.exercise.variants.variant import Variant
from generator.maths.tree import plain_text
from generator.render.document import Ask, Figure, Questions
from generator.render.pdf import pdf
from generator.render.terminal import terminal_text
from grader.base.errors import InputError
from grader.base.files import write_file
from grader.base.text import Text
from grader.key.model import Question
from grader.marking.results import VERDICTS
from grader.marking.two_readings import in_doubt, pinned
from grader.reading.spelling import is_blank
from loadcase.practice.attempt import EARNED, Attempt
from loadcase.practice.drawing import arrangement_of, draw, hints
from loadcase.practice.echo import WHICH, echoed, feedback, meaning_text
from loadcase.practice.progress import next_template, standings
from loadcase.practice.store import PracticeStore

_HELP = Text(
    "Type your answer. Enter skips; :h gives a hint, :s the solution, :o opens the sheet, :q ends.",
    "Geben Sie Ihr Ergebnis ein. Eingabetaste: überspringen, :h Hinweis, :s Lösung, :o Blatt öffnen, :q Ende.",
)
_TYPING = Text(
    "Type pi for π and rho for ρ. Hints and wrong attempts lower the credit for the answers that are still open.",
    "Tippen Sie pi für π und rho für ρ. Hinweise und Fehlversuche mindern die Wertung der noch offenen Fragen.",
)
_PICK = Text("1 or 2, or Enter to type it again", "1 oder 2, oder Eingabetaste für eine neue Eingabe")
_HALFWAY = Text(
    "A topic starts at 0 %, and each problem moves it halfway to what that problem earned.",
    "Ein Thema beginnt bei 0 %, und jede Aufgabe bringt es auf halbem Weg an ihre eigene Wertung heran.",
)
_SHEET = Text("Sheet to print: {path}", "Blatt zum Drucken: {path}")
_FIGURE = Text("The figure is on the sheet: {path}", "Die Abbildung steht auf dem Blatt: {path}")
_READ = Text("Read as {}", "Gelesen als {}")
_FREE = Text("This costs no attempt.", "Das zählt nicht als Versuch.")
_SOLVED = Text("All correct.", "Alles richtig.")
_NEXT = Text(
    "Enter: next problem; n: new numbers; s: solution; q: end",
    "Eingabetaste: nächste Aufgabe, n: neue Zahlen, s: Lösung, q: Ende",
)
_STANDING = Text("{topic}: {percent} % (problems: {count})", "{topic}: {percent} % (Aufgaben: {count})")
_COLOURS = {"correct": "green", "follow-through": "cyan", "unreadable": "yellow"}
_LEARNER = "terminal"


class _Quit(Exception):
    pass


def practise(offered: Sequence[Summary], topic: str | None, language: str, folder: Path) -> None:
    store = PracticeStore(folder)
    repeat: Variant | None = None
    try:
        while True:
            if repeat is None:
                summary = next_template(offered, store.history(_LEARNER), time.time(), topic)
            assert summary.path
            variant = draw(summary.path, arrangement_of(repeat), repeat.identity) if repeat else draw(summary.path)
            round_ = _Round(store, variant, language, folder / "practice.pdf")
            round_.play()
            repeat = variant if round_.wants_new_numbers() else None
    except (_Quit, EOFError, KeyboardInterrupt):
        _print_progress(store, language)
    finally:
        store.database.close()


def _print_progress(store: PracticeStore, language: str) -> None:
    typer.echo()
    begun = {topic: each for topic, each in standings(store.history(_LEARNER), time.time()).items() if each.problems}
    for topic, standing in begun.items():
        percent = round(100 * standing.strength)
        typer.echo(_STANDING.format(topic=topic_title(topic), percent=percent, count=standing.problems)(language))
    if begun:
        typer.secho(_HALFWAY(language), dim=True)


class _Round:
    def __init__(self, store: PracticeStore, variant: Variant, language: str, sheet: Path) -> None:
        self.store, self.variant, self.language, self.sheet = store, variant, language, sheet
        self.composer = Composer(variant, language)
        self.key = key_problem(variant, language=language)
        self.steps = hints(self.composer)
        self.attempt = Attempt()
        self.id = store.begin(_LEARNER, variant.template.summary)

    def play(self) -> None:
        statement, asks = self.composer.statement(), self.composer.questions().items
        self._write_sheet()
        drawn = any(isinstance(b, Figure) for b in statement) or any(c.picture for a in asks for c in a.choices)
        typer.echo("\n" + terminal_text([self.composer.heading(), *statement]) + "\n")
        typer.echo((_FIGURE if drawn else _SHEET)(self.language).format(path=self.sheet))
        typer.secho(f"{_HELP(self.language)}\n{_TYPING(self.language)}", dim=True)
        for ask in asks:
            if self.attempt.hints < len(self.steps):
                self._ask(ask)
        if not self.attempt.unsolved(self.key):
            typer.secho("\n" + _SOLVED(self.language), fg="green", bold=True)

    def wants_new_numbers(self) -> bool:
        while (choice := input(f"\n{_NEXT(self.language)} > ").strip().lstrip(":").lower()) not in ("", "n"):
            if choice == "s":
                self._reveal(len(self.steps))
            elif choice == "q":
                raise _Quit
        return choice == "n"

    def _write_sheet(self) -> None:
        content = pdf(preview(self.variant, self.language, self.id, solution=False))
        try:
            write_file(self.sheet, content)
        except InputError:  # on Windows, a viewer that shows the last sheet locks it
            self.sheet = self.sheet.with_stem(f"practice-{self.id}")
            write_file(self.sheet, content)

    def _ask(self, ask: Ask) -> None:
        typer.echo("\n" + terminal_text([Questions((ask,))]))
        question = next(each for each in self.key.questions if each.id == ask.id)
        symbol = plain_text(ask.symbol) if ask.symbol else ask.label
        prompt = f"   {symbol} [{plain_text(ask.unit)}] = " if ask.unit else f"   {symbol} = "
        while self.attempt.hints < len(self.steps) and not is_blank(typed := input(prompt).strip()):
            if typed.startswith(":") or typed == "?":
                self._obey(typed[1:2].lower())
            elif (meant := self._meant(question, typed)) and self._is_earned(question, meant):
                return

    def _meant(self, question: Question, typed: str) -> str:
        """Empty if the student would rather type it again."""
        answers = {**self.attempt.typed, question.id: typed}
        meanings = in_doubt(self.key.questions, answers, self.language).get(question.id)
        if not meanings:
            return typed
        typer.echo(f"   {WHICH(self.language)} {_FREE(self.language)}")
        for number, meaning in enumerate(meanings, 1):
            typer.echo(f"   {number}: {meaning_text(meaning, question, self.language)}")
        while (choice := input(f"   {_PICK(self.language)} > ").strip()) not in ("", "1", "2"):
            if choice.startswith(":"):
                self._obey(choice[1:2].lower())
        return meanings[int(choice) - 1].text if choice else ""

    def _obey(self, command: str) -> None:
        if command == "q":
            raise _Quit
        if command == "o":
            typer.launch(str(self.sheet))
        elif command in ("h", "s"):
            self._reveal(1 if command == "h" else len(self.steps))
        else:
            typer.echo(_HELP(self.language))

    def _is_earned(self, question: Question, typed: str) -> bool:
        """Checks the answer. Its reading is pinned, so that the decimal marks of later answers cannot change it."""
        answers = pinned(self.key.questions, {**self.attempt.typed, question.id: typed}, self.language)
        attempt = replace(self.attempt, typed=answers)
        self._record(attempt.checked(self.key, self.language, len(self.steps)))
        mark = self.attempt.marks[question.id]
        if mark.read_as:
            typer.echo("   " + _READ(self.language).format(echoed(mark.read_as, question)))
        reason = feedback(mark, question, self.key)
        if mark.verdict == "unreadable":
            reason += " " + _FREE(self.language)
        verdict = typer.style(VERDICTS[mark.verdict](self.language), fg=_COLOURS.get(mark.verdict, "red"), bold=True)
        typer.echo(f"   {verdict}" if mark.verdict == "correct" else f"   {verdict}: {reason}")
        return mark.verdict in EARNED

    def _reveal(self, more: int) -> None:
        shown = self.attempt.hints
        self._record(self.attempt.hinted(len(self.steps), more))
        for step in self.steps[shown : self.attempt.hints]:
            typer.echo("\n" + terminal_text(step) + "\n")

    def _record(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.store.record(self.id, attempt, attempt.score(self.key))
