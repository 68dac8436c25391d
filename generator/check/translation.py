"""Whether the versions of an exercise's texts belong together."""

import re
from collections.abc import Iterator

from generator.exercise.authoring import parts
from generator.exercise.authoring.derivation import Derivation
from generator.exercise.variants.prose import values_named
from grader.base.text import LANGUAGES, Text, localise


def translation_faults(derivation: Derivation) -> Iterator[str]:
    """An exercise in one language is fine; one that is partly translated is not."""
    own = [part.text for part in derivation.statement if isinstance(part, parts.Prose)]
    is_translated = any(localise(text, "de") != localise(text, "en") for text in own)
    for text in dict.fromkeys(_texts(derivation)):
        english = localise(text, "en")
        if is_translated and _lacks_german(text):
            yield f'"{english[:60]}" has no German version.'
        named = {frozenset(values_named(localise(text, language))) for language in LANGUAGES}
        if len(named) > 1:
            odd = min(frozenset.union(*named) - frozenset.intersection(*named))
            yield f'"{english[:60]}" prints the value of {odd} in one language only.'


def _lacks_german(text: parts.Words) -> bool:
    """A single word may be the same in both languages, if the text gives it twice. IPE and S235 are no words."""
    english = localise(text, "en")
    if english.strip() and not localise(text, "de").strip():
        return True
    words = re.findall(r"\b[A-Za-z][a-z]{2,}\b", re.sub(r"\$.*?\$", "", english))
    is_given_twice = isinstance(text, Text) and text != Text(english)
    return english == localise(text, "de") and len(words) > is_given_twice


def _texts(derivation: Derivation) -> Iterator[parts.Words]:
    for part in (*derivation.statement, *derivation.working):
        match part:
            case parts.Prose(text) | parts.Title(text) | parts.Pictures(_, text):
                yield text
            case parts.Listing(columns, rows, total):
                yield from (heading for heading, _ in columns)
                yield from (cell for row in (*rows, total) for cell in row if isinstance(cell, str | Text))
    yield from derivation.conventions
    yield from (slip.mistake.feedback for slip in derivation.slips.values())
    yield from (option for wording in derivation.wordings.values() for option in wording.options)
    for ask in derivation.asks:
        yield ask.text
        yield from (text for option in ask.options for text in (option.text, option.explanation))
