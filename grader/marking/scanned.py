"""What the reader made of a box on paper."""

from typing import Literal, NamedTuple

Doubt = Literal[
    "",
    "correction",  # something is crossed out or written over
    "outside",  # there is ink beside the cells
    "no-number",  # the cells hold something else
    "unsure",  # it has more readings than can be listed
    "ticks",  # more than one is ticked, or a tick is unclear
    "by-eye",  # the box has no cells, and is not empty
    "unplaced",  # the box cannot be found on its page, or is hidden
    "missing",  # its page has not been scanned
    "two-pages",  # its page was scanned twice, with different writing
    "differs",  # the student has handed in another answer by their link
]
"""Why a person has to look at a box, whatever the key says."""


class Scanned(NamedTuple):
    """Numbers are written with a decimal point, and a choice as its letter. An empty text is a blank box."""

    text: str
    others: tuple[str, ...] = ()  # all further plausible readings, the likeliest first
    doubt: Doubt = ""
    remote: tuple[str, ...] = ()  # readings that are not plausible, but cannot be ruled out
