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
from grader.marking.marks import Mark
from grader.marking.results import VERDICTS
from grader.reading.spelling import is_blank
from loadcase.practice.attempt import EARNED, Attempt
from loadcase.practice.drawing import arrangement_of, draw, hints
from loadcase.practice.progress import next_template, standings
from loadcase.practice.store import PracticeStore

_HELP = Text(
    "Type your answer. Enter skips; :h gives a hint, :s the solution, :o opens the sheet, :q ends.",
    "Geben Sie Ihr Ergebnis ein. Eingabetaste: überspringen, :h Hinweis, :s Lösung, :o Blatt öffnen, :q Ende.",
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
    for topic, standing in standings(store.history(_LEARNER), time.time()).items():
        if standing.problems:
            percent = round(100 * standing.strength)
            typer.echo(_STANDING.format(topic=topic_title(topic), percent=percent, count=standing.problems)(language))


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
        typer.secho(_HELP(self.language), dim=True)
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
        symbol = plain_text(ask.symbol) if ask.symbol else ask.label
        prompt = f"   {symbol} [{plain_text(ask.unit)}] = " if ask.unit else f"   {symbol} = "
        while self.attempt.hints < len(self.steps) and not is_blank(typed := input(prompt).strip()):
            if typed.startswith(":") or typed == "?":
                self._obey(typed[1:2].lower())
            elif self._check(ask.id, typed).verdict in EARNED:
                return

    def _obey(self, command: str) -> None:
        if command == "q":
            raise _Quit
        if command == "o":
            typer.launch(str(self.sheet))
        elif command in ("h", "s"):
            self._reveal(1 if command == "h" else len(self.steps))
        else:
            typer.echo(_HELP(self.language))

    def _check(self, id_: str, typed: str) -> Mark:
        attempt = replace(self.attempt, typed={**self.attempt.typed, id_: typed})
        self._record(attempt.checked(self.key, self.language, len(self.steps)))
        mark = self.attempt.marks[id_]
        if mark.read_as:
            typer.echo("   " + _READ(self.language).format(mark.read_as))
        reason = f"{mark.reason} {_FREE(self.language)}" if mark.verdict == "unreadable" else mark.reason
        verdict = typer.style(VERDICTS[mark.verdict](self.language), fg=_COLOURS.get(mark.verdict, "red"), bold=True)
        typer.echo(f"   {verdict}" if mark.verdict == "correct" else f"   {verdict}: {reason}")
        return mark

    def _reveal(self, more: int) -> None:
        shown = self.attempt.hints
        self._record(self.attempt.hinted(len(self.steps), more))
        for step in self.steps[shown : self.attempt.hints]:
            typer.echo("\n" + terminal_text(step) + "\n")

    def _record(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.store.record(self.id, attempt, attempt.score(self.key))
