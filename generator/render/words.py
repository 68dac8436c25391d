"""The few words that the printers add themselves."""

import logging
from functools import lru_cache

from grader.base.text import Text

FIGURE = Text("Figure", "Abbildung")
_ON_PAGES = {
    "page": Text("Page", "Seite"),
    "of": Text("of", "von"),
    "hand_in": Text(
        "Hand in your answers here. The link is yours alone:",
        "Geben Sie Ihre Ergebnisse über Ihren persönlichen Link ab:",
    ),
    "marks": Text(
        "You will find your marks here. The link is yours alone:",
        "Ihre Bewertung finden Sie später unter Ihrem persönlichen Link:",
    ),
    "student_id": Text("Student ID", "Matrikelnummer"),
    "choice": Text("Answer:", "Antwort:"),
}


def in_language(language: str) -> dict[str, str]:
    return {name: text(language) for name, text in _ON_PAGES.items()}


@lru_cache(maxsize=1024)
def report_missing(characters: str, remedy: str) -> None:
    """Say once, on standard error unless logging is set up otherwise, that characters could not be printed."""
    logging.getLogger("loadcase").warning("Note: no font has '%s', so '?' is printed instead. %s", characters, remedy)
