"""From one page of a scanned file to what is on it."""

from grader.scanning.ink import same_writing
from grader.scanning.page.examining import examine
from grader.scanning.page.files import close_files, count_pages
from grader.scanning.shelf import Shelf

__all__ = ["Shelf", "close_files", "count_pages", "examine", "same_writing"]
