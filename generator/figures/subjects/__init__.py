"""Whole figures of structures, sections, shafts and columns."""
