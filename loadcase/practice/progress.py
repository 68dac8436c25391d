"""How well each topic is known, and what to practise next."""

import random
from collections.abc import Sequence
from dataclasses import dataclass

from generator.exercise.authoring.template import Summary

_DAY = 86_400
_NEWEST_WEIGHT = 0.5
_PASS = 0.5
_UNTRIED = 0.9
"""The urgency of a topic not yet begun. A topic that is due has 1, so it goes first."""


@dataclass(frozen=True)
class Practised:
    """A problem that was opened. It has a score from the first attempt or hint on."""

    template: str
    topic: str
    time: float
    score: float | None


@dataclass(frozen=True)
class Standing:
    problems: int = 0
    strength: float = 0.0  # from 0 to 1
    urgency: float = _UNTRIED
    due: bool = False


def standings(history: Sequence[Practised], now: float) -> dict[str, Standing]:
    """By topic, from a history that starts with the oldest.

    A topic is due again after 2 rounds if nothing was solved, and after 32 if all was. Each problem is a round, and
    each day two. It stays due while its last problem earned less than half. Merely opening a problem changes nothing,
    except that a new topic which was passed over lets the other new ones go first.
    """
    found: dict[str, Standing] = {}
    left = sum(each.score is not None for each in history)
    for place, each in enumerate(history):
        before, waited = found.get(each.topic, Standing()), 2 * max(now - each.time, 0) / _DAY
        if each.score is not None:
            strength = before.strength + _NEWEST_WEIGHT * (each.score - before.strength)
            urgency = (left + waited) / 2 ** (1 + 4 * strength)
            found[each.topic] = Standing(before.problems + 1, strength, urgency, urgency >= 1 or each.score < _PASS)
            left -= 1
        elif not before.problems:
            since = len(history) - place + waited
            found[each.topic] = Standing(urgency=_UNTRIED * since / (since + 1))
    return found


def next_template(offered: Sequence[Summary], history: Sequence[Practised], now: float, topic: str | None) -> Summary:
    """From the topic, or else from the one that is needed most: the least practised, of a level within reach."""
    known = standings(history, now)
    topic = topic or max((each.topic for each in offered), key=lambda name: known.get(name, Standing()).urgency)
    level = 1 + int(3 * known.get(topic, Standing()).strength)
    names = [each.template for each in history]

    def cost(summary: Summary) -> float:
        too_hard = max(min(summary.levels) - level, 0)
        just_done = names[-1:] == [summary.name]
        return names.count(summary.name) + 1.5 * too_hard + 5 * just_done + random.random()

    return min((each for each in offered if each.topic == topic), key=cost)
