"""Reads handwriting from the patches of a scanned page, without the key. docs/reader.md has method and figures."""

from grader.scanning.reader.free import read_free
from grader.scanning.reader.ids import read_id
from grader.scanning.reader.numbers import read_number
from grader.scanning.reader.ticks import read_ticks

__all__ = ["read_free", "read_id", "read_number", "read_ticks"]
