"""What people give points for, as it goes into the key: questions by hand, and the steps that lead to a result."""

from dataclasses import replace

from generator.exercise.authoring import parts
from generator.exercise.variants.prose import plain_words
from generator.exercise.variants.variant import Variant, letter
from grader.base.text import Text, localise
from grader.key.model import Problem, Question, RubricItem

_WORKING = Text("Working", "Rechenweg")


def with_rubrics(problem: Problem, variant: Variant, number: int, language: str, method_share: float = 0) -> Problem:
    """``method_share`` is how much of a question's points its steps can earn where the result is not right."""
    questions = list(problem.questions)
    if method_share:
        steps = _steps(variant)
        for index, ask in enumerate(variant.asks):
            worth = method_share * questions[index].points
            questions[index] = replace(questions[index], rubric=_step_items(variant, ask, steps, worth, language))
    for count, asked in enumerate(variant.by_hand, 1):
        items = enumerate(asked.rubric, 1)
        questions.append(
            Question(
                id=f"{number}{letter(len(questions))}",
                name=f"by hand {count}",
                value=0.0,
                kind="by-hand",
                points=asked.points,
                text=plain_words(asked.text, variant, language),
                rubric=tuple(RubricItem(str(n), plain_words(w, variant, language), p) for n, (w, p) in items),
            )
        )
    return replace(problem, questions=tuple(questions))


def _steps(variant: Variant) -> list[tuple[parts.Words, set[str]]]:
    """The title of each step of the worked solution, and the quantities that it defines."""
    steps: list[tuple[parts.Words, set[str]]] = []
    for part in variant.derivation.working:
        if isinstance(part, parts.Title) or not steps:
            steps.append((part.text if isinstance(part, parts.Title) else _WORKING, set()))
        if isinstance(part, parts.Definition):
            steps[-1][1].add(part.quantity.symbol.name)
    return steps


def _step_items(
    variant: Variant, ask: parts.Ask, steps: list[tuple[parts.Words, set[str]]], worth: float, language: str
) -> tuple[RubricItem, ...]:
    """The steps since the last one that gave another result, up to the one that gives this."""
    if ask.symbol is None or not steps or not worth:
        return ()
    asked = {each.symbol.name for each in variant.asks if each.symbol is not None}
    last = next((n for n, (_, defined) in enumerate(steps) if ask.symbol.name in defined), len(steps) - 1)
    first = next((n + 1 for n in reversed(range(last)) if steps[n][1] & asked), 0)
    items: list[RubricItem] = []
    for place in range(first, last + 1):
        title = steps[place][0]
        repeats = sum(localise(other, "en") == localise(title, "en") for other, _ in steps[first:place])
        id_ = localise(title, "en") + (f" ({repeats + 1})" if repeats else "")
        items.append(
            RubricItem(id_, plain_words(title, variant, language), round(worth / (last + 1 - first), 2), place)
        )
    return tuple(items)
