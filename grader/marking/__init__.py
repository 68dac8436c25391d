"""From submissions to results: one answer, one student, a class."""
